package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/lsp/internal/ide"
)

// links routes a request that leads to declarations. The feature is its name in the client's capabilities.
func links(feature string, find func(*check.Result, int) []ide.Link) route {
	return onDocument(func(_ context.Context, snap *snapshot, params *protocol.TextDocumentPositionParams) (any, error) {
		found := find(snap.result(), snap.offset(params.Position))
		if !snap.client.supports("textDocument", feature, "linkSupport") {
			return converted(found, func(link ide.Link) protocol.Location {
				return snap.locationIn(link.Module, link.Name)
			}), nil
		}
		return converted(found, func(link ide.Link) protocol.LocationLink {
			target := snap.in(link.Module)
			return protocol.LocationLink{
				OriginSelectionRange: new(snap.rangeOf(link.From)),
				TargetURI:            target.uri,
				TargetRange:          target.rangeOf(link.Whole),
				TargetSelectionRange: target.rangeOf(link.Name),
			}
		}), nil
	})
}

func locations(find func(context.Context, ide.Workspace, *check.Result, int) []ide.Location) route {
	return onDocument(func(ctx context.Context, snap *snapshot, params *protocol.TextDocumentPositionParams) (any, error) {
		return converted(find(ctx, neighbours{snap}, snap.result(), snap.offset(params.Position)), snap.located), nil
	})
}

func (snap *snapshot) located(at ide.Location) protocol.Location {
	return snap.locationIn(at.Module, at.Span)
}

func references(ctx context.Context, snap *snapshot, params *protocol.ReferenceParams) (any, error) {
	found := ide.References(ctx, neighbours{snap}, snap.result(), snap.offset(params.Position))
	if !params.Context.IncludeDeclaration {
		found = slices.DeleteFunc(found, func(r ide.Reference) bool { return r.Declares })
	}
	return converted(found, func(r ide.Reference) protocol.Location { return snap.located(r.Location) }), nil
}

func highlights(ctx context.Context, snap *snapshot, params *protocol.DocumentHighlightParams) (any, error) {
	found := ide.Occurrences(ctx, snap.result(), snap.offset(params.Position))
	return converted(found, func(r ide.Reference) protocol.DocumentHighlight {
		kind := protocol.DocumentHighlightKindRead
		if r.Declares {
			kind = protocol.DocumentHighlightKindWrite
		}
		return protocol.DocumentHighlight{Range: snap.rangeOf(r.Span), Kind: kind}
	}), nil
}

func prepareCallHierarchy(_ context.Context, snap *snapshot, params *protocol.CallHierarchyPrepareParams) (any, error) {
	s, ok := ide.Callable(snap.result(), snap.offset(params.Position))
	if !ok {
		return nil, nil
	}
	return []protocol.CallHierarchyItem{snap.callItem(s)}, nil
}

func incomingCalls(ctx context.Context, snap *snapshot, params *protocol.CallHierarchyIncomingCallsParams) (any, error) {
	calls := ide.Callers(ctx, neighbours{snap}, snap.result(), params.Item.Name)
	return converted(calls, func(call ide.Call) protocol.CallHierarchyIncomingCall {
		sites := converted(call.Sites, snap.in(call.Module).rangeOf)
		return protocol.CallHierarchyIncomingCall{From: snap.callItem(call.Symbol), FromRanges: sites}
	}), nil
}

func outgoingCalls(ctx context.Context, snap *snapshot, params *protocol.CallHierarchyOutgoingCallsParams) (any, error) {
	calls := ide.Callees(ctx, snap.result(), params.Item.Name)
	return converted(calls, func(call ide.Call) protocol.CallHierarchyOutgoingCall {
		sites := converted(call.Sites, snap.rangeOf)
		return protocol.CallHierarchyOutgoingCall{To: snap.callItem(call.Symbol), FromRanges: sites}
	}), nil
}

func (snap *snapshot) callItem(s ide.Symbol) protocol.CallHierarchyItem {
	snap = snap.in(s.Module)
	return protocol.CallHierarchyItem{
		Name: s.Name, Kind: symbolKinds[s.Kind], Detail: unlessEmpty(s.Detail),
		URI: snap.uri, Range: snap.rangeOf(s.Whole), SelectionRange: snap.rangeOf(s.Head),
	}
}

func unlessEmpty(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

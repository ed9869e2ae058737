package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
)

var actionKinds = []protocol.CodeActionKind{
	protocol.CodeActionKindQuickFix, protocol.CodeActionKindRefactor, protocol.CodeActionKindSource,
}

func codeActions(ctx context.Context, snap *snapshot, params *protocol.CodeActionParams) (any, error) {
	offered := []any{}
	if snap.isView() {
		return offered, nil
	}
	all := slices.Concat(scheduleActions(snap, params), featureActions(ctx, snap, params), translateActions(snap, params))
	literals := snap.client.supports("textDocument", "codeAction", "codeActionLiteralSupport")
	for _, action := range all {
		switch {
		case !wanted(*action.Kind, params.Context.Only):
		case literals || action.Edit != nil: // an edit has no other form
			offered = append(offered, &action)
		default:
			offered = append(offered, &action.Command)
		}
	}
	return offered, nil
}

func wanted(kind protocol.CodeActionKind, only []protocol.CodeActionKind) bool {
	return len(only) == 0 || slices.ContainsFunc(only, func(prefix protocol.CodeActionKind) bool {
		return prefix == "" || kind == prefix || strings.HasPrefix(string(kind), string(prefix)+".")
	})
}

func commandAction(snap *snapshot, kind protocol.CodeActionKind, title, name string, arguments ...string) protocol.CodeAction {
	return protocol.CodeAction{Title: title, Kind: &kind, Command: commandOn(snap, title, name, arguments...)}
}

func commandOn(snap *snapshot, title, name string, arguments ...string) protocol.Command {
	encoded := []protocol.LSPAny{anyOf(string(snap.uri))}
	for _, argument := range arguments {
		encoded = append(encoded, anyOf(argument))
	}
	return protocol.Command{Title: title, Command: name, Arguments: encoded}
}

func codeLenses(_ context.Context, snap *snapshot, _ *protocol.CodeLensParams) (any, error) {
	lenses := []protocol.CodeLens{}
	index, found := snap.result().Main()
	if !found || snap.isView() {
		return lenses, nil
	}
	item := snap.result().File.Items[index]
	start := snap.position(item.Offset + item.Decl.Pos().Start)
	for _, title := range []string{"Run", "Explore", "Verify"} {
		lenses = append(lenses, protocol.CodeLens{
			Range:   protocol.Range{Start: start, End: start},
			Command: commandOn(snap, title, "metaphor."+strings.ToLower(title)),
		})
	}
	return lenses, nil
}

package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"sync"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/lsp/internal/ide"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

const notationKind protocol.CodeActionKind = "source.notation"

var notationTitles = [...]string{ide.ASCII: "Write this file in ASCII", ide.Paper: "Write this file in the paper's symbols"}

// A notationChange is the data of an action whose edit is worked out only if it is chosen.
type notationChange struct {
	URI      string       `json:"uri"`
	Notation ide.Notation `json:"notation"`
}

// featureActions returns the code actions that edit the source. Each has a Kind.
func featureActions(ctx context.Context, snap *snapshot, params *protocol.CodeActionParams) []protocol.CodeAction {
	within := snap.span(params.Range)
	lineEnd := sync.OnceValue(func() string { return source.LineEnd(snap.lines.Text()) })
	fitLines := func(edit syntax.Edit) syntax.Edit {
		if strings.Contains(edit.Text, "\n") {
			edit.Text = source.WithLineEnds(edit.Text, lineEnd())
		}
		return edit
	}
	var actions []protocol.CodeAction
	if wanted(protocol.CodeActionKindQuickFix, params.Context.Only) {
		actions = quickFixes(ctx, snap, within, fitLines)
	}
	if kind := protocol.CodeActionKindRefactorRewrite; wanted(kind, params.Context.Only) {
		fixes := ide.Skeletons(ctx, snap.result(), within.Start)
		if fix, ok := ide.AddSignature(ctx, snap.result(), within.Start); ok {
			fixes = append(fixes, fix)
		}
		if fix, ok := ide.NameFields(ctx, snap.result(), within.Start); ok {
			fixes = append(fixes, fix)
		}
		for _, fix := range fixes {
			edit := snap.workspaceEdit(converted(fix.Edits, fitLines))
			actions = append(actions, protocol.CodeAction{Title: fix.Title, Kind: &kind, Edit: edit})
		}
	}
	for _, to := range []ide.Notation{ide.ASCII, ide.Paper} {
		if !wanted(notationKind, params.Context.Only) || !ide.CanRespell(snap.result().File, within.Start, to) {
			continue
		}
		action := protocol.CodeAction{Title: notationTitles[to], Kind: new(notationKind)}
		if snap.client.resolvesEdits() {
			action.Data = anyOf(notationChange{string(snap.uri), to})
		} else {
			action.Edit = snap.workspaceEdit(ide.Respell(ctx, snap.result().File, to))
		}
		actions = append(actions, action)
	}
	return actions
}

func quickFixes(ctx context.Context, snap *snapshot, within syntax.Span, fitLines func(syntax.Edit) syntax.Edit) (actions []protocol.CodeAction) {
	for _, d := range ide.Fixable(ctx, neighbours{snap}, snap.result(), within) {
		for i, fix := range d.Fixes {
			action := protocol.CodeAction{
				Title:       wellFormed(fix.Title),
				Kind:        new(protocol.CodeActionKindQuickFix),
				Diagnostics: []protocol.Diagnostic{snap.diagnostic(d)},
				Edit:        snap.workspaceEdit(converted(fix.Edits, fitLines)),
			}
			if i == 0 && snap.client.supports("textDocument", "codeAction", "isPreferredSupport") {
				action.IsPreferred = new(true)
			}
			actions = append(actions, action)
		}
	}
	return actions
}

// routeResolveAction adds the edit to a change of notation. Other actions are complete already.
func routeResolveAction(s *server, raw []byte) (answer, error) {
	var action map[string]any // goes back as it came, with its URIs as the client spells them
	var known struct{ Data notationChange }
	if err := errors.Join(json.Unmarshal(raw, &action), json.Unmarshal(raw, &known)); err != nil {
		return nil, err
	}
	if known.Data.URI == "" {
		return func(context.Context) (any, error) { return action, nil }, nil
	}
	snap, err := s.snapshot(known.Data.URI)
	return func(ctx context.Context) (any, error) {
		snap := snap.during(ctx)
		action["edit"] = snap.workspaceEdit(ide.Respell(ctx, snap.result().File, known.Data.Notation))
		return action, nil
	}, err
}

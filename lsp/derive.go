package lsp

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/internal/present/derivation"
	"github.com/metaphor/metaphor/syntax"
)

type deriveParams struct {
	Range   protocol.Range `json:"range"`
	Columns int            `json:"columns"`
}

// deriveActions offers the derivation of the expression or the definition at the cursor.
func deriveActions(snap *snapshot, params *protocol.CodeActionParams) []protocol.CodeAction {
	kind := protocol.CodeActionKind("refactor.derive")
	if !wanted(kind, params.Context.Only) {
		kind = "source.derive"
	}
	file := snap.result().File
	item, term := derivation.Subject(file, snap.span(params.Range))
	if term == nil || len(file.Items[item].Errors) > 0 {
		return nil
	}
	place := string(anyOf(params.Range))
	return []protocol.CodeAction{commandAction(snap, kind, "Show the typing derivation", "metaphor.derive", place)}
}

func deriveRequest(_ context.Context, snap *snapshot, params *deriveParams) (any, error) {
	derived, err := snap.derive(params.Range)
	if err != nil {
		return nil, err
	}
	locate := func(span syntax.Span) any { return snap.location(span) }
	return derived.Drawing(cmp.Or(params.Columns, derivation.TextColumns), locate), nil
}

func deriveCommand(ctx context.Context, call invocation) (any, error) {
	var place protocol.Range
	if json.Unmarshal([]byte(call.argument), &place) != nil {
		return nil, errors.New("choose this command among the code actions of an expression")
	}
	derived, err := call.derive(place)
	if err != nil {
		return nil, err
	}
	const halfAScreen = 78
	return call.showBeside(ctx, ".derivation.txt", derived.Text(halfAScreen))
}

func (snap *snapshot) derive(place protocol.Range) (*derivation.Derivation, error) {
	derived, err := derivation.At(snap.result(), snap.span(place))
	if err != nil {
		return nil, fmt.Errorf("%s, line %d: %w", snap.name(), place.Start.Line+1, err)
	}
	return derived, nil
}

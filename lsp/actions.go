package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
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
	usual, rare := translateActions(snap, params)
	all := slices.Concat(scheduleActions(snap, params), featureActions(ctx, snap, params), usual, deriveActions(snap, params),
		runActions(snap), testActions(snap), rare)
	for _, action := range all {
		switch {
		case !wanted(*action.Kind, params.Context.Only):
		case snap.client.takesActionLiterals():
			offered = append(offered, &action)
		case action.Edit == nil:
			offered = append(offered, &action.Command)
		case snap.client.appliesEdits():
			offered = append(offered, new(editAsCommand(snap, action)))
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

// runCommands are the ways to run a program, for its lenses and its code actions.
var runCommands = []struct{ name, lens, action string }{
	{"metaphor.run", "Run", "Run this program"},
	{"metaphor.explore", "Explore", "Explore every schedule"},
	{"metaphor.verify", "Verify", "Verify the translations"},
	{"metaphor.showSchedule", "Step", "Step through this program"},
}

// runActions serve the editors that show no lenses.
func runActions(snap *snapshot) (actions []protocol.CodeAction) {
	if _, found := snap.result().Main(); !found {
		return nil
	}
	for _, command := range runCommands {
		actions = append(actions, commandAction(snap, "source.run", command.action, command.name))
	}
	return actions
}

func codeLenses(_ context.Context, snap *snapshot, _ *protocol.CodeLensParams) (any, error) {
	lenses := []protocol.CodeLens{}
	index, found := snap.result().Main()
	if !found || snap.isView() {
		return testLenses(snap), nil
	}
	item := snap.result().File.Items[index]
	start := snap.position(item.Place(item.Decl).Start)
	for _, command := range runCommands {
		lenses = append(lenses, protocol.CodeLens{
			Range:   protocol.Range{Start: start, End: start},
			Command: commandOn(snap, command.lens, command.name),
		})
	}
	return append(lenses, testLenses(snap)...), nil
}

// A pendingEdit is the argument of the command that stands for an action with an edit.
type pendingEdit struct {
	Title    string
	Checksum uint32 // of the text that the edit is for
	Edit     protocol.LSPAny
}

func (snap *snapshot) checksum() uint32 { return crc32.ChecksumIEEE([]byte(snap.lines.Text())) }

func editAsCommand(snap *snapshot, action protocol.CodeAction) protocol.Command {
	pending := anyOf(pendingEdit{action.Title, snap.checksum(), anyOf(action.Edit)})
	return commandOn(snap, action.Title, "metaphor.applyEdit", string(pending))
}

func applyEditCommand(ctx context.Context, call invocation) (any, error) {
	var pending pendingEdit
	switch err := json.Unmarshal([]byte(call.argument), &pending); {
	case err != nil || pending.Edit == nil || !call.client.appliesEdits():
		return nil, errors.New("this command is only for the code actions that name it")
	case pending.Checksum != call.checksum():
		return nil, fmt.Errorf("%s has changed since this action was offered; ask for it again", call.name())
	case !call.server.applyEdit(ctx, pending.Title, pending.Edit):
		return nil, fmt.Errorf("the editor did not make the change to %s", call.name())
	}
	return nil, nil
}

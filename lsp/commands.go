package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"

	"go.lsp.dev/protocol"
)

// An invocation is a command's arguments: a document, and up to two strings.
type invocation struct {
	*snapshot
	argument string
	entry    string // a test to start at
	token    any    // for progress, if the client gave one
}

var commands = map[string]func(context.Context, invocation) (any, error){
	"metaphor.translate":        translateCommand,
	"metaphor.moreTranslations": moreTranslationsCommand,
	"metaphor.saveTranslation":  saveCommand,
	"metaphor.run":              executeCommand("run"),
	"metaphor.explore":          executeCommand("explore"),
	"metaphor.test":             testCommand,
	"metaphor.verify":           executeCommand("verify"),
	"metaphor.showSchedule":     executeCommand("step"),
	"metaphor.derive":           deriveCommand,
	"metaphor.diagram":          diagramCommand,
	"metaphor.applyEdit":        applyEditCommand,
}

func commandNames() []string { return slices.Sorted(maps.Keys(commands)) }

func routeCommand(s *server, raw []byte) (answer, error) {
	var params struct {
		Command       string
		Arguments     []string
		WorkDoneToken any
	}
	if err := json.Unmarshal(raw, &params); err != nil {
		return nil, err
	}
	command := commands[params.Command]
	if command == nil {
		return nil, fmt.Errorf("unknown command %q", params.Command)
	}
	snap, missing := s.subject(params.Arguments)
	call := invocation{token: params.WorkDoneToken}
	if len(params.Arguments) > 1 {
		call.argument = params.Arguments[1]
	}
	if len(params.Arguments) > 2 {
		call.entry = params.Arguments[2]
	}
	return func(ctx context.Context) (any, error) {
		if missing != nil {
			s.showError(missing.Error())
			return nil, nil
		}
		call.snapshot = snap.during(ctx)
		result, err := command(ctx, call)
		if err != nil && ctx.Err() == nil && !errors.Is(err, errCancelled) {
			// Every client shows a message, while some only log a command's error.
			s.showError(err.Error())
			return nil, nil
		}
		return result, err
	}, nil
}

// subject returns the document that a command is about. An editor's list of commands
// sends no arguments, which will do if only one document can be meant.
func (s *server) subject(arguments []string) (*snapshot, error) {
	if len(arguments) > 0 {
		return s.snapshot(arguments[0])
	}
	sources := slices.DeleteFunc(s.snapshots(), (*snapshot).isScratch)
	if len(sources) != 1 {
		return nil, errors.New("cannot tell which file is meant; choose this command among the file's code actions")
	}
	return sources[0], nil
}

func (s *server) showError(message string) { s.show(protocol.MessageTypeError, message) }

func (s *server) show(kind protocol.MessageType, message string) {
	s.notify("window/showMessage", &protocol.ShowMessageParams{Type: kind, Message: wellFormed(message)})
}

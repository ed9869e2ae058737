package lsp

import (
	"context"
	"time"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/internal/run/explore"
)

// typingPause is how long a document must stay unchanged before it is searched for deadlocks.
const typingPause = 500 * time.Millisecond

// maxSearchedImports bounds the text of the modules that a searched program may reach. The search
// links them, which checks them all again at each pause in typing.
const maxSearchedImports = 1 << 20

type searchWarning = explore.Warning

// scheduleSearch ends the search of a document's last version, and arranges one of its current version.
// It needs the lock.
func (s *server) scheduleSearch(doc *document) {
	if doc.stopSearch != nil {
		doc.stopSearch()
		doc.stopSearch = nil
	}
	snap := doc.current
	if snap == nil || snap.isView() || !s.settings.DeadlockWarnings || snap.warnings.Load() != nil {
		return
	}
	ctx, cancel := context.WithCancel(s.life)
	timer := time.AfterFunc(typingPause, func() {
		s.background("the search for deadlocks", func() { s.search(ctx, doc, snap) })
	})
	doc.stopSearch = func() {
		timer.Stop()
		cancel()
	}
}

// search holds no lock that a request needs while it explores.
func (s *server) search(ctx context.Context, doc *document, snap *snapshot) {
	s.exploring.Lock()
	defer s.exploring.Unlock()
	// The two at once would take both processors of a small machine, and the next edit would wait for one.
	waitUntil(time.Minute, func() bool { return s.translating.Load() == 0 || ctx.Err() != nil })
	if ctx.Err() != nil {
		return
	}
	r := snap.result()
	imported := 0
	for _, module := range withImports(r, map[string]bool{})[1:] {
		imported += len(module.File.Text)
	}
	if imported > maxSearchedImports {
		return
	}
	warnings := explore.Warnings(ctx, r)

	s.mu.Lock()
	defer s.mu.Unlock()
	if ctx.Err() != nil {
		return
	}
	snap.warnings.Store(&warnings)
	if len(warnings) > 0 {
		s.republish(doc)
	}
}

// scheduleActions show how a program comes to the warnings on the lines of a request.
func scheduleActions(snap *snapshot, params *protocol.CodeActionParams) (actions []protocol.CodeAction) {
	snap.server.mu.Lock()
	warnings := snap.warnings.Load()
	shown := snap.server.settings.DeadlockWarnings
	snap.server.mu.Unlock()
	if warnings == nil || !shown {
		return nil
	}
	for _, warning := range *warnings {
		warned := snap.rangeOf(warning.Span)
		if warned.End.Line < params.Range.Start.Line || params.Range.End.Line < warned.Start.Line {
			continue
		}
		arguments := []string{warning.Schedule.String()}
		if warning.Entry != "" {
			arguments = append(arguments, warning.Entry)
		}
		add := func(title, command string) {
			action := commandAction(snap, protocol.CodeActionKindQuickFix, title, command, arguments...)
			action.Diagnostics = []protocol.Diagnostic{snap.diagnostic(warning.Diagnostic)}
			actions = append(actions, action)
		}
		add("Show the schedule that leads to this "+warning.Code, "metaphor.showSchedule")
		add("Draw the run that leads to this "+warning.Code, "metaphor.diagram")
	}
	return actions
}

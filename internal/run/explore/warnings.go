package explore

import (
	"context"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// The codes of the warnings.
const (
	DeadlockCode = "deadlock"
	LivelockCode = "livelock"
	FaultCode    = "fault"
	LeakCode     = "leak"
)

// A Warning comes with a schedule on which [machine.Run] has shown it.
type Warning struct {
	syntax.Diagnostic
	Schedule schedule.Schedule
}

// The budget of [Warnings]: about a second in all, where nothing is found.
const (
	editorStates     = 50_000
	editorWork       = 16_000_000
	editorSampleWork = 24_000_000
	editorMemory     = 64 << 20

	maxWarnings = 10
	maxRelated  = 10
	maxCalls    = 5
)

// Warnings searches a file, within a small budget, for deadlocks, livelocks, uncaught faults and leaks.
// A long search stops at the first.
// What happens in a module is put at the call in this file that led there.
// It returns nothing for a file with errors or nothing to run, or once ctx is cancelled.
func Warnings(ctx context.Context, checked *check.Result) []Warning {
	p, err := compile.Local(ctx, checked)
	if err != nil {
		return nil
	}
	r := Program(ctx, p, Options{
		MaxStates: editorStates, Work: editorWork, SampleWork: editorSampleWork, Memory: editorMemory, Stop: AtTrouble,
		Wanted: func(schedule.Outcome) bool { return false },
	})
	troubles := slices.Concat(r.Troubles, r.Leaks)
	var warnings []Warning
	for _, trouble := range troubles[:min(len(troubles), maxWarnings)] {
		if d, ok := trouble.confirm(ctx, p, r.Complete()); ok {
			d.Related = append(d.Related, traps(checked)...)
			warnings = append(warnings, Warning{within(checked.File, d), trouble.Schedule})
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	slices.SortStableFunc(warnings, func(a, b Warning) int { return a.Start - b.Start })
	return warnings
}

// traps returns the warnings that the program does not do what was meant, since they are a likely cause of its trouble.
func traps(checked *check.Result) (related []syntax.Related) {
	for _, d := range checked.Diagnostics {
		if check.IsTrap(d.Code) && len(related) < maxRelated {
			related = append(related, syntax.Related{Span: d.Span, Message: "this may be the cause: " + d.Message})
		}
	}
	return related
}

// within moves a warning to the imports if it is still in a module, as in a program with very many calls to them.
func within(f *syntax.File, d syntax.Diagnostic) syntax.Diagnostic {
	if d.Start > len(f.Text) {
		d.Span = f.Items[0].Decl.Pos()
	}
	d.Related = slices.DeleteFunc(d.Related, func(r syntax.Related) bool { return r.Start > len(f.Text) })
	return d
}

// confirm replays a trouble, and describes what it sees.
func (t Trouble) confirm(ctx context.Context, p *code.Program, complete bool) (syntax.Diagnostic, bool) {
	run := t.Replay(ctx, p, machine.Limits{Steps: editorWork, Work: editorSampleWork, Memory: editorMemory})
	if run == nil {
		return syntax.Diagnostic{}, false
	}
	when := "on some schedules, and perhaps on all"
	if t.Always {
		when = "always"
	} else if complete {
		when = "sometimes, depending on the schedule"
	}
	d := syntax.Diagnostic{Span: t.Span, Warning: true}
	command := "metaphor run"
	var help []string
	switch t.Kind {
	case machine.Uncaught:
		fault := run.FaultAt(t.Span)
		d.Code, d.Message = FaultCode, fault.String()+" ("+when+")"
	case machine.Deadlocked:
		d.Code, d.Message = DeadlockCode, "`main` gets stuck here ("+when+"): it "+run.Stuck.Waiters[0].Doing()
		d.Related, help = surroundings(run.Stuck)
	case machine.Livelocked:
		d.Code, d.Message = LivelockCode, "`main` never gets past here ("+when+"): it "+run.Stuck.Waiters[0].Doing()
		d.Related, help = surroundings(run.Stuck)
		command += " --leaks"
	default:
		left := run.Left.LeaksFirst(t.Span)
		w := left.Waiters[0]
		how := "nothing will ever wake it, and it "
		if run.Returned {
			how = "after `main` returns, it still "
		}
		d.Code, d.Message = LeakCode, "`"+w.Process+"` leaks here ("+when+"): "+how+w.Doing()
		d.Related, help = surroundings(left)
		command += " --leaks"
	}
	const longestShown = 200
	if schedule := t.Schedule.String(); len(schedule) <= longestShown {
		help = append(help, "to see it happen: `"+command+" --schedule "+schedule+"`")
	}
	d.Help = strings.Join(help, "\n")
	return d, true
}

// surroundings returns the calls that led the first waiter to its place, the others with theirs, and what lies unread.
func surroundings(d *machine.Deadlock) (related []syntax.Related, unread []string) {
	for i, w := range d.Waiters[:min(len(d.Waiters), 1+maxRelated)] {
		if i > 0 {
			related = append(related, syntax.Related{Span: w.Span, Message: w.String()})
		}
		for _, cause := range w.Causes {
			related = append(related, syntax.Related{Span: cause.Span, Message: cause.Text})
		}
		for _, call := range w.Calls[:min(len(w.Calls), maxCalls)] {
			if !w.Idle {
				related = append(related, syntax.Related{Span: call, Message: "`" + w.Process + "` is in this call"})
			}
		}
	}
	for _, backlog := range d.Unread[:min(len(d.Unread), maxRelated)] {
		unread = append(unread, backlog.String())
	}
	return related, unread
}

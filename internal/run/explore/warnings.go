package explore

import (
	"context"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/suite"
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
	Entry    string // the test that has the trouble, or "" for main
	Schedule schedule.Schedule
}

// The budget of [Warnings]: about a second in all, where nothing is found.
const (
	editorStates = 50_000
	editorWork   = 16_000_000
	editorMemory = 64 << 20
	leastShare   = 256 // of those but memory, for one of many tests

	maxWarnings = 10
	maxRelated  = 10
	maxCalls    = 5
)

// Warnings searches a file's main and its tests, within a small budget, for deadlocks, livelocks, uncaught faults and leaks.
// A long search stops at the first. A trouble that a test expects is left out.
// What happens in a module is put at the call in this file that led there.
// It returns nothing for a file with errors or nothing to run, or once ctx is cancelled.
func Warnings(ctx context.Context, checked *check.Result) []Warning {
	if !checked.OK() {
		return nil
	}
	w := warner{checked: checked, share: 1}
	if _, hasMain := checked.Main(); hasMain {
		w.search(ctx, suite.Test{Name: suite.Main})
	}
	for _, test := range suite.Tests(checked) {
		if test.Name != suite.Main && len(w.warnings) < maxWarnings && ctx.Err() == nil {
			w.share = max(w.share, 2)
			w.search(ctx, test)
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	slices.SortStableFunc(w.warnings, func(a, b Warning) int { return a.Start - b.Start })
	return w.warnings
}

// A warner searches the entries of one file in turn.
type warner struct {
	checked  *check.Result
	share    int // the next search gets the budget divided by this, which doubles after each that is cut short
	warnings []Warning
}

func (w *warner) search(ctx context.Context, test suite.Test) {
	entered, err := check.LinkReached(ctx, w.checked, test.Name)
	if err != nil {
		return
	}
	p, err := compile.Local(ctx, entered)
	if err != nil {
		return
	}
	options := Options{
		MaxStates: editorStates / w.share, Work: editorWork / w.share, Memory: editorMemory,
		Stop: AtTrouble, Wanted: func(schedule.Outcome) bool { return false },
	}
	entry := ""
	if test.Name != suite.Main {
		entry = test.Name
		options = options.ForTest(test, entered)
	}
	r := Program(ctx, p, options)
	if !r.Complete() {
		w.share = min(2*w.share, leastShare)
	}
	troubles := slices.Concat(r.Troubles, r.Leaks)
	if entry != "" {
		troubles = slices.DeleteFunc(troubles, func(t Trouble) bool { return isExpected(t, test, entered) })
	}
	for _, trouble := range troubles[:min(len(troubles), maxWarnings-len(w.warnings))] {
		if d, ok := trouble.confirm(ctx, p, entry, r.Complete()); ok {
			d.Related = append(d.Related, traps(w.checked)...)
			w.warnings = append(w.warnings, Warning{within(w.checked.File, d), entry, trouble.Schedule})
		}
	}
}

// isExpected is for a trouble whose place may be only a call that leads to it. So it takes any leak to be
// expected if a module marks one.
func isExpected(t Trouble, test suite.Test, program *check.Result) bool {
	sources := program.Sources()
	isOwn := func(item syntax.Item) bool { return !origin.IsModule(origin.At(sources, item.Offset)) }
	imported := slices.DeleteFunc(slices.Clone(program.File.Items), isOwn)
	return test.Expects(t.Trouble, sources) || t.Kind.IsLeak() && suite.MarksLeaks(imported)
}

// ForTest returns the options with a test's time-outs. They stop at the first trouble of a kind that it does not expect.
func (o Options) ForTest(test suite.Test, program *check.Result) Options {
	if test.TimeoutsLast {
		o.Timeouts = TimeoutsLast
	}
	switch {
	case test.ExpectsFailure():
		o.Stop = Never
	case suite.MarksLeaks(program.File.Items):
		o.Stop = AtFailure
	default:
		o.Stop = AtTrouble
	}
	return o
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
func (t Trouble) confirm(ctx context.Context, p *code.Program, entry string, complete bool) (syntax.Diagnostic, bool) {
	run := t.Replay(ctx, p, machine.Limits{Steps: editorWork, Work: editorWork, Memory: editorMemory})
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
	main := "`main`"
	if entry != "" {
		main = "`" + entry + "`"
		command += " --entry " + words.Argument(entry)
	}
	var help []string
	switch t.Kind {
	case machine.Uncaught:
		fault := run.FaultAt(t.Span)
		if entry != "" && fault.Main {
			fault.Process = entry
		} else if entry != "" {
			when = "in " + main + ", " + when
		}
		d.Code, d.Message = FaultCode, fault.String()+" ("+when+")"
	case machine.Deadlocked:
		d.Code, d.Message = DeadlockCode, main+" gets stuck here ("+when+"): it "+run.Stuck.Waiters[0].Doing()
		d.Related, help = surroundings(run.Stuck)
	case machine.Livelocked:
		d.Code, d.Message = LivelockCode, main+" never gets past here ("+when+"): it "+run.Stuck.Waiters[0].Doing()
		d.Related, help = surroundings(run.Stuck)
		command += " --leaks"
	default:
		left := run.Left.LeaksFirst(t.Span)
		w := left.Waiters[0]
		how := "nothing will ever wake it, and it "
		if run.Returned {
			how = "after " + main + " returns, it still "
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

package explore

import (
	"context"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// The codes of the warnings.
const (
	DeadlockCode = "deadlock"
	FaultCode    = "fault"
	LeakCode     = "leak"
)

// A Warning comes with a schedule on which [machine.Run] has shown it.
type Warning struct {
	syntax.Diagnostic
	Schedule schedule.Schedule
}

// The budget of [Warnings]: well under a second in all.
const (
	editorStates = 20_000
	editorWork   = 10_000_000
	editorMemory = 32 << 20

	samples     = 16 // seeded runs, if the search is cut short
	sampleSteps = 20_000

	maxWarnings = 10
	maxRelated  = 10
	maxCalls    = 5
)

// Warnings searches a file, within a small budget, for schedules that leave main stuck, fault, or leak a process.
// What happens in a module is put at the call in this file that led there.
// It returns nothing for a file with errors or nothing to run, or once ctx is cancelled.
func Warnings(ctx context.Context, checked *check.Result) []Warning {
	p, err := machine.CompileLocal(ctx, checked)
	if err != nil {
		return nil
	}
	r := Program(ctx, p, Options{
		MaxStates: editorStates, Work: editorWork, Memory: editorMemory,
		Wanted: func(schedule.Outcome) bool { return false },
	})
	troubles := slices.Concat(r.Troubles, r.Leaks)
	if !r.Complete() {
		troubles = sample(ctx, p, troubles)
	}
	var warnings []Warning
	for _, trouble := range troubles[:min(len(troubles), maxWarnings)] {
		if d, ok := trouble.confirm(ctx, p, r.Complete()); ok {
			warnings = append(warnings, Warning{within(checked.File, d), trouble.Schedule})
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	slices.SortStableFunc(warnings, func(a, b Warning) int { return a.Start - b.Start })
	return warnings
}

// within moves a warning to the imports if it is still in a module, as in a program with very many calls to them.
func within(f *syntax.File, d syntax.Diagnostic) syntax.Diagnostic {
	if d.Start > len(f.Text) {
		d.Span = f.Items[0].Decl.Pos()
	}
	d.Related = slices.DeleteFunc(d.Related, func(r syntax.Related) bool { return r.Start > len(f.Text) })
	return d
}

// sample adds the troubles of a few whole runs, which may go further than a search that was cut short.
func sample(ctx context.Context, p *machine.Program, troubles []Trouble) []Trouble {
	for seed := range uint64(samples) {
		options := machine.Options{Print: machine.Discard, Leaks: true}
		options.Limits = machine.Limits{Steps: sampleSteps, Work: editorWork / samples, Memory: editorMemory}
		if seed > 0 {
			options.Seed, options.Record = &seed, true
		}
		run, err := machine.Run(ctx, p, options)
		if err != nil {
			break
		}
		for _, found := range run.Troubles() {
			if !slices.ContainsFunc(troubles, func(t Trouble) bool { return t.Trouble == found }) {
				troubles = append(troubles, Trouble{Trouble: found, Schedule: run.Schedule})
			}
		}
	}
	return troubles
}

// Replay runs the trouble's schedule until the trouble shows, and returns nil if it does not within the limits.
func (t Trouble) Replay(ctx context.Context, p *machine.Program, limits machine.Limits) *machine.Result {
	options := machine.Options{Limits: limits, Schedule: t.Schedule, Print: machine.Discard, Leaks: t.Leak}
	// The run may never end, so try short ones first.
	for options.Steps = sampleSteps; ; options.Steps *= 8 {
		options.Steps = min(options.Steps, limits.Steps)
		run, err := machine.Run(ctx, p, options)
		switch {
		case err == nil && t.shownBy(run):
			return run
		case err != nil || run.Limit != machine.StepLimit || options.Steps == limits.Steps:
			return nil
		}
	}
}

func (t Trouble) shownBy(run *machine.Result) bool {
	if t.Fault {
		return slices.ContainsFunc(run.Faults, func(f machine.Fault) bool { return f.Span == t.Span })
	}
	return slices.Contains(run.Troubles(), t.Trouble)
}

// confirm replays a trouble, and describes what it sees.
func (t Trouble) confirm(ctx context.Context, p *machine.Program, complete bool) (syntax.Diagnostic, bool) {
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
	var help []string
	switch {
	case t.Fault:
		fault := run.Faults[slices.IndexFunc(run.Faults, func(f machine.Fault) bool { return f.Span == t.Span })]
		d.Code, d.Message = FaultCode, fault.String()+" ("+when+")"
	case t.Leak:
		left := run.Left.LeaksFirst(t.Span)
		w := left.Waiters[0]
		d.Code, d.Message = LeakCode, "`"+w.Process+"` leaks here ("+when+"): after `main` returns, it still "+w.Doing()
		d.Related, help = surroundings(left)
		command += " --leaks"
	default:
		d.Code, d.Message = DeadlockCode, "`main` gets stuck here ("+when+"): it "+run.Stuck.Waiters[0].Doing()
		d.Related, help = surroundings(run.Stuck)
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

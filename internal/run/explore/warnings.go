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
)

// Warnings searches a file, within a small budget, for schedules that leave main stuck or fault.
// It returns nothing for a file with errors or nothing to run, or once ctx is cancelled.
func Warnings(ctx context.Context, checked *check.Result) []Warning {
	p, err := machine.Compile(checked)
	if err != nil {
		return nil
	}
	r := Program(ctx, p, Options{
		MaxStates: editorStates, Work: editorWork, Memory: editorMemory,
		Wanted: func(schedule.Outcome) bool { return false },
	})
	troubles := r.Troubles
	if !r.Complete() {
		troubles = sample(ctx, p, troubles)
	}
	var warnings []Warning
	for _, trouble := range troubles[:min(len(troubles), maxWarnings)] {
		if d, ok := trouble.confirm(ctx, p, r.Complete()); ok {
			warnings = append(warnings, Warning{d, trouble.Schedule})
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	slices.SortStableFunc(warnings, func(a, b Warning) int { return a.Start - b.Start })
	return warnings
}

// sample adds the troubles of a few whole runs, which may go further than a search that was cut short.
func sample(ctx context.Context, p *machine.Program, troubles []Trouble) []Trouble {
	for seed := range uint64(samples) {
		options := machine.Options{Print: machine.Discard}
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
	options := machine.Options{Limits: limits, Schedule: t.Schedule, Print: machine.Discard}
	// The run may never end, so try short ones first.
	for options.Steps = sampleSteps; ; options.Steps *= 8 {
		options.Steps = min(options.Steps, limits.Steps)
		run, err := machine.Run(ctx, p, options)
		switch {
		case err == nil && slices.Contains(run.Troubles(), t.Trouble):
			return run
		case err != nil || run.Limit != machine.StepLimit || options.Steps == limits.Steps:
			return nil
		}
	}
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
	var help []string
	if t.Fault {
		fault := run.Faults[slices.IndexFunc(run.Faults, func(f machine.Fault) bool { return f.Span == t.Span })]
		d.Code, d.Message = FaultCode, fault.String()+" ("+when+")"
	} else {
		waiters := run.Stuck.Waiters
		d.Code, d.Message = DeadlockCode, "`main` gets stuck here ("+when+"): it "+waiters[0].Doing()
		for _, other := range waiters[1:min(len(waiters), 1+maxRelated)] {
			d.Related = append(d.Related, syntax.Related{Span: other.Span, Message: other.String()})
		}
		for _, backlog := range run.Stuck.Unread[:min(len(run.Stuck.Unread), maxRelated)] {
			help = append(help, backlog.String())
		}
	}
	const longestShown = 200
	if schedule := t.Schedule.String(); len(schedule) <= longestShown {
		help = append(help, "to see it happen: `metaphor run --schedule "+schedule+"`")
	}
	d.Help = strings.Join(help, "\n")
	return d, true
}

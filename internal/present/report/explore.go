package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// An Explored is the report of a search.
type Explored struct {
	Report
	Found *explore.Result
}

// Explore lists a program's outcomes. It fails if there is nothing to run.
// If ctx is cancelled, the error comes with a report of what was found by then.
func Explore(ctx context.Context, s Source, bounds Bounds) (Explored, error) {
	p, err := machine.Compile(s.Checked)
	if err != nil {
		return Explored{}, err
	}
	options := bounds.options()
	if bounds.Progress != nil {
		options.Progress = func(states int) { bounds.Progress(words.Count(states, "state")) }
	}
	replaying, stop := explore.Lingering(ctx, bounds.Linger)
	defer stop()
	r := explore.Program(ctx, p, options)

	var results, notes page
	results.linef("%s", headline(r))
	for _, o := range r.Outcomes {
		results.linef("\n%s\n  schedule: %s", o.Outcome, o.Schedule)
	}
	for _, o := range r.Endless {
		results.linef("\n%s\n  schedule: %s", endless(o.Outcome), o.Schedule)
	}
	if r.Loops && len(r.Endless) == 0 && r.Complete() {
		results.linef("\nSome schedules loop for ever, but a run can always still end.")
	}

	status := Fine
	for i, trouble := range r.Troubles {
		status = Stuck
		if i == listedAtMost {
			notes.linef("and trouble in %s", words.Count(len(r.Troubles)-i, "more place"))
			break
		}
		s.explain(replaying, &notes, p, trouble, bounds)
	}
	if !r.Complete() {
		status = Limited
		notes.linef("stopped: %s", cutShort(r, bounds))
		if len(r.Outcomes) > 0 {
			notes.linef("Each outcome listed can happen. There may be others, a stuck main or a fault among them.")
		} else if r.Limit != machine.Cancelled {
			notes.linef("No run was followed to its end. The program may never end, or may need a larger bound.")
		}
	}
	return Explored{Report{results.String(), notes.String(), status}, r}, context.Cause(ctx)
}

func headline(r *explore.Result) string {
	states := words.Count(r.States, "state")
	switch {
	case !r.Complete():
		return fmt.Sprintf("%s found before the search was cut short (%s)", words.Count(len(r.Outcomes), "outcome"), states)
	case len(r.Outcomes) == 0:
		return fmt.Sprintf("No schedule ends (%s)", states)
	}
	return fmt.Sprintf("%s over all schedules (%s)", words.Count(len(r.Outcomes), "outcome"), states)
}

// endless describes a run that cannot end.
func endless(o schedule.Outcome) string {
	text := "runs for ever, and main never returns"
	if o.Finished {
		text = "runs for ever, after main returns " + o.Value
	}
	if o.Fault {
		text += ", with a fault"
	}
	return text
}

// explain replays a trouble, to say who is in it.
func (s Source) explain(ctx context.Context, out *page, p *machine.Program, t explore.Trouble, bounds Bounds) {
	when := "on schedule " + t.Schedule.String()
	if t.Always {
		when = "on every schedule"
	}
	run := t.Replay(ctx, p, machine.Limits{Steps: replaySteps, Memory: bounds.Memory})
	switch {
	case run == nil && t.Fault:
		out.linef("%s: fault, %s", s.place(t.Span), when)
	case run == nil:
		out.linef("%s: main is stuck here, %s", s.place(t.Span), when)
	case t.Fault:
		at := slices.IndexFunc(run.Faults, func(f machine.Fault) bool { return f.Span == t.Span })
		out.linef("%s, %s", s.Fault(run.Faults[at]), when)
	default:
		out.linef("main is stuck %s:", when)
		s.listBlocked(out, run.Stuck)
	}
}

const replaySteps = 100_000_000

// cutShort says which bound a search met.
func cutShort(r *explore.Result, bounds Bounds) string {
	states := words.Count(cmp.Or(bounds.MaxStates, explore.DefaultMaxStates), "state")
	switch r.Limit {
	case machine.Cancelled:
		return "the search was interrupted"
	case machine.StateLimit:
		return "the search reached its limit of " + states + " (--max-states)"
	case machine.WorkLimit:
		return "the search did all the computing that its limit of " + states + " allows (--max-states)"
	case machine.OutcomeLimit:
		return "there are more than " + words.Count(explore.MaxOutcomes, "outcome")
	case machine.EndlessOutcomes:
		return "there are infinitely many outcomes, since a loop that prints can be left after any number of rounds"
	case machine.StackLimit:
		return tooDeep + mebibytes(bounds.Memory)
	}
	return "the search used up its memory budget of " + mebibytes(bounds.Memory)
}

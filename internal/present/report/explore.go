package report

import (
	"cmp"
	"context"
	"fmt"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// An Explored is the report of a search.
type Explored struct {
	Report
	Found *explore.Result
	Findings
}

// Wanted says what a search is for.
type Wanted struct {
	Leaks bool // a leak changes the status
	First bool // the first trouble that does so is enough
}

func (w Wanted) stop() explore.Stop {
	switch {
	case w.First && w.Leaks:
		return explore.AtTrouble
	case w.First:
		return explore.AtFailure
	}
	return explore.Never
}

// Explore lists a program's outcomes and its troubles. It fails if there is nothing to run.
// If ctx is cancelled, the error comes with a report of what was found by then.
func Explore(ctx context.Context, s Source, bounds Bounds, wanted Wanted) (Explored, error) {
	p, err := s.compile()
	if err != nil {
		return Explored{}, err
	}
	options := bounds.options()
	options.Stop = wanted.stop()
	options.Impatient = wanted.First && cmp.Or(bounds.MaxStates, explore.DefaultMaxStates) <= explore.DefaultMaxStates
	options.Progress = func(p explore.Progress) { bounds.show("", p) }
	if s.Tell != nil {
		options.Found = func(t explore.Trouble) { s.announce(t, options.Stop) }
		options.Counting = func(c machine.Counter) { s.Tell("The search goes on, but " + s.blameCounter(c) + ".\n") }
	}
	replaying, stop := explore.Lingering(ctx, bounds.Linger)
	defer stop()
	r := explore.Program(ctx, p, options)

	e := newExplainer(replaying, s, p, bounds)
	e.explainAll(r)
	s.explainBound(&e.notes, r, bounds)
	return Explored{Report{s.listOutcomes(r), e.notes.String(), statusOf(r, wanted)}, r, e.Findings}, context.Cause(ctx)
}

func statusOf(r *explore.Result, wanted Wanted) Status {
	switch {
	case wanted.Leaks && len(r.Leaks) > 0, wanted.First && len(r.Troubles) > 0:
		return Stuck
	case !r.Complete():
		return Limited
	case len(r.Troubles) > 0:
		return Stuck
	}
	return Fine
}

// announce tells of a trouble while a long search goes on.
func (s Source) announce(t explore.Trouble, stop explore.Stop) {
	if !stop.At(t.Kind) {
		s.Tell(fmt.Sprintf("%s: found %s on schedule %s; the search goes on\n", s.place(t.Span), troubleNames[t.Kind], t.Schedule))
	}
}

func (s Source) listOutcomes(r *explore.Result) string {
	var results page
	results.linef("%s", headline(r))
	for _, o := range r.Outcomes {
		results.linef("\n%s\n  schedule: %s", s.describeOutcome(o), o.Schedule)
	}
	for _, o := range r.Endless {
		results.linef("\n%s\n  schedule: %s", endless(o, s.main()), o.Schedule)
	}
	if r.Loops && len(r.Endless) == 0 && r.Complete() {
		results.linef("\nSome schedules loop for ever, but a run can always still end.")
	}
	return results.String()
}

func headline(r *explore.Result) string {
	states, outcomes := words.Count(r.States, "state"), words.Count(len(r.Outcomes), "outcome")
	switch {
	case r.Limit == machine.FirstTrouble:
		return fmt.Sprintf("Stopped at the first trouble, with %s so far (%s)", outcomes, states)
	case !r.Complete():
		return fmt.Sprintf("%s found before the search was cut short (%s)", outcomes, states)
	case len(r.Outcomes) == 0:
		return fmt.Sprintf("No schedule ends (%s)", states)
	}
	return fmt.Sprintf("%s over all schedules (%s)", outcomes, states)
}

// describeOutcome is the notation of outcomes, except that a fault of main reads as that.
func (s Source) describeOutcome(o explore.Outcome) string {
	if o.MainFault == "" {
		return o.String()
	}
	return schedule.Outcome{Output: o.Output, Finished: true, Value: s.main() + " faults with " + o.MainFault}.String()
}

// endless describes a run that cannot end.
func endless(o explore.Outcome, main string) string {
	text := "runs for ever, and " + main + " never returns"
	switch {
	case o.MainFault != "":
		return "runs for ever, after " + main + " faults with " + o.MainFault
	case o.Finished:
		text = "runs for ever, after " + main + " returns " + o.Value
	}
	if o.Fault {
		text += ", with a fault"
	}
	return text
}

// explainBound says why a search is not complete, and what to do about it.
func (s Source) explainBound(notes *page, r *explore.Result, bounds Bounds) {
	if r.Complete() || r.Limit == machine.FirstTrouble {
		return
	}
	notes.linef("stopped: %s", cutShort(r, bounds))
	if len(r.Outcomes) > 0 {
		notes.linef("Each outcome listed can happen. There may be others, a stuck main or a fault among them.")
	} else if r.Limit != machine.Cancelled {
		notes.linef("No run was followed to its end. The program may never end, or may need a larger bound.")
	}
	if r.Bulk != nil {
		notes.linef("%s", s.whatToShrink(r.Bulk))
	}
}

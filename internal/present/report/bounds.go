package report

import (
	"cmp"
	"fmt"
	"runtime"
	"time"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// Bounds limit a search. The zero value gives the defaults of package explore.
type Bounds struct {
	MaxStates int
	Timeouts  explore.Timeouts
	Memory    int               // in bytes
	Progress  func(line string) // called about ten times a second
	Milestone func(line string) // called a few times in a long search, at the same points of every run
	Partial   func(line string) // called with each part of a result that is long in coming
	Linger    time.Duration     // how long a cancelled search may take to report what it has found
}

func (b Bounds) options() explore.Options {
	return explore.Options{MaxStates: b.MaxStates, Memory: b.Memory, Timeouts: b.Timeouts, Linger: b.Linger, Cores: runtime.GOMAXPROCS(0)}
}

func (b Bounds) show(prefix string, p explore.Progress) {
	line := fmt.Sprintf("%s%s, %s still to try; %d%% of the bound is used", prefix, words.Count(p.States, "state"), words.Grouped(p.Open), p.Used)
	if b.Progress != nil {
		b.Progress(line)
	}
	if b.Milestone != nil && p.Milestone {
		b.Milestone(line)
	}
}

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
	case machine.EndlessStates:
		return "the search found no trouble, and there is no end to it in sight (raise --max-states to go on)"
	case machine.OutcomeLimit:
		return "there are more than " + words.Count(explore.MaxOutcomes, "outcome")
	case machine.EndlessOutcomes:
		return "there are infinitely many outcomes, since a loop that prints can be left after any number of rounds"
	case machine.StackLimit:
		return tooDeep + mebibytes(bounds.Memory)
	}
	return "the search used up its memory budget of " + mebibytes(bounds.Memory)
}

// whatToShrink advises on a search that was too large.
func (s Source) whatToShrink(b *explore.Bulk) string {
	const many = 50 // more than a model is usually given, so they probably pile up without end
	at := s.place(b.Span)
	switch {
	case b.Counter.Values > many && (b.Counter.IsInteger || b.Racers == 1 && b.Backlog <= many):
		return "To shrink it: " + s.blameCounter(b.Counter) + ". End that loop sooner, or keep less in it."
	case b.Backlog > many:
		return fmt.Sprintf("To shrink it: %s pile up in one buffer or mailbox, and the search is busiest at %s. "+
			"Send fewer, or have the sender wait for an answer.", words.Count(b.Backlog, "message"), at)
	case b.Processes > many:
		return fmt.Sprintf("To shrink it: %s processes are alive at once, and the search is busiest at %s. Start fewer.", words.Grouped(b.Processes), at)
	case b.Racers > 1:
		return fmt.Sprintf("To shrink it: up to %d processes race at %s. Each multiplies the states, so start fewer, or give them fewer rounds.", b.Racers, at)
	}
	return fmt.Sprintf("To shrink it: the states at %s do not repeat, as when a counter or a list grows. End that loop sooner, or keep less in it.", at)
}

func (s Source) blameCounter(c machine.Counter) string {
	return fmt.Sprintf("the states do not repeat, since `%s` in `%s` keeps changing, at %s", c.Variable, c.Function, s.place(c.Span))
}

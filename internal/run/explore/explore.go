// Package explore finds what a program does on every schedule. docs/architecture.md describes its design.
//
// It builds a graph of states, merged up to the names of processes and channels. A state is kept
// only where schedules part, and from it only a persistent set of moves is tried. The lines that
// a program prints label the edges, so they do not keep states apart.
package explore

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// The bounds of a search.
const (
	DefaultMaxStates = 1_000_000
	MaxOutcomes      = 10_000

	// A state may stand for a long stretch of a run, so work is bounded too, in proportion.
	workPerState = 1_000
	leastWork    = 100_000_000
)

// Timeouts says when a search lets time-outs fire and sleeps end.
type Timeouts = machine.Timeouts

// The modes.
const (
	TimeoutsAny  = machine.TimeoutsAny
	TimeoutsLast = machine.TimeoutsLast
)

// A Stop says which troubles end a search.
type Stop uint8

// The choices.
const (
	Never     Stop = iota
	AtFailure      // a deadlock, a livelock or an uncaught fault
	AtTrouble      // a leak too
)

// At reports whether a kind of trouble ends the search.
func (s Stop) At(kind machine.Kind) bool { return s == AtTrouble || s == AtFailure && !kind.IsLeak() }

// Options bound a search. The zero value gives the defaults.
type Options struct {
	MaxStates   int
	Work        int // as in [machine.Limits]; by default it follows from MaxStates
	Memory      int // bytes, for the saved states, and again for the one that is running
	Timeouts    Timeouts
	SkipLeaks   bool // leave out Leaks, Idle and Unread
	Stop        Stop // whether the first trouble is enough
	SkipSamples bool // make no whole runs if a bound is met
	Impatient   bool // give up after a second or two if a counter keeps making new states
	Unreduced   bool // try every move of every state, to test the reduction against

	// Cores is how many goroutines may work at once; by default one. The result does not depend on it.
	Cores int
	// Linger is how long a cancelled search may go on to gather what it has found.
	Linger time.Duration
	// Wanted says which outcomes need a schedule. If it is nil, all do.
	Wanted func(schedule.Outcome) bool
	// Found hears of each trouble that a long search finds, before the search is over.
	Found func(Trouble)
	// Counting hears, once, of a counter that keeps making new states.
	Counting func(machine.Counter)
	// Long hears, once and at the same point of every run, that the search is not a quick one.
	Long func()
	// Progress is called about ten times a second.
	Progress func(Progress)

	eager bool // sprint wherever that is possible, to test sprints on small programs
}

// A Result is what a search found. Everything in it can happen, even if the search was cut short.
type Result struct {
	Limit    machine.Limit // what cut the search short, if anything
	States   int
	Bulk     *Bulk     // if that was its size
	Outcomes []Outcome // of the runs that end, ordered by their text
	Endless  []Outcome // of the runs that come to a loop with no way out; their Output is left empty
	Loops    bool      // some schedule goes on for ever, if only by never taking a way out
	Troubles []Trouble // deadlocks, livelocks and uncaught faults, in source order
	Leaks    []Trouble // one for each place, likewise

	// What else runs can leave behind after main has returned.
	Idle   []syntax.Span
	Unread []Trouble // runs in which an actor never reads some kind of message; they have no place

	outcomeBytes int
}

// Complete reports whether every schedule is accounted for.
func (r *Result) Complete() bool { return r.Limit == machine.NoLimit }

// An Outcome comes with a schedule on which [machine.Run] gives it.
type Outcome struct {
	schedule.Outcome
	Schedule  schedule.Schedule
	MainFault string // the reason, as a string is written, if main faults on that schedule
}

// A Trouble is a verdict that some run has, with a schedule that leads into its ending.
type Trouble struct {
	machine.Trouble
	Schedule schedule.Schedule
	Always   bool // the search was complete, and no run escapes it
}

// Program explores a program. If ctx is cancelled, the result has that as its Limit.
func Program(ctx context.Context, p *code.Program, options Options) *Result {
	options.MaxStates = min(cmp.Or(options.MaxStates, DefaultMaxStates), math.MaxInt32)
	options.Work = cmp.Or(options.Work, max(options.MaxStates*workPerState, leastWork))
	options.Memory = cmp.Or(options.Memory, machine.DefaultMemory)
	options.SkipLeaks = options.SkipLeaks || !p.HasMain()
	s := newSearch(ctx, p, options)
	r := &Result{Limit: machine.Try(s.run)}
	r.States = len(s.nodes)
	if r.Limit == machine.Cancelled && options.Linger == 0 {
		return r
	}

	var stop func()
	s.ctx, stop = Lingering(ctx, options.Linger)
	defer stop()
	r.Limit = cmp.Or(r.Limit, machine.Try(func() { s.gather(r) }))
	r.sort()
	return r
}

// Lingering returns a context that ends so long after ctx does.
func Lingering(ctx context.Context, linger time.Duration) (context.Context, func()) {
	if linger == 0 {
		return ctx, func() {}
	}
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	unwatch := context.AfterFunc(ctx, func() { time.AfterFunc(linger, cancel) })
	return later, func() { unwatch(); cancel() }
}

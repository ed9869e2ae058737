package machine

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// Options say how to run. The zero value gives the default schedule.
type Options struct {
	Limits
	Schedule    schedule.Schedule
	Seed        *uint64                   // shuffles the moves, fairly and repeatably
	Bias        Bias                      // with a Seed, makes the run an unfair one
	Print       func(line string) error   // gets the lines in place of Outcome.Output; an error ends the run
	Fault       func(Fault)               // hears of the first fault at each place, once no watch can return it
	Progress    func(steps int)           // called many times a second
	TraceEvents int                       // how many events to keep in Result.Trace
	NameLanes   func(*Trace)              // may rename the lanes, before values mention them; it gets the events' Calls
	Leaks       bool                      // whether to fill in Result.Left
	Judge       Judge                     // without one, nothing is known of a run that has not ended
	Trouble     func(*Result) (stop bool) // with Leaks, gets what is known so far, whenever that has grown
	Record      bool                      // whether to fill in Result.Schedule
}

// Discard is the Print of a run whose lines nobody reads.
func Discard(string) error { return nil }

// A Result describes a run. If it met a limit, its Outcome is only what had happened by then.
type Result struct {
	Outcome schedule.Outcome
	Limit   Limit
	Steps   int
	Work    int
	Faults  []Fault   // in source order
	Stuck   *Deadlock // set if the run ended without a value from main, or main is known to be in a deadlock or a livelock
	Left    *Deadlock // if leaks were asked for: the other processes that can no longer end
	Unread  []Backlog // if so, and main has returned: what actors have ended without reading

	Returned bool // main has
	Endless  bool // the judge has found that the run can never end

	Trace    *Trace
	Schedule schedule.Schedule
}

// Troubles returns the places at which main is in a deadlock or a livelock, a fault was not caught, or a process leaks.
func (r *Result) Troubles() []Trouble {
	var troubles []Trouble
	if r.MainStuck() {
		main := r.Stuck.Waiters[0]
		troubles = append(troubles, Trouble{main.Span, main.Kind})
	}
	for _, fault := range r.Faults {
		if !fault.Pending {
			troubles = append(troubles, Trouble{fault.Span, Uncaught})
		}
	}
	return append(troubles, r.Leaks()...)
}

// Leaks returns each place at which a process leaks, if [Options] asked for them.
func (r *Result) Leaks() []Trouble {
	if r.Left == nil {
		return nil
	}
	var troubles []Trouble
	for _, w := range r.Left.Waiters {
		leak := Trouble{w.Span, w.Kind}
		if w.Kind.IsLeak() && !slices.Contains(troubles, leak) {
			troubles = append(troubles, leak)
		}
	}
	return troubles
}

// FaultAt returns the fault at a place, which the run must have.
func (r *Result) FaultAt(span syntax.Span) Fault {
	return r.Faults[slices.IndexFunc(r.Faults, func(f Fault) bool { return f.Span == span })]
}

// AllUnread returns what actors will never read, if main has returned.
func (r *Result) AllUnread() []Backlog {
	if r.Left == nil || !r.Returned {
		return r.Unread
	}
	return slices.Concat(r.Unread, r.Left.Unread)
}

// MainStuck reports whether main is in a deadlock or a livelock. It is not if it faulted, or if there is none.
func (r *Result) MainStuck() bool {
	return r.Stuck != nil && len(r.Stuck.Waiters) > 0 && r.Stuck.Waiters[0].Main
}

// Run runs a program until no process can move. It fails if the schedule does not fit, or Print fails.
func Run(ctx context.Context, p *code.Program, options Options) (*Result, error) {
	m := prepare(ctx, p, options)
	return m.conduct(options, func() bool { return m.run(options.Schedule) })
}

func prepare(ctx context.Context, p *code.Program, options Options) *Machine {
	m := New(ctx, p, options.Limits)
	m.onPrint = options.Print
	m.onFault = options.Fault
	m.recording = options.Record
	m.onPoll, m.trails.latest = options.Progress, make([]trailStep, len(p.Instructions))
	m.judge, m.onTrouble = options.Judge, options.Trouble
	if options.Leaks {
		m.TrackLeaks()
	}
	if options.Seed != nil {
		m.random = rand.New(rand.NewPCG(*options.Seed, 0))
		m.setBias(options.Bias)
	}
	if options.TraceEvents > 0 {
		m.recorder = &recorder{limit: options.TraceEvents, lanes: map[any]int{}, machine: m, nameLanes: options.NameLanes}
	}
	return m
}

// conduct describes the run that drive makes. That reports whether the run came to its end.
func (m *Machine) conduct(options Options, drive func() bool) (*Result, error) {
	result := &Result{}
	var ended bool
	result.Limit = Try(func() {
		ended = drive()
		if !ended && !m.stopped && m.judge != nil {
			m.consultAtTheEnd()
		}
		if m.finished {
			result.Outcome.Value, result.Outcome.Finished = m.show(m.result), true
		}
	})
	if m.err != nil {
		return nil, m.err
	}
	m.time, m.creeps = m.now(), false
	result.Steps, result.Work = m.steps, m.work+m.judgesWork
	result.Returned = m.finished
	intact := result.Limit == NoLimit
	if intact && !ended && !m.stopped {
		result.Limit = StepLimit
	}

	m.SetBudget(context.WithoutCancel(m.ctx), Limits{Memory: options.Memory})
	limit := Try(func() {
		m.giveUp(ended)
		if m.recorder != nil {
			result.Trace = m.trace(intact)
		}
		if intact {
			m.describeEnding(result, ended)
		}
	})
	result.Limit = cmp.Or(limit, result.Limit)
	result.Outcome.Output, result.Outcome.Fault = m.output, m.faulted
	result.Faults, result.Schedule = m.sortedFaults(), m.schedule
	return result, nil
}

func (m *Machine) describeEnding(result *Result, ended bool) {
	switch {
	case !ended:
		m.describeVerdicts(result)
	case !m.finished || !m.program.HasMain():
		result.Stuck = m.deadlock()
	case m.tracking:
		result.Left = m.left()
	}
	if m.finished {
		result.Unread = m.unreadMail()
	}
}

// run makes the fixed moves and then the fair ones, and reports whether the steps were enough.
func (m *Machine) run(fixed schedule.Schedule) bool {
	if len(fixed) > 0 {
		m.numbered = map[int]*process{}
	}
	m.creeps = true
	m.Start()
	return m.follow(fixed) && m.runFairly()
}

// Scheduler tells the moves that [Run] makes, so that the stepper can make the same.
func Scheduler(ctx context.Context, p *code.Program) schedule.Scheduler {
	const leastSteps, mostSteps, memory = 1 << 10, 1 << 30, 128 << 20
	return func(fixed schedule.Schedule, made int) schedule.Schedule {
		for steps := leastSteps; ; steps *= 4 {
			m := New(ctx, p, Limits{Steps: steps, Memory: memory})
			m.onPrint, m.recording = Discard, true
			over := true // also if it meets another limit
			Try(func() { over = m.run(fixed) })
			if over || steps == mostSteps || len(m.schedule.After(made)) > 0 {
				return m.schedule
			}
		}
	}
}

package machine

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
)

// Options say how to run. The zero value gives the default schedule.
type Options struct {
	Limits
	Schedule    schedule.Schedule
	Seed        *uint64                 // shuffles the moves, fairly and repeatably
	Print       func(line string) error // gets the lines in place of Outcome.Output; an error ends the run
	Fault       func(Fault)             // hears of the first fault at each place, once no watch can return it
	Progress    func(steps int)         // called many times a second
	TraceEvents int                     // how many events to keep in Result.Trace
	NameLanes   func(*Trace)            // may rename the lanes, before values mention them; it gets the events' Calls
	Leaks       bool                    // whether to fill in Result.Left
	Record      bool                    // whether to fill in Result.Schedule
}

// Discard is the Print of a run whose lines nobody reads.
func Discard(string) error { return nil }

// A Result describes a run. If it met a limit, its Outcome is only what had happened by then.
type Result struct {
	Outcome schedule.Outcome
	Limit   Limit
	Steps   int
	Faults  []Fault   // in source order
	Stuck   *Deadlock // set if the run ended without a value from main, or met the step limit with main blocked for good
	Left    *Deadlock // set if leaks were asked for, and the run ended after main returned

	Trace    *Trace
	Schedule schedule.Schedule
}

// Troubles returns the places at which main is blocked for good, a fault was not caught, or a process leaks.
func (r *Result) Troubles() []Trouble {
	var troubles []Trouble
	if r.MainStuck() {
		troubles = append(troubles, Trouble{Span: r.Stuck.Waiters[0].Span})
	}
	for _, fault := range r.Faults {
		if !fault.Pending {
			troubles = append(troubles, Trouble{Span: fault.Span, Fault: true})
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
		if leak := (Trouble{Span: w.Span, Leak: true}); !w.Idle && !slices.Contains(troubles, leak) {
			troubles = append(troubles, leak)
		}
	}
	return troubles
}

// MainStuck reports whether main is blocked for good. It is not if it faulted, or if there is none.
func (r *Result) MainStuck() bool {
	return r.Stuck != nil && len(r.Stuck.Waiters) > 0 && r.Stuck.Waiters[0].Main
}

// Run runs a program until no process can move. It fails if the schedule does not fit, or Print fails.
func Run(ctx context.Context, p *Program, options Options) (*Result, error) {
	m := prepare(ctx, p, options)
	return m.conduct(options, func() bool { return m.run(options.Schedule) })
}

func prepare(ctx context.Context, p *Program, options Options) *Machine {
	m := New(ctx, p, options.Limits)
	m.onPrint, m.onFault, m.recording = options.Print, options.Fault, options.Record
	m.onPoll, m.trails.latest = options.Progress, make([]trailStep, len(p.code))
	if options.Leaks {
		m.TrackLeaks()
	}
	if options.Seed != nil {
		m.random = rand.New(rand.NewPCG(*options.Seed, 0))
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
	result.Limit = m.Try(func() {
		if ended = drive(); !ended && len(m.unwatched) > 0 {
			m.reachAll()
		}
		if m.finished {
			result.Outcome.Value, result.Outcome.Finished = m.show(m.result), true
		}
	})
	if m.err != nil {
		return nil, m.err
	}
	m.time, m.creeps = m.now(), false
	m.giveUp(ended)
	result.Outcome.Output, result.Outcome.Fault = m.output, m.faulted
	result.Steps, result.Faults, result.Schedule = m.steps, m.sortedFaults(), m.schedule
	intact := result.Limit == NoLimit
	if intact && !ended {
		result.Limit = StepLimit
	}

	m.SetBudget(m.ctx, Limits{Memory: options.Memory})
	if limit := m.Try(func() {
		if m.recorder != nil {
			result.Trace = m.trace(intact)
		}
		if intact && (!m.finished || !m.program.HasMain()) {
			result.Stuck = m.deadlock(ended)
		} else if intact && ended && m.tracking {
			result.Left = m.left()
		}
	}); limit != NoLimit {
		result.Limit = limit
	}
	return result, nil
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
func (p *Program) Scheduler(ctx context.Context) schedule.Scheduler {
	const leastSteps, mostSteps, memory = 1 << 10, 1 << 30, 128 << 20
	return func(fixed schedule.Schedule, made int) schedule.Schedule {
		for steps := leastSteps; ; steps *= 4 {
			m := New(ctx, p, Limits{Steps: steps, Memory: memory})
			m.onPrint, m.recording = Discard, true
			over := true // also if it meets another limit
			m.Try(func() { over = m.run(fixed) })
			if over || steps == mostSteps || len(m.schedule.After(made)) > 0 {
				return m.schedule
			}
		}
	}
}

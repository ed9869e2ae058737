package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// A Ran is the report of one run.
type Ran struct {
	Report
	Trace *machine.Trace // if the options asked for one
}

const (
	keptOutputBytes = 1 << 20 // of the printed lines, where the caller does not take them as they come
	listedAtMost    = 10      // places where processes wait, and likewise buffers
)

// Run runs a program once. The results are the printed lines, unless options.Print takes them, and main's value.
// It fails if there is nothing to run, the schedule does not fit, Print fails, or ctx is cancelled.
func Run(ctx context.Context, s Source, options machine.Options) (Ran, error) {
	p, err := s.compile()
	if err != nil {
		return Ran{}, err
	}
	var results page
	dropped := 0
	if options.Print == nil {
		options.Print = func(line string) error {
			if dropped > 0 || results.Len()+len(line) > keptOutputBytes {
				dropped++
			} else {
				results.linef("%s", line)
			}
			return nil
		}
	}
	var told []machine.Trouble
	options.Judge = explore.Judge
	options.Trouble = func(interim *machine.Result) (stop bool) { return s.tellInterim(interim, &told) }
	r, err := machine.Run(ctx, p, options)
	err = cmp.Or(err, context.Cause(ctx))
	if err != nil {
		return Ran{}, err
	}
	if dropped > 0 {
		results.linef("… and %s", words.Count(dropped, "more line"))
	}
	ending := s.ending(p, r, options, told)
	ending.Results = results.String() + ending.Results
	return Ran{ending, r.Trace}, nil
}

// tellInterim tells of the troubles of a run that goes on. It stops one that has a trouble and can never end.
func (s Source) tellInterim(r *machine.Result, told *[]machine.Trouble) (stop bool) {
	if r.Endless && len(r.Troubles()) > 0 {
		return true
	}
	var notes page
	s.listTroubles(&notes, r, *told)
	if s.Tell != nil && notes.Len() > 0 {
		s.Tell(notes.String())
		*told = r.Troubles()
	}
	return false
}

// listTroubles describes a run's deadlock or livelock, and its leaks, unless they have been told.
func (s Source) listTroubles(notes *page, r *machine.Result, told []machine.Trouble) {
	isTold := func(t machine.Trouble) bool { return slices.Contains(told, t) }
	if r.MainStuck() && !isTold(r.Troubles()[0]) {
		s.listMainsTrouble(notes, r.Stuck, "")
	}
	if leaks := slices.DeleteFunc(r.Leaks(), isTold); len(leaks) > 0 {
		s.listLeaks(notes, r, leaks[0].Span, "")
	}
}

// Ending says how a run has ended, or what is known of one that has not. Its results are main's value.
func (s Source) Ending(p *code.Program, r *machine.Result, options machine.Options) Report {
	return s.ending(p, r, options, nil)
}

func (s Source) ending(p *code.Program, r *machine.Result, options machine.Options, told []machine.Trouble) Report {
	var results, notes page
	if r.Outcome.Finished && r.Outcome.Value != "()" {
		results.linef("%s", r.Outcome.Value)
	}
	if options.Fault == nil {
		for _, fault := range r.Faults {
			notes.linef("%s", s.Fault(fault))
		}
	}
	s.listTroubles(&notes, r, told)
	if !p.HasMain() && r.Stuck != nil && len(r.Stuck.Waiters) > 0 {
		notes.linef("the configuration has no main, and no process can move:")
		s.listBlocked(&notes, r.Stuck)
	}

	status := Fine
	if len(r.Troubles()) > 0 {
		status = Stuck
		s.listTraps(&notes)
	}
	switch {
	case r.Limit != machine.NoLimit:
		notes.linef("%s", stopped(r, options.Limits))
		if !options.Leaks || status == Fine {
			status = Limited
		}
	case r.Endless && options.Trouble != nil:
		notes.linef("stopped: the run can never end")
	}
	return Report{results.String(), notes.String(), status}
}

// Steps adapts a taker of progress lines to [machine.Options], calling it about ten times a second.
func Steps(progress func(line string)) func(steps int) {
	last := time.Now()
	return func(steps int) {
		if time.Since(last) > 100*time.Millisecond {
			last = time.Now()
			progress(words.Count(steps, "step"))
		}
	}
}

// Fault describes a fault on one line.
func (s Source) Fault(f machine.Fault) string {
	if f.Main {
		f.Process = s.main()
	}
	return fmt.Sprintf("%s: fault: %s", s.place(f.Span), f)
}

const tooDeep = "a recursion is so deep that its stack does not fit in the memory budget of "

func stopped(r *machine.Result, limits machine.Limits) string {
	switch r.Limit {
	case machine.MemoryLimit:
		return "stopped: the program needs more than its memory budget of " + mebibytes(limits.Memory)
	case machine.StackLimit:
		return "stopped: " + tooDeep + mebibytes(limits.Memory)
	}
	return "stopped at the limit of " + words.Count(limits.Steps, "step") + ": some process could still move"
}

func mebibytes(memory int) string {
	return words.Grouped(cmp.Or(memory, machine.DefaultMemory)>>20) + " MiB"
}

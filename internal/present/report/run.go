package report

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/metaphor/metaphor/internal/present/words"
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
	p, err := machine.Compile(s.Checked)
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
	r, err := machine.Run(ctx, p, options)
	if err = cmp.Or(err, context.Cause(ctx)); err != nil {
		return Ran{}, err
	}
	if dropped > 0 {
		results.linef("… and %s", words.Count(dropped, "more line"))
	}
	ending := s.Ending(p, r, options)
	ending.Results = results.String() + ending.Results
	return Ran{ending, r.Trace}, nil
}

// Ending says how a run has ended. Its results are main's value.
func (s Source) Ending(p *machine.Program, r *machine.Result, options machine.Options) Report {
	var results, notes page
	if r.Outcome.Finished && r.Outcome.Value != "()" {
		results.linef("%s", r.Outcome.Value)
	}

	status := Fine
	if len(r.Troubles()) > 0 {
		status = Stuck
	}
	if options.Fault == nil {
		for _, fault := range r.Faults {
			notes.linef("%s", s.Fault(fault))
		}
	}
	if r.MainStuck() {
		notes.linef("main is stuck:")
		s.listBlocked(&notes, r.Stuck)
	} else if !p.HasMain() && r.Stuck != nil && len(r.Stuck.Waiters) > 0 {
		notes.linef("the configuration has no main, and no process can move:")
		s.listBlocked(&notes, r.Stuck)
	}
	if leaks := r.Leaks(); len(leaks) > 0 {
		s.listLeaks(&notes, r.Left, leaks[0].Span, "")
	}
	if r.Limit != machine.NoLimit {
		status = Limited
		notes.linef("%s", stopped(r, options.Limits))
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
	return "stopped at the limit of " + words.Count(r.Steps, "step") + ": some process could still move"
}

func mebibytes(memory int) string {
	return words.Grouped(cmp.Or(memory, machine.DefaultMemory)>>20) + " MiB"
}

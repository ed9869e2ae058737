// Package debug lets a person steer a run: to breakpoints, a statement at a time, and backwards.
//
// A run depends only on its options and on when which process was steered. So going back is
// running again from the start, to an earlier moment.
package debug

import (
	"context"
	"slices"
	"sort"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// A Session is one program under the debugger. It is not safe for concurrent use, but the Progress of its options
// may call [Session.Pause] and [Session.SetBreakpoints], and list the threads.
type Session struct {
	Run *machine.Debugger // as it stands, to be looked at; going back replaces it

	ctx         context.Context
	program     *code.Program
	options     machine.Options
	marks       []code.Mark
	breakpoints map[int]bool // by the offset of the line
	history     []action
	printed     int // lines, by the run as it stands
	replaying   bool
	pausing     bool
}

// New returns a session that has yet to [Session.Start]. It fails if the schedule is soon seen not to fit.
// The program is from [compile.ForDebugger], and options must have a Print.
func New(ctx context.Context, p *code.Program, options machine.Options) (*Session, error) {
	if len(options.Schedule) > 0 {
		const work = 1 << 21
		trial := machine.NewDebugger(ctx, p, machine.Options{
			Limits: machine.Limits{Work: work, Memory: options.Memory}, Schedule: options.Schedule, Seed: options.Seed, Print: machine.Discard,
		})
		defer trial.Close()
		trial.RunUntil(func(*machine.Moment) bool { return false })
		if trial.Err != nil {
			return nil, trial.Err
		}
	}
	s := &Session{ctx: ctx, program: p, options: options, marks: p.Marks(), breakpoints: map[int]bool{}}
	s.options.Leaks, s.options.Judge = true, explore.Judge
	s.options.Print = func(line string) error {
		s.printed++
		if s.replaying {
			return nil
		}
		return options.Print(line)
	}
	s.Run = machine.NewDebugger(ctx, p, s.options)
	return s, nil
}

// Close ends the session.
func (s *Session) Close() { s.Run.Close() }

// SetBreakpoints replaces those from one offset of the linked file to another, which is included. A line goes by
// the offset of its start. Each is moved to the next line of its declaration that has code, or else comes back as -1.
func (s *Session) SetBreakpoints(from, to int, lines []int) []int {
	for line := range s.breakpoints {
		if from <= line && line <= to {
			delete(s.breakpoints, line)
		}
	}
	placed := slices.Repeat([]int{-1}, len(lines))
	for i, line := range lines {
		next := sort.Search(len(s.marks), func(i int) bool { return s.marks[i].Line >= line })
		if next < len(s.marks) && s.marks[next].Declaration <= line {
			placed[i] = s.marks[next].Line
			s.breakpoints[placed[i]] = true
		}
	}
	return placed
}

// Printed returns how many lines the run has printed, with one that Print is being given. Going back lowers it.
func (s *Session) Printed() int { return s.printed }

// Start runs to the first statement.
func (s *Session) Start() Stop {
	s.Run.RunUntil(func(*machine.Moment) bool { return true })
	return s.stop(Entry)
}

// Continue lets the scheduler run. Once the run is over, it ends the session.
func (s *Session) Continue() Stop {
	if s.Run.Now().Kind == machine.Over {
		return Stop{Reason: Ended}
	}
	s.act(continuing, machine.Scheduled, func(run *machine.Debugger) { run.Steer(machine.Scheduled, machine.Arm{}) })
	s.Run.RunUntil(func(at *machine.Moment) bool { return s.pausing || s.breaks(at) })
	return s.stop(Stepped)
}

// Pause ends the command that is under way at its next moment.
func (s *Session) Pause() { s.pausing = true }

func (s *Session) breaks(at *machine.Moment) bool {
	isTrouble := at.Kind == machine.Faulting || at.Kind == machine.Judged
	return isTrouble || at.Kind == machine.Reached && at.Mark.Leading && s.breakpoints[at.Mark.Line]
}

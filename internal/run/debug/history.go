package debug

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// An action is something that has been done to the run at some time, and that a replay does again.
type action struct {
	kind          actionKind
	time, process int
	apply         func(*machine.Debugger)
}

type actionKind uint8

const (
	continuing actionKind = iota
	stepping
	showing // the last part of a step
)

func (s *Session) act(kind actionKind, process int, apply func(*machine.Debugger)) {
	s.history = append(s.history, action{kind, s.Run.Now().Time, process, apply})
	apply(s.Run)
}

// StepBack undoes the latest step. If the scheduler has run since, it goes to a process's statement before this one.
func (s *Session) StepBack(thread int) Stop {
	latest := len(s.history) - 1
	if latest >= 0 && s.history[latest].kind == showing {
		latest--
	}
	if latest < 0 || s.history[latest].kind == continuing {
		return s.backwards(func(at *machine.Moment) bool {
			return at.Process == thread && at.Kind == machine.Reached && !at.Mark.Library
		})
	}
	undone := s.history[latest]
	s.history = s.history[:latest]
	s.replay(undone.time, func(*machine.Moment) {})
	stop := s.stopInThePast()
	if stop.Reason != Fault && stop.Reason != Ended && len(s.Run.Frames(undone.process)) > 0 {
		stop.Thread = undone.process
	}
	return s.show(stop)
}

// Reverse goes back to the latest breakpoint or fault, or else to the start.
func (s *Session) Reverse() Stop { return s.backwards(s.breaks) }

func (s *Session) backwards(wanted func(*machine.Moment) bool) Stop {
	latest := 1
	previous := s.Run.Now().Time - 1
	s.forgetFrom(previous)
	s.replay(previous, func(at *machine.Moment) {
		if wanted(at) {
			latest = at.Time
		}
	})
	if !s.pausing && latest != s.Run.Now().Time {
		s.forgetFrom(latest)
		s.replay(latest, func(*machine.Moment) {})
	}
	return s.stopInThePast()
}

func (s *Session) forgetFrom(time int) {
	s.history = slices.DeleteFunc(s.history, func(a action) bool { return a.time >= time })
}

func (s *Session) stopInThePast() Stop {
	if s.Run.Now().Time == 1 {
		return s.stop(Entry)
	}
	return s.stop(Stepped)
}

// replay runs again, with the whole history, up to some time or to the first moment. A pause leaves it on the way.
func (s *Session) replay(time int, visit func(*machine.Moment)) {
	s.Run.Close()
	s.Run = machine.NewDebugger(s.ctx, s.program, s.options)
	s.replaying, s.printed = true, 0
	defer func() { s.replaying = false }()
	runTo := func(time int) {
		if s.Run.Now().Time >= max(time, 1) {
			return
		}
		s.Run.RunUntil(func(at *machine.Moment) bool {
			visit(at)
			return s.pausing || at.Time >= time
		})
	}
	for i, a := range s.history {
		runTo(a.time)
		if s.pausing || s.Run.Now().Kind == machine.Over { // the latter if the session is cancelled
			s.history = s.history[:i]
			return
		}
		a.apply(s.Run)
	}
	runTo(time)
}

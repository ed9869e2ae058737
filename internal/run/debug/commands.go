package debug

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// A Stride says how far a step goes.
type Stride uint8

// The strides.
const (
	In   Stride = iota // to the process's next statement
	Over               // the same, but not in a function that this one waits for, nor into the library
	Out                // to its next statement once this function has returned
)

// Start runs to the first statement.
func (s *Session) Start() Stop {
	s.Run.RunUntil(func(*machine.Moment) bool { return true })
	return s.stop(Entry)
}

// Continue lets the scheduler run. After a deadlock or a leak, it ends the session.
func (s *Session) Continue() Stop {
	if s.Run.Now().Kind == machine.Over {
		return Stop{Reason: Ended}
	}
	return s.forwards(machine.Scheduled, func(*machine.Moment) bool { return false })
}

// Step moves one process. The others move only once it has had to wait.
func (s *Session) Step(thread int, stride Stride) Stop {
	frames := s.Run.Frames(thread)
	if len(frames) == 0 || s.Run.Now().Kind == machine.Over {
		return s.stop(Stepped)
	}
	from := frames[0]
	return s.forwards(thread, func(at *machine.Moment) bool {
		switch {
		case at.Process != thread:
			return false
		case at.Kind != machine.Reached || stride == In:
			return true
		case at.Mark.Library && !from.Library:
			return false
		}
		return at.Depth < from.Depth || stride == Over && at.Depth == from.Depth
	})
}

func (s *Session) forwards(process int, arrived func(*machine.Moment) bool) Stop {
	s.history = append(s.history, steering{s.Run.Now().Time, process})
	s.Run.Steer(process)
	s.Run.RunUntil(func(at *machine.Moment) bool { return s.pausing || s.breaks(at) || arrived(at) })
	return s.stop(Stepped)
}

// StepBack undoes the latest step. If the scheduler has run since, it goes to a process's statement before this one.
func (s *Session) StepBack(thread int) Stop {
	if n := len(s.history); n > 0 && s.history[n-1].process != machine.Scheduled {
		undone := s.history[n-1]
		stop := s.backTo(undone.time)
		if stop.Reason != Fault && stop.Reason != Ended && len(s.Run.Frames(undone.process)) > 0 {
			stop.Thread = undone.process
		}
		return stop
	}
	return s.backwards(func(at *machine.Moment) bool {
		return at.Process == thread && at.Kind == machine.Reached && !at.Mark.Library
	})
}

// Reverse goes back to the latest breakpoint or fault, or else to the start.
func (s *Session) Reverse() Stop { return s.backwards(s.breaks) }

func (s *Session) backwards(wanted func(*machine.Moment) bool) Stop {
	latest := 1
	s.replay(s.Run.Now().Time-1, func(at *machine.Moment) {
		if wanted(at) {
			latest = at.Time
		}
	})
	if s.pausing {
		latest = s.Run.Now().Time
	}
	return s.backTo(latest)
}

func (s *Session) backTo(time int) Stop {
	if time != s.Run.Now().Time {
		s.replay(time, func(*machine.Moment) {})
	}
	now := s.Run.Now().Time
	s.history = slices.DeleteFunc(s.history, func(h steering) bool { return h.time >= now })
	if now == 1 {
		return s.stop(Entry)
	}
	return s.stop(Stepped)
}

// replay runs again up to some time, or to the first moment. A pause leaves it on the way.
func (s *Session) replay(time int, visit func(*machine.Moment)) {
	s.Run.Close()
	s.Run, s.replaying = machine.NewDebugger(s.ctx, s.program, s.options), true
	defer func() { s.replaying = false }()
	runTo := func(time int) {
		s.Run.RunUntil(func(at *machine.Moment) bool {
			visit(at)
			return s.pausing || at.Time >= time
		})
	}
	for _, h := range s.history {
		if h.time >= time {
			break
		}
		if runTo(h.time); s.pausing {
			return
		}
		s.Run.Steer(h.process)
	}
	runTo(time)
}

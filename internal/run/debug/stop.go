package debug

import "github.com/metaphor/metaphor/internal/run/machine"

// A Reason says why a session has stopped.
type Reason uint8

// The reasons.
const (
	Entry Reason = iota
	Stepped
	Breakpoint
	Paused
	Fault
	Deadlock
	Livelock
	Leak
	Finished // a step has come to the end of the run, which can still be looked at and undone
	Ended    // the run has a Result or an Err, and nothing is left to look at
)

// Trouble names what has gone wrong at a stop, or returns "" if nothing has.
func (r Reason) Trouble() string {
	return map[Reason]string{Fault: "fault", Deadlock: "deadlock", Livelock: "livelock", Leak: "leak"}[r]
}

// A Stop is where a command has led.
type Stop struct {
	Reason
	Thread int    // the process to look at
	Text   string // what has gone wrong
}

// stop describes the present moment. The reason is for one that has nothing else to say.
func (s *Session) stop(reason Reason) Stop {
	now, paused := s.Run.Now(), s.pausing
	s.pausing = false
	switch {
	case now.Kind == machine.Over:
		return s.show(s.ending())
	case now.Kind == machine.Judged:
		return s.show(troubleIn(s.Run.Interim))
	case now.Kind == machine.Faulting:
		return s.show(Stop{Fault, now.Process, s.Run.Fault().String()})
	case now.Kind == machine.Gone:
		return s.show(Stop{Reason: reason, Thread: s.Run.Mover()})
	case s.breaks(&now):
		reason = Breakpoint
	case paused:
		reason = Paused
	}
	return s.show(Stop{Reason: reason, Thread: now.Process})
}

// show sees that the thread of a stop is listed.
func (s *Session) show(stop Stop) Stop {
	s.Run.Focus(stop.Thread)
	return stop
}

// ending describes a run that is over.
func (s *Session) ending() Stop {
	if !s.ranToItsEnd() {
		return Stop{Reason: Ended}
	}
	return troubleIn(s.Run.Result)
}

// troubleIn returns the stop for main's deadlock or livelock, or else for a leak. If there is none, the run has ended.
func troubleIn(r *machine.Result) Stop {
	switch {
	case r.MainStuck() && r.Stuck.Waiters[0].Kind == machine.Livelocked:
		return stopAt(Livelock, r.Stuck.Waiters[0])
	case r.MainStuck():
		return stopAt(Deadlock, r.Stuck.Waiters[0])
	case len(r.Leaks()) > 0:
		return stopAt(Leak, r.Left.LeaksFirst(r.Leaks()[0].Span).Waiters[0])
	}
	return Stop{Reason: Ended}
}

func stopAt(reason Reason, w machine.Waiter) Stop { return Stop{reason, w.Number, w.String()} }

func (s *Session) ranToItsEnd() bool {
	return s.Run.Result != nil && s.Run.Result.Limit == machine.NoLimit
}

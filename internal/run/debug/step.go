package debug

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// A Stride says how far a step goes. Each ends, at the latest, when the function has returned to its caller.
type Stride uint8

// The strides.
const (
	In   Stride = iota // to the process's next statement
	Over               // to the next statement of this function
	Out                // no sooner than that
)

// A step is a process on its way from a frame.
type step struct {
	process int
	stride  Stride
	from    machine.Frame
	callers []machine.Frame // from the one to return to. The library's are passed over, unless the step starts there
	last    int             // the depth of the frame that returns to it, or that ends the process
	left    bool            // from has returned, but only to the library
}

func newStep(process int, stride Stride, frames []machine.Frame) *step {
	from := frames[0]
	caller := 1
	for caller < len(frames) && frames[caller].Library && !from.Library {
		caller++
	}
	return &step{
		process: process, stride: stride, from: from, callers: frames[caller:], last: frames[caller-1].Depth,
		left: from.ReturnedTo() && from.Replaced,
	}
}

// Step moves one process. The others move only once it has had to wait, or goes round a loop that they could end.
func (s *Session) Step(thread int, stride Stride) Stop { return s.step(thread, stride, machine.Arm{}) }

// StepInto moves a process into one of its [machine.Debugger.Arms].
func (s *Session) StepInto(thread int, arm machine.Arm) Stop { return s.step(thread, In, arm) }

func (s *Session) step(thread int, stride Stride, arm machine.Arm) Stop {
	frames := s.Run.Frames(thread)
	if len(frames) == 0 || s.Run.Now().Kind == machine.Over {
		return s.stop(Stepped)
	}
	st := newStep(thread, stride, frames)
	if st.passesOnValue() {
		s.act(stepping, thread, st.showReturn(st.last))
		return s.show(Stop{Reason: Stepped, Thread: thread})
	}

	s.act(stepping, thread, func(run *machine.Debugger) { run.Steer(thread, arm) })
	s.Run.RunUntil(func(at *machine.Moment) bool {
		arrived := st.arrives(at) && (at.Kind != machine.Reached || !s.Run.Choosing())
		return arrived || s.pausing || s.breaks(at) && !st.startedAt(at)
	})
	now := s.Run.Now()
	if st.returns(&now) {
		s.act(showing, thread, st.showReturn(now.Depth))
	}
	stop := s.stop(Stepped)
	if stop.Reason == Ended && s.ranToItsEnd() && len(s.Run.Frames(thread)) > 0 {
		// A process that has ended was stopped at its last return, or its fault. This one waits for good.
		return s.show(Stop{Reason: Finished, Thread: thread})
	}
	return stop
}

// passesOnValue reports whether the step is from a function that ended with a tail call, which has just returned.
// The value then only has to be shown in the next caller.
func (st *step) passesOnValue() bool {
	return st.from.ReturnedTo() && st.from.Replaced && st.last == st.from.Depth && len(st.callers) > 0
}

// arrives reports whether a moment ends the step. It must be shown each moment in turn.
func (st *step) arrives(at *machine.Moment) bool {
	if at.Process != st.process {
		return false
	}
	switch at.Kind {
	case machine.Returning:
		st.left = st.left || at.Depth <= st.from.Depth
		return st.returns(at)
	case machine.Reached:
		return st.reaches(at)
	case machine.Comparing:
		return false
	}
	return true
}

func (st *step) reaches(at *machine.Moment) bool {
	switch {
	case st.stride == In:
		return true
	case at.Mark.Library && !st.from.Library:
		return false
	case at.Depth < st.last: // a recover has caught a fault
		return true
	case st.stride == Out:
		return false
	}
	return st.left || at.Depth < st.from.Depth || at.Depth == st.from.Depth && at.Mark.Function == st.from.Function
}

func (st *step) returns(at *machine.Moment) bool {
	return at.Process == st.process && at.Kind == machine.Returning && at.Depth <= st.last
}

// startedAt reports whether a moment is on the line that the step began on, in a process or a "fun" that is
// written there. The line's breakpoint is not met a second time.
func (st *step) startedAt(at *machine.Moment) bool {
	return at.Kind == machine.Reached && at.Mark.Line == st.from.Line && at.Mark.Function != st.from.Function
}

// showReturn returns the action that shows the return from a depth as made, to the callers that were listed.
func (st *step) showReturn(depth int) func(*machine.Debugger) {
	replaced := slices.DeleteFunc(slices.Clone(st.callers), func(f machine.Frame) bool { return !f.Replaced || f.Depth != depth })
	return func(run *machine.Debugger) { run.ShowReturn(st.process, replaced) }
}

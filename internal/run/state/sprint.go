package state

import (
	"context"
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// CanSprint reports whether a machine can hold all that the state knows. It has no room for a fault that may yet be
// caught, without the place where that happened, nor for an actor that has left the state as idle.
func (s *State) CanSprint() bool {
	hasCrash := slices.ContainsFunc(s.processes, func(p process) bool { return p.shape == nil })
	return !hasCrash && !slices.ContainsFunc(s.places, func(c place) bool { return c.fate == dormant })
}

// Sprint lets a machine make forced moves from the state as it was loaded, for so many steps at most. It returns how many it made.
// That is quicker than the catalog for what is seen only once, but [State.Observe] hears nothing of it.
func (s *State) Sprint(ctx context.Context, steps int, limits machine.Limits) (made int) {
	numbering := Numbering{numbers: s.Numbers(), created: s.created}
	main := s.Main
	m := s.catalog.Resume(ctx, s.snapshot(), limits)
	m.TrackLeaks()
	if s.Schedule != nil {
		m.Record()
	}
	m.RunOpening(steps)

	reached := s.catalog.Capture(m)
	for i := range reached.Processes {
		reached.Processes[i].Number = numbering.of(reached.Processes[i].Number)
	}
	reached.Created += numbering.created - (len(numbering.numbers) - 1)
	s.Restore(reached)
	if main.Fate != MainRuns {
		s.Main = main
	}
	for _, turn := range m.Recorded() {
		turn.Process = numbering.of(turn.Process)
		if turn.Meets {
			turn.Taker = numbering.of(turn.Taker)
		}
		s.Schedule.AddTurn(turn)
	}
	s.Work += m.Work()
	return m.Steps()
}

// snapshot numbers the processes by their place in the state, so that a sprint goes the same way whatever they are called.
func (s *State) snapshot() *machine.Snapshot {
	all := &machine.Snapshot{Created: len(s.processes) - 1, Faulted: s.Faulted}
	for i, p := range s.processes {
		all.Processes = append(all.Processes, machine.ProcessSnapshot{Shape: p.shape, Places: p.places, Number: i, Main: p.isMain})
	}
	for _, c := range s.places {
		all.Places = append(all.Places, machine.PlaceSnapshot{
			Messages: c.queue, Bound: c.bound, Closed: c.closed, Returned: c.fate == returned, Crashed: c.fate == crashed, Library: c.library,
		})
	}
	return all
}

// of returns the number in a schedule of a sprint's process, which may have been started on the way.
func (n Numbering) of(index int) int {
	if index < len(n.numbers) {
		return int(n.numbers[index])
	}
	return n.created + 1 + index - len(n.numbers)
}

package explore

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/state"
)

// An opening is the way to the first state: what the machine has run, and then the forced moves.
type opening struct {
	steps     int // the bound up to which the machine has run
	work      int
	forced    schedule.Schedule
	numbering state.Numbering   // of the first state
	moves     schedule.Schedule // all of them, once they have been asked for
	keys      [][]byte          // states on the way, for advice if there is no end to it
}

const (
	firstStretch       = 10_000 // steps
	stepsBetweenPauses = 1 << 20
)

func (s *search) newMachine(limits machine.Limits) *machine.Machine {
	m := machine.New(s.ctx, s.program, limits)
	m.SetTimeouts(s.Timeouts)
	if !s.SkipLeaks {
		m.TrackLeaks()
	}
	return m
}

// runOpening lets the machine run for as long as the program neither has a choice nor seems to repeat itself.
// Between ever longer stretches, it looks ahead to see whether it does.
func (s *search) runOpening() *machine.Snapshot {
	m := s.newMachine(machine.Limits{Work: s.Work, Memory: s.Memory})
	s.useCatalogOf(m)
	m.Start()
	goesOn := !s.Unreduced
	for goesOn && s.onlyComputesAhead(m) {
		goesOn = s.runOpeningUntil(m, max(2*m.Steps(), firstStretch))
	}
	return s.catalog.Capture(m)
}

// runOpeningUntil reports whether the machine may be able to go on.
func (s *search) runOpeningUntil(m *machine.Machine, steps int) bool {
	for m.Steps() < steps {
		s.pause()
		s.opening.steps = min(steps, m.Steps()+stepsBetweenPauses)
		goesOn := m.RunOpening(s.opening.steps)
		s.opening.work = m.Work()
		if !goesOn {
			return false
		}
	}
	return true
}

// onlyComputesAhead reports whether some way beyond the machine's state there are only forced moves, and no repetition.
// It looks further as the opening gets longer, so that in the end it sees any loop.
func (s *search) onlyComputesAhead(m *machine.Machine) bool {
	const leastWork, share, workPerProcess = 50_000, 32, 100
	work := leastWork + m.Work()/share
	if m.Steps() > 0 && m.Processes()*workPerProcess > work {
		return true // the crowd is too large to be worth a look yet
	}
	s.sequential.state.Restore(s.catalog.Capture(m))
	return s.isStraightAhead(work)
}

// isStraightAhead makes forced moves from the state at hand, and reports whether so much work shows no choice and no repetition.
func (s *search) isStraightAhead(work int) bool {
	const stretch = 2000
	at := s.sequential.state
	seen := map[string]bool{}
	end := s.work() + work
	var key []byte
	for s.work() < end {
		s.poll()
		before := at.Work
		if !at.MakeForcedMovesWithin(stretch) {
			return false
		}
		key = at.Encode()
		if seen[string(key)] {
			return false
		}
		seen[string(key)] = true
		s.catalog.Sweep()
		at.Load(key)
		s.workDone += at.Work - before
	}
	s.opening.keys = [][]byte{slices.Clone(key)}
	return true
}

// openingMoves returns the schedule that leads to the first state.
func (s *search) openingMoves() schedule.Schedule {
	o := &s.opening
	if o.moves != nil {
		return slices.Clone(o.moves)
	}
	if o.steps > 0 {
		m := s.newMachine(machine.Limits{Memory: s.Memory})
		m.Record()
		m.Start()
		m.RunOpening(o.steps)
		o.moves = m.Recorded()
	}
	for _, turn := range o.forced {
		o.moves.AddTurn(turn)
	}
	return slices.Clone(o.moves)
}

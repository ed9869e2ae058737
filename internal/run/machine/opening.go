package machine

import (
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// Most programs begin with a stretch in which the schedule does not matter, and many a large one is nothing else.
// A search lets the machine run that opening, since a catalog is slower at what it sees only once. It does the same
// with a later stretch, on a machine from [Catalog.Resume].

// RunOpening makes moves that cannot change any ending, until there is none or the machine has taken so many steps.
// It reports whether it may be able to go on.
func (m *Machine) RunOpening(steps int) bool {
	for m.steps < steps {
		if p := m.ready.front(); p != nil && m.isPrivate(p) {
			m.force(Move{process: p})
			continue
		}
		movers := m.movers()
		if !m.movePrivately(movers) && !m.makeOnlyMove(movers) && !m.meetAsSoleUsers(movers) {
			return false
		}
	}
	return true
}

// isPrivate reports whether p has a next move that commutes with whatever the others may do.
func (m *Machine) isPrivate(p *process) bool {
	if p.status != poised {
		return p.status == computing
	}
	switch p.op {
	case code.OpSpawn, code.OpAccept:
		return true
	case code.OpReceive, code.OpWait, code.OpWatch, code.OpSleep:
		return m.enabled(p)
	}
	return m.isSoleUser(p)
}

// force makes a move of the opening.
func (m *Machine) force(move Move) {
	m.knowsSoleUsers = m.knowsSoleUsers && !m.mayHandOn(move.process)
	m.Do(move)
}

func (m *Machine) movePrivately(movers []*process) (moved bool) {
	for _, p := range movers {
		// Going through all the movers again for each move would take quadratic time.
		for left := len(movers); left > 0 && m.isPrivate(p); left-- {
			m.force(Move{process: p})
			moved = true
		}
	}
	return moved
}

func (m *Machine) makeOnlyMove(movers []*process) bool {
	if len(movers) > 2 {
		return false
	}
	moves := m.spareMoves[:0]
	for _, p := range movers {
		moves = m.addMoves(moves, p)
	}
	m.spareMoves = moves
	if len(moves) != 1 {
		return false
	}
	m.force(moves[0])
	return true
}

// Record makes the machine keep the schedule of its run.
func (m *Machine) Record() { m.recording = true }

// Recorded returns the moves that have been made since [Machine.Record].
func (m *Machine) Recorded() schedule.Schedule { return m.schedule }

// Work returns how much of [Limits.Work] has been done.
func (m *Machine) Work() int { return m.work }

// Processes returns how many are left, once it has forgotten the blocked ones that nothing refers to.
func (m *Machine) Processes() int {
	m.census(nil)
	return len(m.processes)
}

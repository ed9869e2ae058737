package machine

import (
	"math/bits"
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
)

// A Move is one way for the current state to go on: a move of a process, or a time slice of its silent steps.
type Move struct {
	Index   int // among the state's Moves
	process *process
	side    schedule.Side
}

// Do makes a move, and then the silent steps of its process.
func (m *Machine) Do(move Move) {
	p := move.process
	if p.unlist(); p.status != computing {
		m.communicate(p, move.side)
	}
	m.settle(p)
}

// movers returns the processes that can go on, and parks the rest.
func (m *Machine) movers() []*process {
	var movers []*process
	for p := m.ready.pop(); p != nil; p = m.ready.pop() {
		m.spend(1)
		if p.status == poised && !m.enabled(p) {
			m.park(p)
			continue
		}
		movers = append(movers, p)
		if p.status == poised && !m.program.actors {
			first, second := m.awaited(p)
			for m.offer(first) || m.offer(second) {
			}
		}
	}
	for _, p := range movers {
		m.ready.push(p)
	}
	return movers
}

// Moves returns every way to go on. Equal states that were just loaded list them in the same order.
func (m *Machine) Moves() []Move { return m.movesOf(m.movers()) }

func (m *Machine) movesOf(movers []*process) []Move {
	moves := make([]Move, 0, len(movers))
	for _, p := range movers {
		if p.status == computing || p.op != opChoose {
			moves = append(moves, Move{len(moves), p, schedule.Either})
			continue
		}
		left, right := m.awaited(p)
		if left.len() > 0 {
			moves = append(moves, Move{len(moves), p, schedule.Left})
		}
		if right.len() > 0 {
			moves = append(moves, Move{len(moves), p, schedule.Right})
		}
	}
	return moves
}

// private reports whether p's next move commutes with anything that anyone may do.
// Only an actor reads its own mailbox, and later messages do not change which one it picks.
func (m *Machine) private(p *process) bool {
	if p.status == computing {
		return true
	}
	switch in := &m.program.code[p.pc]; in.op {
	case opSpawn, opAccept:
		return true
	case opReceive, opWait:
		return m.enabled(p)
	case opGive:
		return m.program.actors && p.stack[p.base+in.c].ref.(*place).owner == nil
	}
	return false
}

// Forced returns moves that can all be made now, one after another, without losing any final state.
// It returns none where the run has ended or schedules part.
func (m *Machine) Forced() []Move {
	if p := m.ready.front(); p != nil && m.private(p) {
		return append(m.forced[:0], Move{process: p})
	}
	movers := m.movers()
	var free []*process
	for _, p := range movers {
		if m.private(p) {
			free = append(free, p)
		}
	}
	if len(free) == 0 {
		var disturbed uint64
		for _, victims := range m.conflicts(movers) {
			disturbed |= victims
		}
		for i, p := range movers[:min(len(movers), candidates)] {
			if disturbed&(1<<i) == 0 && !m.hasChoice(p) {
				free = append(free, p)
			}
		}
	}
	return m.movesOf(free)
}

func (m *Machine) hasChoice(p *process) bool {
	first, second := m.awaited(p)
	return second != nil && first.len() > 0 && second.len() > 0
}

// Persistent returns a persistent set of the state's moves: whatever the other processes do
// in the meantime commutes with each of them. Trying only these keeps every final state,
// every order of printed lines that leads to one, and some endless run if there is any.
func (m *Machine) Persistent() []Move {
	movers := m.movers()
	moves := m.movesOf(movers)
	if i := slices.IndexFunc(moves, func(move Move) bool { return m.private(move.process) }); i >= 0 {
		return moves[i : i+1]
	}
	conflicts := m.conflicts(movers)
	var best uint64
	for i := range min(len(movers), candidates) {
		if set := closeOver(1<<i, conflicts); set != 0 && (best == 0 || bits.OnesCount64(set) < bits.OnesCount64(best)) {
			best = set
		}
	}
	if best == 0 {
		return moves
	}
	return slices.DeleteFunc(moves, func(move Move) bool {
		i := slices.Index(movers[:min(len(movers), candidates)], move.process)
		return i < 0 || best&(1<<i) == 0
	})
}

// candidates is how many movers, from the first, a persistent set may be drawn from: the bits of a set.
const candidates = 64

// closeOver adds to a set of movers all who may disturb one in it. It returns 0 if that takes more than the candidates.
func closeOver(set uint64, conflicts []uint64) uint64 {
	for grown := true; grown; {
		grown = false
		for i, victims := range conflicts {
			if victims&set != 0 && set&(1<<i) == 0 {
				if i >= candidates {
					return 0
				}
				set, grown = set|1<<i, true
			}
		}
	}
	return set
}

// conflicts returns, for each mover, the set of other candidates whose next move it may disturb,
// itself or through those that it starts or wakes.
func (m *Machine) conflicts(movers []*process) []uint64 {
	if len(movers) < 2 {
		return nil
	}
	conflicts := make([]uint64, len(movers))
	for i, q := range movers {
		effects := m.reach(q)
		m.spend(min(len(movers), candidates))
		for j, p := range movers[:min(len(movers), candidates)] {
			if i != j && m.disturbed(p, effects) {
				conflicts[i] |= 1 << j
			}
		}
	}
	return conflicts
}

// disturbed reports whether the latest reach has a move that does not commute with p's next.
// A give and a take on one channel do commute, whenever both are possible.
func (m *Machine) disturbed(p *process, effects effects) bool {
	switch in := &m.program.code[p.pc]; in.op {
	case opPrint:
		return effects&prints != 0
	case opGive:
		return m.reached(p.stack[p.base+in.c].ref.(*place))&gives != 0
	}
	first, second := m.awaited(p)
	return m.contested(first) || second != nil && m.contested(second)
}

// contested reports whether the latest reach may take a channel's first value or, by giving
// it one, open up the other side of a choose.
func (m *Machine) contested(c *place) bool {
	if c.len() == 0 {
		return m.reached(c)&gives != 0
	}
	return m.reached(c)&takes != 0
}

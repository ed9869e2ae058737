package machine

import (
	"math/bits"
	"slices"
)

// private reports whether p's next move commutes with anything that anyone may do.
// Only an actor reads its own mailbox, and later messages do not change which one it picks.
func (m *Machine) private(p *process) bool {
	if p.status == computing {
		return true
	}
	switch in := &m.program.code[p.pc]; in.op {
	case opSpawn, opAccept:
		return true
	case opReceive, opWait, opWatch, opSleep:
		return m.enabled(p)
	case opSend:
		if m.program.request(p.pc) == awaits {
			return !m.watchesWithAnother(p)
		}
		return p.stack[p.base+in.c].ref.(*place).owner == nil || p.stack[p.base+in.b].isUnit() && !m.program.has[opPeekUntil]
	case opGive:
		c, given := m.gift(p)
		return c != nil && given.isUnit() && m.program.usages&(closes|polls) == 0
	}
	return false
}

// Forced returns moves that can all be made now, one after another, without losing any final state.
// It returns none where the run has ended or schedules part. The list is valid until the next call.
func (m *Machine) Forced() []Move {
	m.forced = m.forced[:0]
	if p := m.ready.front(); p != nil && len(m.ready) > candidates && m.private(p) {
		m.forced = append(m.forced, Move{process: p})
		return m.forced
	}
	if m.forcePrivate(); len(m.forced) > 0 {
		return m.forced
	}
	movers := m.movers()
	if m.program.has[opDeadline] { // time may have passed
		m.forcePrivate()
	}
	if len(m.forced) > 0 {
		return m.forced
	}
	var contended uint64
	var alone, meeting uint64 // the movers that have one move, and that no other's next is known to disturb
	for i, p := range movers[:min(len(movers), candidates)] {
		if contended&(1<<i) != 0 {
			continue
		}
		if rival := m.nextRival(p, movers, 0); rival >= 0 {
			contended |= 1 << rival
			continue
		}
		if m.spareMoves = m.addMoves(m.spareMoves[:0], p); len(m.spareMoves) == 1 && m.spareMoves[0].taker == nil {
			alone |= 1 << i
		} else if len(m.spareMoves) == 1 {
			meeting |= 1 << i
		}
	}
	if meeting != 0 {
		m.forceMeetings(movers, meeting)
	}
	for set := m.undisturbed(movers, alone); set != 0; set &= set - 1 {
		m.forced = m.addMoves(m.forced, movers[bits.TrailingZeros64(set)])
	}
	return m.forced
}

func (m *Machine) forcePrivate() {
	m.spend(len(m.ready) / 4)
	for _, e := range m.ready {
		if !e.stale() && m.private(e.process) {
			m.forced = append(m.forced, Move{process: e.process})
		}
	}
}

// undisturbed returns those of some movers whose next move no other may disturb.
func (m *Machine) undisturbed(movers []*process, set uint64) uint64 {
	if set == 0 || len(movers) == 1 {
		return set
	}
	m.others = m.others[:0]
	for i, q := range movers {
		if i >= candidates || set&(1<<i) == 0 {
			m.others = append(m.others, q)
		}
	}
	left := set &^ m.victims(movers, set, m.others...)
	for ; set != 0; set &= set - 1 {
		left &^= m.victims(movers, left&^(set&-set), movers[bits.TrailingZeros64(set)])
	}
	return left
}

// forceMeetings adds the one move of each of some givers. Two that can meet disturb each other,
// so the meeting is forced if nobody else disturbs either.
func (m *Machine) forceMeetings(movers []*process, givers uint64) {
	for ; givers != 0; givers &= givers - 1 {
		i := bits.TrailingZeros64(givers)
		move := m.addMoves(m.spareMoves[:0], movers[i])[0]
		j := slices.Index(movers[:min(len(movers), candidates)], move.taker)
		if j < 0 || len(m.options(move.taker, false)) != 1 {
			continue
		}
		m.others = slices.DeleteFunc(append(m.others[:0], movers...), func(q *process) bool { return q == move.process || q == move.taker })
		if m.victims(movers, 1<<i|1<<j, m.others...) == 0 {
			m.forced = append(m.forced, move)
		}
	}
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
	if len(movers) < 2 || m.allRivals(movers) {
		return moves
	}
	conflicts := make([]uint64, len(movers))
	for i, q := range movers {
		conflicts[i] = m.victims(movers, firstFew(len(movers))&^(1<<i), q)
	}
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

func firstFew(movers int) uint64 { return 1<<min(movers, candidates) - 1 }

// allRivals reports whether the movers' next moves are enough to tie them all together.
func (m *Machine) allRivals(movers []*process) bool {
	tied := uint64(1)
	for done := uint64(0); done != tied && tied != firstFew(len(movers)); {
		i := bits.TrailingZeros64(tied &^ done)
		for j := m.nextRival(movers[i], movers, tied); j >= 0; j = m.nextRival(movers[i], movers, tied) {
			tied |= 1 << j
		}
		done |= 1 << i
	}
	return tied == firstFew(len(movers))
}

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

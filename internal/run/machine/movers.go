package machine

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
)

// Do makes a move, and then the silent steps of its processes.
func (m *Machine) Do(move Move) {
	p := move.process
	m.movingAt = -1
	p.unlist()
	switch {
	case move.taker != nil:
		move.taker.unlist()
		m.meet(move)
		m.settle(move.taker)
	case p.status != computing:
		m.decide(p, move.side)
	}
	m.settle(p)
}

// movers returns the processes that can go on, and parks the rest. If none can, it lets time pass.
// The list is valid until the next move.
func (m *Machine) movers() []*process {
	if m.movingAt == m.stamps {
		return m.moving
	}
	movers := m.moving[:0]
	for len(m.ready) > 0 || len(movers) == 0 && m.passTime() {
		m.spend(len(m.ready))
		m.spareLine, m.ready = m.ready, m.spareLine[:0]
		for _, e := range m.spareLine {
			if !e.stale() && m.canGoOn(e.process) {
				movers = append(movers, e.process)
			}
		}
		clear(m.spareLine)
	}
	if m.program.Bounded {
		movers = m.withPartners(movers)
	}
	slices.SortFunc(movers, func(p, q *process) int { return cmp.Compare(p.stamp, q.stamp) })
	for _, p := range movers {
		m.ready = append(m.ready, entry{p, p.stamp, p.ticket}) // what is sorted is a heap
	}
	m.moving, m.movingAt = movers, m.stamps
	return movers
}

// canGoOn takes p out of the ready line. It parks p, or else wakes all who could take its turn.
func (m *Machine) canGoOn(p *process) bool {
	p.ticket++
	switch {
	case p.status == computing:
	case !m.enabled(p):
		m.park(p)
		return false
	case p.offering():
		m.listForMeetings(p)
		for _, o := range m.offers(p, new(fewOffers)) {
			for m.call(o.channel, o.role) {
			}
		}
	}
	return true
}

// withPartners adds the parked processes that some movers can meet. Two parked ones never can.
func (m *Machine) withPartners(movers []*process) []*process {
	for _, p := range movers {
		if p.status == computing {
			continue
		}
		for _, o := range m.offers(p, new(fewOffers)) {
			for q := range o.opposite().all {
				m.spend(1)
				if q.parked {
					q.parked, movers = false, append(movers, q)
				}
			}
		}
	}
	return movers
}

// addMoves lists a meeting under its giver.
func (m *Machine) addMoves(moves []Move, p *process) []Move {
	if p.status == computing {
		return append(moves, Move{process: p})
	}
	moves = m.alone(moves, p, false)
	for _, o := range m.offers(p, new(fewOffers)) {
		if o.role != code.Giver {
			continue
		}
		first := len(moves)
		for q := range o.opposite().all {
			// A process is listed once for each of its arms.
			m.spend(1)
			if !slices.ContainsFunc(moves[first:], func(move Move) bool { return move.taker == q }) {
				moves = m.meetings(moves, p, o, q)
			}
		}
	}
	return moves
}

package machine

import (
	"math/rand/v2"
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// A Move is one way for the current state to go on: a move of a process, a meeting of a giver
// and a taker, or a time slice of a process's silent steps.
type Move struct {
	process, taker  *process
	side, takerSide schedule.Side
}

func (move Move) named() schedule.Move {
	named := schedule.Move{Process: move.process.number, Side: move.side}
	if move.taker != nil {
		named.Meets = true
		named.Taker = move.taker.number
		named.TakerSide = move.takerSide
	}
	return named
}

// sideOf returns the side of one of the processes in a move.
func (move Move) sideOf(p *process) schedule.Side {
	if p == move.taker {
		return move.takerSide
	}
	return move.side
}

// enabled reports whether a poised process can make a move.
func (m *Machine) enabled(p *process) bool { return p.op >= code.OpSpawn || m.satisfied(p) }

func (m *Machine) satisfied(p *process) bool {
	switch p.op {
	case code.OpReceive:
		return p.mailbox.len() > 0
	case code.OpPeek:
		return false
	case code.OpClose:
		return true
	case code.OpWait:
		return m.target(p).fate == finished
	case code.OpWatch:
		return m.target(p).fate >= finished
	case code.OpTake, code.OpGive:
		if c, as := m.sole(p); !c.meets() {
			return c.ready(as)
		}
	}
	return m.hasWayOn(p)
}

func (m *Machine) hasWayOn(p *process) bool {
	for _, o := range m.offers(p, new(fewOffers)) {
		if o.channel.ready(o.role) || m.partner(p, o) != nil {
			return true
		}
	}
	return m.due(p)
}

// sole returns the one offer of a take or a give.
func (m *Machine) sole(p *process) (*place, code.Role) {
	in := &m.program.Instructions[p.pc]
	if in.Op == code.OpGive {
		return p.stack[p.base+in.C].outgoing(), code.Giver
	}
	return p.stack[p.base+in.B].incoming(), code.Taker
}

// target returns the place that a wait, a watch or a close is about.
func (m *Machine) target(p *process) *place {
	return p.stack[p.base+m.program.Instructions[p.pc].B].ref.(*place)
}

// hasFallback reports whether a poised process has an "after" or an "else".
func (m *Machine) hasFallback(p *process) bool {
	_, timed := m.timer(p)
	return timed && p.op != code.OpSleep || m.hasElse(p)
}

// alone adds the moves that a poised process can make without a partner. If early is set, every deadline counts as due.
func (m *Machine) alone(moves []Move, p *process, early bool) []Move {
	if !p.offering() && p.op != code.OpPeekUntil {
		if m.enabled(p) || early && p.op == code.OpSleep {
			moves = append(moves, Move{process: p})
		}
		return moves
	}
	before := len(moves)
	for _, o := range m.offers(p, new(fewOffers)) {
		if o.channel.ready(o.role) {
			moves = append(moves, Move{process: p, side: o.side})
		}
	}
	if len(moves) == before && m.hasFallback(p) && (early || m.due(p)) {
		moves = append(moves, Move{process: p, side: schedule.Timeout})
	}
	return moves
}

// meetings adds the ways in which q can meet an offer of p.
func (m *Machine) meetings(moves []Move, p *process, o offer, q *process) []Move {
	if !o.channel.meets() || !m.mayMeet(p, q) {
		return moves
	}
	for _, other := range m.offers(q, new(fewOffers)) {
		switch {
		case other.channel != o.channel:
		case o.role == code.Giver && other.role == code.Taker:
			moves = append(moves, Move{process: p, side: o.side, taker: q, takerSide: other.side})
		case o.role == code.Taker && other.role == code.Giver:
			moves = append(moves, Move{process: q, side: other.side, taker: p, takerSide: o.side})
		}
	}
	return moves
}

// options returns the moves of a poised process, with one partner for each offer. They are valid until the next call.
func (m *Machine) options(p *process, early bool) []Move {
	moves := m.alone(m.spareMoves[:0], p, early)
	for _, o := range m.offers(p, new(fewOffers)) {
		if q := m.partner(p, o); q != nil {
			moves = m.meetings(moves, p, o, q)
		}
	}
	m.spareMoves = moves
	return moves
}

// pick decides among some moves of p, so that it neglects none. The paper's choose alternates.
// A choice draws lots, since taking turns would fall into step with a loop that has several choices.
func (m *Machine) pick(p *process, moves []Move) Move {
	if p.op == code.OpChoose {
		preferRight, wanted := p.tookLeft, schedule.Left
		if m.random != nil {
			preferRight = m.random.IntN(2) == 0
		}
		if preferRight {
			wanted = schedule.Right
		}
		return moves[max(0, slices.IndexFunc(moves, func(move Move) bool { return move.sideOf(p) == wanted }))]
	}
	if moves[0].side == schedule.Timeout && len(moves) > 1 && (m.random == nil || !m.due(p)) {
		moves = moves[1:] // a partner is waiting
	}
	switch {
	case len(moves) == 1:
		return moves[0]
	case m.random != nil:
		return moves[m.random.IntN(len(moves))]
	case m.lots == nil:
		m.lots = rand.New(rand.NewPCG(0, 0))
	}
	return moves[m.lots.IntN(len(moves))]
}

// moveFairly makes a move of an enabled process that is having its turn.
func (m *Machine) moveFairly(p *process) {
	move := m.pick(p, m.options(p, false))
	if move.taker == nil {
		m.decide(p, move.side)
		return
	}
	partner := move.taker
	if partner == p {
		partner = move.process
	}
	partner.unlist()
	m.meet(move)
	m.settle(partner)
}

package machine

import (
	"math/bits"
	"slices"
)

// Do makes a move, and then the silent steps of its processes.
func (m *Machine) Do(move Move) {
	p := move.process
	switch p.unlist(); {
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
func (m *Machine) movers() []*process {
	var movers []*process
	for p := m.ready.pop(); p != nil || len(movers) == 0 && m.passTime(); p = m.ready.pop() {
		m.spend(1)
		switch {
		case p == nil:
		case p.status == computing:
			movers = append(movers, p)
		case !m.enabled(p):
			m.park(p)
		default:
			movers = append(movers, p)
			m.listForMeetings(p)
			for _, o := range m.offers(p, new(fewOffers)) {
				for m.call(o.channel, o.role) {
				}
			}
		}
	}
	if m.program.bounded {
		movers = m.withPartners(movers)
	}
	for _, p := range movers {
		m.ready.push(p)
	}
	return movers
}

// withPartners adds the parked processes that some movers can meet. Two parked ones never can.
func (m *Machine) withPartners(movers []*process) []*process {
	for _, p := range movers {
		if p.status == computing {
			continue
		}
		for _, o := range m.offers(p, new(fewOffers)) {
			for q := range o.opposite().all {
				if m.spend(1); q.parked {
					q.parked, movers = false, append(movers, q)
				}
			}
		}
	}
	return movers
}

// Moves returns every way to go on. Equal states that were just loaded list them in the same order.
func (m *Machine) Moves() []Move { return m.movesOf(m.movers()) }

// movesOf lists a meeting under its giver.
func (m *Machine) movesOf(movers []*process) []Move {
	moves := make([]Move, 0, len(movers))
	for _, p := range movers {
		moves = m.addMoves(moves, p)
	}
	for i := range moves {
		moves[i].Index = i
	}
	return moves
}

func (m *Machine) addMoves(moves []Move, p *process) []Move {
	if p.status == computing {
		return append(moves, Move{process: p})
	}
	moves = m.alone(moves, p, false)
	for _, o := range m.offers(p, new(fewOffers)) {
		if o.role != giver {
			continue
		}
		first := len(moves)
		for q := range o.opposite().all {
			// A process is listed once for each of its arms.
			if m.spend(1); !slices.ContainsFunc(moves[first:], func(move Move) bool { return move.taker == q }) {
				moves = m.meetings(moves, p, o, q)
			}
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
	case opReceive, opWait, opWatch, opSleep:
		return m.enabled(p)
	case opSend:
		return p.stack[p.base+in.c].ref.(*place).owner == nil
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
	var forced []Move
	for _, p := range movers {
		if m.private(p) {
			forced = append(forced, Move{process: p})
		}
	}
	if len(forced) > 0 {
		return forced
	}
	conflicts := m.conflicts(movers)
	var once, twice uint64 // the movers that so many others may disturb
	for _, victims := range conflicts {
		once, twice = once|victims, twice|once&victims
	}
	movers = movers[:min(len(movers), candidates)]
	for i, p := range movers {
		if twice&(1<<i) != 0 || once&(1<<i) != 0 && !m.program.bounded {
			continue
		}
		if m.spareMoves = m.addMoves(m.spareMoves[:0], p); len(m.spareMoves) != 1 {
			continue
		}
		// Two that can meet disturb each other, so the meeting is forced if nobody else disturbs either.
		move := m.spareMoves[0]
		j := slices.Index(movers, move.taker)
		if once&(1<<i) == 0 || j >= 0 && twice&(1<<j) == 0 && len(m.options(move.taker, false)) == 1 {
			forced = append(forced, move)
		}
	}
	return forced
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
func (m *Machine) disturbed(p *process, effects effects) bool {
	switch in := &m.program.code[p.pc]; in.op {
	case opPrint:
		return effects&prints != 0
	case opSend:
		return m.reached(p.stack[p.base+in.c].ref.(*place))&(gives|expires) != 0
	case opPeekUntil:
		return m.reached(p.mailbox)&gives != 0
	case opClose:
		return !m.target(p).closed && m.reached(m.target(p))&(gives|closes|polls) != 0
	}
	return slices.ContainsFunc(m.offers(p, new(fewOffers)), func(o offer) bool { return m.reached(o.channel)&o.rivals() != 0 })
}

// rivals returns the uses of a channel that may make an offer ready, or that do not commute with it if it is.
// A give and a take do commute whenever both are possible, unless someone polls and so sees which came first.
// On a channel with no room no offer is ready by itself, and its partners are among its rivals.
func (o offer) rivals() usage {
	c := o.channel
	switch ready := c.ready(o.role); {
	case o.role == taker && ready:
		return takes | polls
	case c.closed && (ready || o.role == taker):
		return 0 // and so it stays
	case o.role == taker:
		return gives
	case o.role == giver && ready:
		return gives | closes | polls
	case o.role == giver:
		return takes | closes
	case c.closed:
		return takes
	}
	return closes
}

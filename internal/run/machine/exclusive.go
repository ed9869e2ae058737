package machine

import "github.com/metaphor/metaphor/internal/run/code"

// A resumed machine knows from its snapshot which places have only one process that may give to them, or take from them.
// Such a move conflicts with no other. That holds until a process is started, or hands on something that can use a place.

// users counts the processes that may give to a place, and those that may take from it.
type users struct{ givers, takers int }

// add counts a holder as many if it may pass the reference on, or if it can see in what order others use the place.
func (u *users) add(usage code.Usage, inMessage bool) {
	const both, many = code.MayGive | code.MayTake, 2
	switch {
	case inMessage || usage&both == both || usage&(code.MayClose|code.MayPoll|code.MayExpire) != 0:
		u.givers += many
		u.takers += many
	case usage&code.MayGive != 0:
		u.givers++
	case usage&code.MayTake != 0:
		u.takers++
	}
}

func (r *resumption) findSoleUsers(from *Snapshot) {
	all := make([]users, len(r.places))
	for _, p := range from.Processes {
		for slot, at := range p.Places {
			all[at].add(p.Shape.Uses[slot], false)
		}
	}
	for _, frozen := range from.Places {
		for _, message := range frozen.Messages {
			for slot, at := range message.Places {
				all[at].add(message.Uses[slot], true)
			}
		}
	}
	for i, at := range r.places {
		at.soleGiver = all[i].givers == 1
		at.soleTaker = all[i].takers == 1
	}
	r.knowsSoleUsers = true
}

// isSoleUser reports whether a poised process can go on without a partner, at a place that no other may use in the same way.
func (m *Machine) isSoleUser(p *process) bool {
	if !m.knowsSoleUsers {
		return false
	}
	switch p.op {
	case code.OpSend:
		return p.stack[p.base+m.program.Instructions[p.pc].C].ref.(*place).soleGiver
	case code.OpGive:
		c, as := m.sole(p)
		return c.soleGiver && !c.meets() && c.ready(as)
	case code.OpTake:
		c, as := m.sole(p)
		return c.soleTaker && c.ready(as)
	}
	return false
}

// meetAsSoleUsers makes one meeting of a channel's only giver and its only taker, if neither has anything else to do.
func (m *Machine) meetAsSoleUsers(movers []*process) bool {
	for _, p := range movers {
		if !m.knowsSoleUsers || p.status != poised || p.op != code.OpGive {
			continue
		}
		if c, _ := m.sole(p); !c.meets() || !c.soleGiver || !c.soleTaker {
			continue
		}
		m.spareMoves = m.addMoves(m.spareMoves[:0], p)
		if len(m.spareMoves) == 1 && m.spareMoves[0].taker.op == code.OpTake {
			m.force(m.spareMoves[0])
			return true
		}
	}
	return false
}

// mayHandOn reports whether p's next move may let another process use a place whose sole user p was. A bare reference
// that is sent has counted as used by many from the start, but one in a closure or an end of a session has not.
func (m *Machine) mayHandOn(p *process) bool {
	if p.status != poised {
		return false
	}
	switch p.op {
	case code.OpGive, code.OpSend:
		const mostCells = 32
		left := mostCells
		return mayHoldUser(p.stack[p.base+m.program.Instructions[p.pc].B], &left)
	case code.OpChoice:
		for _, o := range m.offers(p, new(fewOffers)) {
			if o.role == code.Giver {
				return true
			}
		}
	case code.OpSpawn, code.OpWait, code.OpWatch:
		return true
	}
	return false
}

// mayHoldUser assumes the worst of a value that has more cells than are left.
func mayHoldUser(v value, left *int) bool {
	c, isCell := v.ref.(*cell)
	if !isCell || c.isGround() {
		return false
	}
	*left--
	return *left < 0 || v.isFunction() || v.n == code.TagEnd || mayHoldUser(c.head, left) || mayHoldUser(c.tail, left)
}

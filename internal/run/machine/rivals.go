package machine

import (
	"math/bits"
	"slices"
)

// victims returns those of a set of movers whose next move some others may disturb,
// themselves or through those that they start or wake.
func (m *Machine) victims(movers []*process, set uint64, others ...*process) (disturbed uint64) {
	if set == 0 || len(others) == 0 {
		return 0
	}
	effects := m.reachBeyond(others...)
	m.spend(bits.OnesCount64(set))
	for ; set != 0; set &= set - 1 {
		if m.disturbed(movers[bits.TrailingZeros64(set)], effects) {
			disturbed |= set & -set
		}
	}
	return disturbed
}

// disturbed reports whether the latest reach has a move that does not commute with p's next.
func (m *Machine) disturbed(p *process, effects effects) bool {
	if c, given := m.gift(p); c != nil {
		use := m.reached(c)
		if use&(closes|polls|expires) != 0 || given.isUnit() {
			return use&(closes|polls|expires) != 0
		}
		return use&gives != 0 || use&givesNow != 0 && slices.ContainsFunc(m.reacher.givers, func(q *process) bool { return m.contends(q, c, given) })
	}
	switch p.op {
	case opSend:
		use, request := m.reached(p.stack[p.base+m.program.code[p.pc].c].outgoing()), m.program.request(p.pc)
		return use&request != 0 || use&givesNow != 0 && request&gives != 0
	case opPrint:
		return effects&prints != 0
	case opPeekUntil:
		return m.reached(p.mailbox)&(gives|givesNow) != 0
	case opClose:
		return !m.target(p).closed && m.reached(m.target(p))&(gives|givesNow|closes|polls) != 0
	}
	for _, o := range m.offers(p, new(fewOffers)) {
		if use := m.reached(o.channel); use&o.rivals() != 0 || use&givesNow != 0 && o.rivals()&gives != 0 {
			return true
		}
	}
	return false
}

// gift returns the place and the value of p's next move, if that is a send or a give that can neither wait nor fault.
func (m *Machine) gift(p *process) (*place, value) {
	if p.status != poised || p.op != opSend && p.op != opGive || m.program.request(p.pc)&^gives != 0 {
		return nil, value{}
	}
	in, r := &m.program.code[p.pc], p.stack[p.base:]
	if c := r[in.c].outgoing(); c.bound == 0 && !c.closed {
		return c, r[in.b]
	}
	return nil, value{}
}

// nextRival returns the first of the candidates, outside a set, whose very next move plainly disturbs p's; or -1.
func (m *Machine) nextRival(p *process, movers []*process, known uint64) int {
	m.work += len(movers) / 8
	c, given := m.gift(p)
	if c == nil && p.status == poised && p.op == opTake {
		c, _ = m.sole(p)
	}
	for set := firstFew(len(movers)) &^ known; set != 0 && c != nil; set &= set - 1 {
		i := bits.TrailingZeros64(set)
		if q := movers[i]; q == p || q.status != poised || q.op != p.op {
			continue
		} else if q.op != opTake && m.contends(q, c, given) {
			return i
		} else if q.op == opTake {
			if d, _ := m.sole(q); d == c {
				return i
			}
		}
	}
	return -1
}

// contends reports whether q is about to give another value to c. Equal values commute.
func (m *Machine) contends(q *process, c *place, given value) bool {
	d, other := m.gift(q)
	return d == c && !looksEqual(given, other)
}

func (v value) isUnit() bool { return v.n == tagUnit && v.ref == atom{} }

// looksEqual reports whether two values are small, and equal. It must not depend on which parts
// they share, or a search would find other moves when it walks a path again.
func looksEqual(x, y value) bool {
	room := 16
	return equalWithin(x, y, &room)
}

func equalWithin(x, y value, room *int) bool {
	if *room--; *room < 0 || x.n != y.n {
		return false
	}
	switch c := x.ref.(type) {
	case *cell:
		d, ok := y.ref.(*cell)
		return ok && equalWithin(c.head, d.head, room) && equalWithin(c.tail, d.tail, room)
	case *text:
		d, ok := y.ref.(*text)
		return ok && c.length < shortText && c.length == d.length && c.flat == d.flat
	}
	return x.ref == y.ref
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

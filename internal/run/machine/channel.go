package machine

import (
	"math"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// waiters has a line for each role. Most places only ever have takers.
type waiters struct {
	takers  line
	others  *[2]line
	holders []hold // those that others may be waiting for
}

// line returns the processes that wait in a role, or nil if none ever has.
func (c *place) line(as code.Role) *line {
	switch {
	case c.waiters == nil:
		return nil
	case as == code.Taker:
		return &c.waiters.takers
	case c.waiters.others == nil:
		return nil
	}
	return &c.waiters.others[as-code.Giver]
}

func (c *place) enlist(p *process, as code.Role) {
	if c.waiters == nil {
		c.waiters = new(waiters)
	}
	if as != code.Taker && c.waiters.others == nil {
		c.waiters.others = new([2]line)
	}
	c.line(as).push(p)
}

// setCapacity bounds a channel. No memory holds as many values as it cuts a larger capacity down to.
func (c *place) setCapacity(n int64) { c.bound = int32(min(n, math.MaxInt32-1)) + 1 }

// meets reports whether values cross the channel only when a giver meets a taker.
func (c *place) meets() bool { return c.bound == 1 && !c.closed }

// ready reports whether a process in some role can go on without a partner.
func (c *place) ready(as code.Role) bool {
	switch as {
	case code.Taker:
		return c.len() > 0
	case code.Giver:
		return c.bound == 0 || c.closed || c.len() < int(c.bound)-1
	}
	return c.closed && c.len() == 0
}

// An offer is one thing that a poised process is willing to do with a channel.
// A take or a give makes one offer, the paper's choose two, and "choose { }" any number.
type offer struct {
	channel *place
	role    code.Role
	side    schedule.Side
	given   int32 // the register of a giver's value
}

// fewOffers is room for most processes' offers, so that listing them allocates nothing.
type fewOffers [4]offer

func (m *Machine) offers(p *process, room *fewOffers) []offer {
	in := &m.program.Instructions[p.pc]
	r := p.stack[p.base:]
	offers := room[:0]
	switch in.Op {
	case code.OpTake:
		return append(offers, offer{channel: r[in.B].incoming()})
	case code.OpGive:
		return append(offers, offer{channel: r[in.C].outgoing(), role: code.Giver, given: in.B})
	case code.OpChoose:
		return append(offers, offer{channel: r[in.B].ref.(*place), side: schedule.Left},
			offer{channel: r[in.C].ref.(*place), side: schedule.Right})
	case code.OpChoice:
		arms := m.program.Choices[in.C].Arms
		m.spend(len(arms) / len(room))
		for _, a := range arms {
			offers = append(offers, offer{r[in.B+a.Channel].ref.(*place), a.Role, a.Side, in.B + a.Channel - 1})
		}
	}
	return offers
}

// hasElse reports whether a poised process is at a choice that will not wait.
func (m *Machine) hasElse(p *process) bool {
	return p.op == code.OpChoice && m.program.Choices[m.program.Instructions[p.pc].C].Fallback == syntax.Else
}

func (m *Machine) mayMeet(p, q *process) bool { return p != q && (!m.hasElse(p) || !m.hasElse(q)) }

// opposite returns the line in which the partners for an offer stand, or nil.
// Every poised process is listed on the channels where it could meet, unless it is having its turn.
func (o offer) opposite() *line {
	if !o.channel.meets() || o.role == code.Closer {
		return nil
	}
	return o.channel.line(code.Giver - o.role)
}

// partner returns a process that can meet an offer of p, the one that has waited longest if it can, or nil.
func (m *Machine) partner(p *process, o offer) *process {
	l := o.opposite()
	if l == nil || l.front() == nil {
		return nil
	}
	for q := range l.all {
		m.spend(1)
		if m.mayMeet(p, q) {
			return q
		}
	}
	return nil
}

// listForMeetings lets others find a process that is not parked.
func (m *Machine) listForMeetings(p *process) {
	if p.status != poised {
		return
	}
	for _, o := range m.offers(p, new(fewOffers)) {
		if o.channel.meets() && o.role != code.Closer {
			o.channel.enlist(p, o.role)
		}
	}
}

// call wakes one process in a role if the channel is ready for it. That one calls the next when
// it moves, so a move costs the same however many wait.
func (m *Machine) call(c *place, as code.Role) bool {
	return c.waiters != nil && c.ready(as) && m.wakeOldest(c, as)
}

// callNext is for a channel that has changed, or that a process has stopped waiting on.
func (m *Machine) callNext(c *place) {
	if c.len() > 0 {
		m.wakeOldest(c, code.Taker)
	}
	if c.bound > 0 || c.closed {
		m.call(c, code.Giver)
		m.call(c, code.Closer)
	}
}

// exchange makes p's offer with some side, which is ready without a partner.
func (m *Machine) exchange(p *process, side schedule.Side) {
	offers := m.offers(p, new(fewOffers))
	o := withSide(offers, side)
	c, pc := o.channel, p.pc
	switch {
	case o.role == code.Taker:
		taken := c.messages()[0]
		m.proceed(p, side, taken)
		c.remove(0)
		m.note(Received, p, c, taken, pc)
	case o.role == code.Closer:
		m.proceed(p, side, unit)
		m.note(SawClosed, p, c, unit, pc)
	case c.closed:
		m.fault(p, pc, schedule.GiveToClosed)
	default:
		given := p.stack[p.base+o.given]
		m.enqueue(c, given)
		if c.bound > 0 {
			c.noteGiver(p, pc)
		}
		m.proceed(p, side, unit)
		m.note(Sent, p, c, given, pc)
	}
	for _, o := range offers {
		m.callNext(o.channel)
	}
}

func withSide(offers []offer, side schedule.Side) offer {
	for _, o := range offers {
		if o.side == side {
			return o
		}
	}
	panic("machine: no offer has the side of a move")
}

// meet hands a value from a giver to a taker. Neither stands in any line.
func (m *Machine) meet(move Move) {
	p, q := move.process, move.taker
	gives, takes := m.offers(p, new(fewOffers)), m.offers(q, new(fewOffers))
	o := withSide(gives, move.side)
	given := p.stack[p.base+o.given]
	if m.recorder != nil {
		m.recorder.meeting(p, q, o.channel, given)
	}
	m.proceed(q, move.takerSide, given)
	m.proceed(p, move.side, unit)
	for _, offers := range [...][]offer{gives, takes} {
		for _, o := range offers {
			m.callNext(o.channel)
		}
	}
	m.count(move)
	m.stamp(q)
}

// proceed takes p past its offers, with what the one on some side gave.
func (m *Machine) proceed(p *process, side schedule.Side, result value) {
	in := &m.program.Instructions[p.pc]
	switch in.Op {
	case code.OpChoose:
		tag := int64(code.TagInr)
		p.tookLeft = side == schedule.Left
		if p.tookLeft {
			tag = code.TagInl
		}
		result = m.newCell(tag, result, value{})
	case code.OpChoice:
		if side == schedule.Timeout {
			p.pc += m.program.Choices[in.C].FallbackArm
		} else {
			p.pc += int32(side.Arm())
		}
	}
	p.stack[p.base+in.A] = result
	p.pc, p.status = p.pc+1, computing
}

func (m *Machine) close(p *process, c *place) {
	if c.closed {
		m.fault(p, p.pc, schedule.CloseOfClosed)
		return
	}
	c.closed = true
	m.note(Closed, p, c, unit, p.pc)
	m.proceed(p, schedule.Either, unit)
	m.callNext(c)
}

package machine

import "github.com/metaphor/metaphor/internal/run/code"

// A fault is caught only when the user's code is given it. The library watches actors on the user's behalf, and sends
// on what it learns. So its watch catches nothing, and its next message goes in a notice: a cell with the tag TagNotice,
// whose head is the message and whose tail is the crashed actor. Taking the notice out of a mailbox catches the fault.

// ending returns what p's watch learns of an actor that has ended.
func (m *Machine) ending(p *process, c *place) value {
	if c.fate == finished {
		return m.newCell(m.program.Returned, c.queue[0], value{})
	}
	if m.watchesForOthers(p) {
		m.relaying[p] = c
	} else {
		m.catch(c)
	}
	return c.queue[0]
}

// watchesForOthers reports whether p is at a watch in the library, whose result does not go straight to a function of the user's.
func (m *Machine) watchesForOthers(p *process) bool {
	if !m.program.FunctionAt(p.pc).InLibrary {
		return false
	}
	next := &m.program.Instructions[p.pc+1]
	if next.Op == code.OpCopy { // to where an argument goes
		next = &m.program.Instructions[p.pc+2]
	}
	if next.Op != code.OpApply && next.Op != code.OpTailApply {
		return true
	}
	callee := m.program.Functions[^p.stack[p.base+next.A+2].n]
	return callee.InLibrary || callee.Wrapper
}

func (m *Machine) catch(crashed *place) {
	delete(m.unwatched, crashed)
	m.lastCaught = crashed
}

// withNotice returns a message as p sends it.
func (m *Machine) withNotice(p *process, message value) value {
	crashed := m.relaying[p]
	if crashed == nil {
		return message
	}
	return value{code.TagNotice, &cell{head: message, tail: value{ref: crashed}}}
}

func (v value) isNotice() bool { return v.n == code.TagNotice && v.ref != nil }

func withoutNotice(message value) value {
	if message.isNotice() {
		return message.ref.(*cell).head
	}
	return message
}

// open returns a message that has been taken from a mailbox as its actor gets it.
func (m *Machine) open(message value) value {
	if !message.isNotice() {
		return message
	}
	notice := message.ref.(*cell)
	m.catch(notice.tail.ref.(*place))
	return notice.head
}

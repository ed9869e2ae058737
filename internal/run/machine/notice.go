package machine

// A fault is caught only when the user's code is given it. The library watches actors on the user's behalf, and sends
// on what it learns. So its watch catches nothing, and its next message goes in a notice: a cell with the tag tagNotice,
// whose head is the message and whose tail is the crashed actor. Taking the notice out of a mailbox catches the fault.

// ending returns what p's watch learns of an actor that has ended.
func (m *Machine) ending(p *process, c *place) value {
	if c.fate == finished {
		return m.newCell(m.program.returned, c.queue[0], value{})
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
	if !m.program.functionAt(p.pc).inLibrary {
		return false
	}
	next := &m.program.code[p.pc+1]
	if next.op == opCopy { // to where an argument goes
		next = &m.program.code[p.pc+2]
	}
	if next.op != opApply && next.op != opTailApply {
		return true
	}
	callee := m.program.functions[^p.stack[p.base+next.a+2].n]
	return callee.inLibrary || callee.wrapper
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
	return value{tagNotice, &cell{head: message, tail: value{ref: crashed}}}
}

func (v value) isNotice() bool { return v.n == tagNotice && v.ref != nil }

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

package machine

import "github.com/metaphor/metaphor/internal/run/code"

// A process is a thread of λch or an actor of λact.
type process struct {
	stack    []value
	mailbox  *place         // nil in λch
	origin   *code.Function // its body
	number   int            // as in a schedule
	stamp    int64          // when it last moved; the earliest goes next
	pc, base int32
	ticket   uint32 // changes whenever it leaves the lines that it stood in
	seen     uint32 // the last traversal to come by
	slot     int32  // in Machine.processes
	status   status
	op       code.Opcode // at pc, while it is poised
	parked   bool        // found unable to move, and not woken since
	tookLeft bool
	crashed  bool
}

type status uint8

const (
	computing status = iota // it has silent steps to do
	poised                  // at a move, or at the end of its mailbox in a selective receive
	ended
)

// A place is a channel's buffer, or an actor's mailbox. It outlives its actor only
// while something refers to it.
type place struct {
	queue   []value  // from first on; or, once the actor has ended, its result or its Failed alone
	waiters *waiters // on the channel, or for the actor to end
	owner   *process // nil for a channel, and once the actor has ended
	creator int32    // with depth, the frame that may still name it
	first   int32
	name    int32 // one more than an index into the program's strings, or 0
	depth   int32
	body    int32  // the function that its actor has started with
	bound   int32  // one more than the capacity, or 0
	seen    uint32 // the last traversal to come by
	number  int32  // its slot in the key that is being written
	slot    int32  // and in the shape that a catalog is working on
	fate    fate
	closed  bool
	thawed  bool // a catalog has made it to stand for a slot

	soleGiver, soleTaker bool // one process alone may do that, while the machine knows its sole users
}

// A fate is what has become of an actor, as far as a wait or a watch cares.
type fate uint8

const (
	undecided fate = iota
	finished
	crashed
)

// isLibrarys reports whether a mailbox is that of an actor which the library has started.
func (m *Machine) isLibrarys(c *place) bool { return m.program.Functions[c.body].InLibrary }

// offering reports whether a poised process wants something of channels.
func (p *process) offering() bool { return code.OpTake <= p.op && p.op <= code.OpChoice }

// receiving reports whether a poised process waits on its own mailbox.
func (p *process) receiving() bool {
	return p.op == code.OpReceive || p.op == code.OpPeek || p.op == code.OpPeekUntil
}

func (p *process) awaitsActor() bool { return p.op == code.OpWait || p.op == code.OpWatch }

func (c *place) len() int          { return len(c.queue) - int(c.first) }
func (c *place) messages() []value { return c.queue[c.first:] }

// rename lets a "let" name a place that its process has made. Callers have the last word:
// `let left = lock()` says more than the `let l = newCh` in lock.
func (c *place) rename(by *process, name int32) {
	if c.creator == int32(by.number) && by.base <= c.depth {
		c.name, c.depth = name+1, by.base
	}
}

func (m *Machine) enqueue(c *place, v value) {
	if len(c.queue) == cap(c.queue) {
		if int(c.first) > c.len() {
			kept := copy(c.queue, c.messages())
			clear(c.queue[kept:])
			c.queue = c.queue[:kept]
		} else {
			room := c.len() + c.len()/2 + 1
			m.allocate(room * valueBytes)
			c.queue = append(make([]value, 0, room), c.messages()...)
		}
		c.first = 0
	}
	c.queue = append(c.queue, v)
}

// remove takes out a message, at a cost that grows only with the number before it.
func (c *place) remove(index int) value {
	messages := c.messages()
	v := messages[index]
	if index > 0 {
		copy(messages[1:], messages[:index])
	}
	messages[0] = value{}
	c.first++
	if c.len() == 0 {
		c.queue, c.first = c.queue[:0], 0
	}
	return v
}

func (m *Machine) newPlace(creator *process) *place {
	m.allocate(placeBytes)
	return &place{creator: int32(creator.number), depth: creator.base}
}

// newChannel is the paper's NewCh. It also makes the mailboxes that a program starts with.
func (m *Machine) newChannel(p *process, pc int32) *place {
	c := m.newPlace(p)
	if m.program.Actors {
		return c
	}
	if len(m.channels) < keptForReport {
		m.channels = append(m.channels, c)
	}
	if m.recorder != nil {
		m.recorder.add(Created, p, c, value{}, pc)
	}
	return c
}

// newProcess starts a body on the values that it captures, at the back of the line.
func (m *Machine) newProcess(body int32, captured []value, mailbox *place) *process {
	f := m.program.Functions[body]
	if mailbox != nil {
		mailbox.body = body
	}
	m.allocate(processBytes + int(1+f.Size)*valueBytes)
	p := &process{stack: make([]value, 1+f.Size), mailbox: mailbox, origin: f, pc: f.Entry, base: 1}
	copy(p.stack[1:], captured[:f.Captures])
	if f.Main {
		m.main = p
	} else {
		m.created++
		p.number = m.created
	}
	m.admit(p)
	return p
}

func (m *Machine) admit(p *process) {
	if p.mailbox != nil {
		p.mailbox.owner = p
	}
	p.slot = int32(len(m.processes))
	m.processes = append(m.processes, p)
	if m.numbered != nil {
		m.numbered[p.number] = p
	}
	m.stamp(p)
}

// forget drops the machine's own references to a process.
func (m *Machine) forget(p *process) {
	last := len(m.processes) - 1
	m.processes[p.slot], m.processes[last].slot = m.processes[last], p.slot
	m.processes[last] = nil
	m.processes = m.processes[:last]
	if m.numbered != nil {
		delete(m.numbered, p.number)
	}
}

func (m *Machine) end(p *process) {
	p.status, p.stack = ended, nil
	m.forget(p)
	if len(m.relaying) > 0 {
		delete(m.relaying, p)
	}
	if c := p.mailbox; c != nil {
		if m.tracking && c.len() > 0 {
			m.lose(c, c.messages()...)
		}
		c.owner = nil
		c.queue = nil
		c.first = 0
	}
}

func (m *Machine) finish(p *process, result value) {
	if m.recorder != nil {
		m.recorder.add(Finished, p, nil, result, p.origin.End-1)
	}
	m.end(p)
	m.lastResult = result
	if p == m.main {
		m.result = result
		m.finished = true
		result = unit
	}
	if c := p.mailbox; c != nil && m.program.KeepsResults() {
		c.queue, c.fate = []value{result}, finished
		for m.wakeOldest(c, code.Taker) {
		}
	}
}

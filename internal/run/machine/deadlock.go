package machine

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// A Deadlock is the processes that are blocked for good, when main cannot finish or after it has.
type Deadlock struct {
	Waiters []Waiter // by number, so main is first unless it faulted or there is none
	More    int      // how many other processes are blocked
	Unread  []Backlog
}

// A Waiter is a process that can no longer end. It never moves again, unless it is Livelocked or Runaway.
type Waiter struct {
	syntax.Span // of the primitive, in the file
	Process     string
	Number      int // of the process, as in a schedule
	Main        bool
	Op          syntax.Op     // Take, Give, Choose, Receive, Wait or Watch
	On          []Awaited     // the channels, or the actor waited for
	Arms        bool          // it is at a "choose { }"
	Calls       []syntax.Span // that led there, innermost first
	In          string        // the call of the library that it is in, if any
	Kind        Kind
	Causes      []Cause
	Idle        bool // main has returned, and this is no leak
	Passed      int  // how many messages a selective receive has found no clause for
}

// An Awaited is a channel or an actor that a process waits on.
type Awaited struct {
	Name         string    // as the waiting code writes it
	MadeAs       string    // the name that it was given, if that is another
	Op           syntax.Op // of a channel: Take, Give or Closed
	Closed, Full bool      // a channel with no room is never full
}

// A Backlog is a buffer or mailbox that is not empty.
type Backlog struct {
	syntax.Span // where the actor was started
	Name        string
	Channel     bool
	Oldest      []string // the first few, cut short
	Count       int
}

const backlogShown = 3

// deadlock describes a run in which nothing can move, and main has not returned.
func (m *Machine) deadlock() *Deadlock {
	blocked := m.byNumber()
	d := m.describe(blocked[:min(len(blocked), keptForReport)], len(blocked), m.leftAs)
	if m.program.Actors {
		return d
	}
	var unread []*place
	m.census(func(c *place) {
		if c.len() > 0 && !m.isInternal(c) && len(unread) < keptForReport {
			unread = append(unread, c)
		}
	})
	for _, c := range unread {
		d.Unread = append(d.Unread, m.backlog(c, c.messages(), c.len()))
	}
	return d
}

// isInternal reports whether a place is one of the library's own, which mean nothing to the user.
func (m *Machine) isInternal(c *place) bool { return m.program.Internal[c.name-1] }

// describe lists some of so many processes, and their mailboxes. It leaves out those that idle in the library.
func (m *Machine) describe(listed []*process, all int, verdict func(*process) Trouble) *Deadlock {
	d := &Deadlock{More: m.forgotten + all - len(listed)}
	clear(m.idling)
	listed = slices.DeleteFunc(slices.Clone(listed), func(p *process) bool {
		return m.program.FunctionAt(p.pc).InLibrary && verdict(p).Kind == Idle
	})
	for _, p := range listed {
		m.processName(p) // processes get the plain names before messages can
	}
	for _, p := range listed {
		w := m.judged(p, verdict(p))
		w.Idle = w.Kind == Idle && (len(d.Waiters) == 0 || d.Waiters[0].Kind != Deadlocked)
		d.Waiters = append(d.Waiters, w)
	}
	for _, p := range listed {
		if p.hasMail() && !m.isLibrarys(p.mailbox) {
			d.Unread = append(d.Unread, m.backlog(p.mailbox, p.mailbox.messages(), p.mailbox.len()))
		}
	}
	return d
}

func (m *Machine) backlog(c *place, messages []value, count int) Backlog {
	backlog := Backlog{Span: m.program.Functions[c.body].Span, Name: m.placeName(c), Channel: !m.program.Actors, Count: count}
	for _, message := range messages[:min(len(messages), backlogShown)] {
		backlog.Oldest = append(backlog.Oldest, m.brief(message))
	}
	return backlog
}

// LeaksFirst returns a copy in which those that leak at some place come first, and the idle come last.
func (d Deadlock) LeaksFirst(place syntax.Span) *Deadlock {
	rank := func(w Waiter) int {
		switch {
		case w.Idle:
			return 2
		case w.Span != place:
			return 1
		}
		return 0
	}
	d.Waiters = slices.SortedStableFunc(slices.Values(d.Waiters), func(v, w Waiter) int { return rank(v) - rank(w) })
	return &d
}

var blockingOps = map[code.Opcode]syntax.Op{
	code.OpTake: syntax.Take, code.OpChoose: syntax.Choose, code.OpReceive: syntax.Receive, code.OpPeek: syntax.Receive, code.OpWait: syntax.Wait,
	code.OpGive: syntax.Give, code.OpChoice: syntax.Choose, code.OpWatch: syntax.Watch,
}

func (m *Machine) judged(p *process, verdict Trouble) Waiter {
	if verdict.Kind == Livelocked || verdict.Kind == Runaway {
		return Waiter{
			Span: verdict.Span, Kind: verdict.Kind, Process: m.processName(p), Number: p.number, Main: p == m.main,
			Calls: m.callsInto(p, verdict.Span),
		}
	}
	w := m.waiter(p)
	w.Kind = verdict.Kind
	return w
}

func (m *Machine) waiter(p *process) Waiter {
	w := Waiter{
		Span: m.program.Spans[p.pc], Process: m.processName(p), Number: p.number, Main: p == m.main,
		Op: lookUp(blockingOps, p.op), Arms: p.op == code.OpChoice, Calls: m.calls(p), In: m.libraryCall(p.pc),
		Causes: m.causes(p),
	}
	written := m.program.Operands[p.pc]
	if p.receiving() {
		w.Passed = p.mailbox.len()
	} else if p.awaitsActor() {
		w.On = []Awaited{m.awaited(m.target(p), written[0])}
	}
	for i, o := range m.offers(p, new(fewOffers)) {
		on := m.awaited(o.channel, written[i])
		on.Op, on.Closed = code.RoleOps[o.role], o.channel.closed
		on.Full = o.role == code.Giver && o.channel.len() > 0
		w.On = append(w.On, on)
	}
	return w
}

// awaited names a place as the code that waits on it does. Where that is more than a variable, the place's own name is better.
func (m *Machine) awaited(c *place, written syntax.Span) Awaited {
	name := m.excerpt(written)
	isNamed := c.name > 0 && !m.isInternal(c)
	switch {
	case strings.ContainsAny(name, "( ") && (isNamed || m.program.Actors):
		return Awaited{Name: m.placeName(c)}
	case isNamed && m.program.Strings[c.name-1] != name:
		return Awaited{Name: name, MadeAs: m.placeName(c)}
	case !isNamed && !m.program.Actors:
		m.names.unique(c, name) // for what is said of its buffer
	}
	return Awaited{Name: name}
}

func (m *Machine) byNumber() []*process {
	return slices.SortedFunc(slices.Values(m.processes), func(p, q *process) int { return cmp.Compare(p.number, q.number) })
}

// names tells apart the processes and places that the source calls by one name.
type names struct {
	given map[any]string
	uses  map[string]int
}

func (n *names) unique(thing any, name string) string {
	if n.given == nil {
		n.given, n.uses = map[any]string{}, map[string]int{}
	}
	if n.given[thing] == "" {
		n.uses[name]++
		if n.uses[name] > 1 {
			name += "#" + strconv.Itoa(n.uses[name])
		}
		n.given[thing] = name
	}
	return n.given[thing]
}

func (m *Machine) processName(p *process) string {
	switch {
	case p.origin == nil: // a shape keeps no names
		return ""
	case p.mailbox == nil:
		return m.names.unique(p, cmp.Or(p.origin.Name, "config"))
	case p.mailbox.name > 0:
		return m.placeName(p.mailbox)
	}
	return m.names.unique(p.mailbox, p.origin.Name)
}

func (m *Machine) placeName(c *place) string {
	switch {
	case c.name > 0:
		return m.names.unique(c, m.program.Strings[c.name-1])
	case c.owner != nil:
		return m.processName(c.owner)
	case m.main != nil && c == m.main.mailbox:
		return m.processName(m.main)
	case m.program.Actors:
		return m.names.unique(c, cmp.Or(m.program.Functions[c.body].Name, "actor"))
	}
	return m.names.unique(c, "channel")
}

package machine

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/syntax"
)

// A Deadlock is the processes that are blocked for good, when main cannot finish or after it has.
type Deadlock struct {
	Waiters []Waiter // by number, so main is first unless it faulted or there is none
	More    int      // how many other processes are blocked
	Unread  []Backlog
}

// A Waiter is a process that will never move again.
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
	Idle        bool          // main has returned, and this is no leak
	Passed      int           // how many messages a selective receive has found no clause for
}

// An Awaited is a channel or an actor that a process waits on.
type Awaited struct {
	Name         string
	Op           syntax.Op // of a channel: Take, Give or Closed
	Closed, Full bool      // a channel with no room is never full
}

// A Backlog is a buffer or mailbox that is not empty.
type Backlog struct {
	Name    string
	Channel bool
	Oldest  []string // the first few, cut short
	Count   int
}

const backlogShown = 3

// deadlock describes the processes that are blocked for good. If others can still move,
// it returns nil unless main is among them.
func (m *Machine) deadlock(ended bool) *Deadlock {
	blocked := m.byNumber()
	if !ended {
		m.reachAll()
		if m.main == nil || m.main.status != poised || m.main.seen == m.traversal {
			return nil
		}
		blocked = slices.DeleteFunc(blocked, func(p *process) bool { return p.seen == m.traversal })
	}
	d := m.describe(blocked[:min(len(blocked), keptForReport)], len(blocked))
	if ended && !m.program.actors {
		var unread []*place
		m.census(func(c *place) {
			if c.len() > 0 && !m.program.internal[c.name-1] && len(unread) < keptForReport {
				unread = append(unread, c)
			}
		})
		for _, c := range unread {
			d.Unread = append(d.Unread, m.backlog(c, c.messages(), c.len()))
		}
	}
	return d
}

// describe lists some of so many blocked processes, and their mailboxes.
func (m *Machine) describe(listed []*process, blocked int) *Deadlock {
	d := &Deadlock{More: m.forgotten + blocked - len(listed)}
	for _, p := range listed {
		m.processName(p) // processes get the plain names before messages can
	}
	for _, p := range listed {
		d.Waiters = append(d.Waiters, m.waiter(p))
	}
	for _, p := range listed {
		if p.hasMail() {
			d.Unread = append(d.Unread, m.backlog(p.mailbox, p.mailbox.messages(), p.mailbox.len()))
		}
	}
	return d
}

func (m *Machine) backlog(c *place, messages []value, count int) Backlog {
	backlog := Backlog{Name: m.placeName(c), Channel: !m.program.actors, Count: count}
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

var blockingOps = map[opcode]syntax.Op{
	opTake: syntax.Take, opChoose: syntax.Choose, opReceive: syntax.Receive, opPeek: syntax.Receive, opWait: syntax.Wait,
	opGive: syntax.Give, opChoice: syntax.Choose, opWatch: syntax.Watch,
}

func (m *Machine) waiter(p *process) Waiter {
	w := Waiter{
		Span: m.program.spans[p.pc], Process: m.processName(p), Number: p.number, Main: p == m.main,
		Op: lookUp(blockingOps, p.op), Arms: p.op == opChoice, Calls: m.calls(p), In: m.program.libraryCall(p.pc),
	}
	if p.receiving() {
		w.Passed = p.mailbox.len()
	} else if p.awaitsActor() {
		w.On = []Awaited{{Name: m.placeName(m.target(p))}}
	}
	for _, o := range m.offers(p, new(fewOffers)) {
		c := o.channel
		w.On = append(w.On, Awaited{m.placeName(c), roleOps[o.role], c.closed, o.role == giver && c.len() > 0})
	}
	return w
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
		if n.uses[name]++; n.uses[name] > 1 {
			name += "#" + strconv.Itoa(n.uses[name])
		}
		n.given[thing] = name
	}
	return n.given[thing]
}

func (m *Machine) processName(p *process) string {
	switch {
	case p.origin == nil: // a saved state keeps no names
		return ""
	case p.mailbox == nil:
		return m.names.unique(p, cmp.Or(p.origin.name, "config"))
	case p.mailbox.name > 0:
		return m.placeName(p.mailbox)
	}
	return m.names.unique(p.mailbox, p.origin.name)
}

func (m *Machine) placeName(c *place) string {
	switch {
	case c.name > 0:
		return m.names.unique(c, m.program.strings[c.name-1])
	case c.owner != nil:
		return m.processName(c.owner)
	case m.main != nil && c == m.main.mailbox:
		return m.processName(m.main)
	case m.program.actors:
		return m.names.unique(c, "actor")
	}
	return m.names.unique(c, "channel")
}

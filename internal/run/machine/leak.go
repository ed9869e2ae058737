package machine

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A Remnant is something that a run leaves behind for good. It is of interest if main returns.
type Remnant struct {
	syntax.Span // where a process waits, in the file
	Kind        RemnantKind
}

// A RemnantKind says what is left.
type RemnantKind uint8

// The kinds of remnant.
const (
	Leaked RemnantKind = iota // a process that is not idle
	Idle                      // one that waits for a message at the head of an endless loop, or watches an idle one
	Unread                    // a message to an actor; it has no Span
)

// leftovers is what a machine keeps if it tracks leaks.
type leftovers struct {
	tracking bool
	loops    *loops
	remnants []Remnant         // since the machine was started or loaded
	idling   map[*process]bool // what is known of the watchers, while nothing moves
	lost     []*lostMail       // the first few
}

// lostMail is what an actor had not read when it ended, and what was sent to it afterwards.
type lostMail struct {
	mailbox *place
	oldest  []value
	count   int
}

// TrackLeaks makes the machine note remnants, unless the program has no main that could return.
func (m *Machine) TrackLeaks() { m.tracking = m.program.HasMain() }

// Remnants returns what has been left behind on the way to the state just saved, which does not have it.
func (m *Machine) Remnants() []Remnant { return m.remnants }

// Returned reports whether main has.
func (m *Machine) Returned() bool { return m.finished }

func (m *Machine) leave(r Remnant) {
	if m.spend(len(m.remnants) / 16); !slices.Contains(m.remnants, r) {
		m.remnants = append(m.remnants, r)
	}
}

// leaveUnreached notes the processes that the latest reach has found unable ever to move again.
func (m *Machine) leaveUnreached() {
	clear(m.idling)
	for _, p := range m.processes {
		if p.seen == m.traversal || p == m.main {
			continue
		}
		if m.leave(m.remnant(p)); p.hasMail() {
			m.leave(Remnant{Kind: Unread})
		}
	}
}

func (p *process) hasMail() bool { return p.mailbox != nil && p.mailbox.len() > 0 }

// remnant describes a process that will never move again.
func (m *Machine) remnant(p *process) Remnant {
	if m.idle(p) {
		return Remnant{m.program.spans[p.pc], Idle}
	}
	return Remnant{m.program.spans[p.pc], Leaked}
}

// idle is for a process that will never move again. Nor, then, will one that it watches.
func (m *Machine) idle(p *process) (idle bool) {
	if m.idling == nil {
		m.idling = map[*process]bool{}
	}
	var watchers []*process
	for known := false; ; p = m.target(p).owner {
		if p.op != opWatch {
			takes := slices.ContainsFunc(m.offers(p, new(fewOffers)), func(o offer) bool { return o.role == taker })
			idle = (takes || p.receiving()) && m.findLoops().atHead(p)
			break
		}
		if idle, known = m.idling[p]; known {
			break
		}
		m.idling[p], watchers = false, append(watchers, p) // which is the answer if they watch each other in a ring
		if c := m.target(p); c.owner == nil {
			idle = c.fate == dormant
			break
		}
	}
	for _, watcher := range watchers {
		m.idling[watcher] = idle
	}
	return idle
}

// samples returns the first of some processes that will never move again, for each way in which they are left.
func (m *Machine) samples(blocked []*process) []*process {
	type way struct {
		Remnant
		mail bool
	}
	clear(m.idling)
	seen := map[way]bool{}
	return slices.DeleteFunc(slices.Clone(blocked), func(p *process) bool {
		w := way{m.remnant(p), p.hasMail()}
		again := seen[w]
		seen[w] = true
		return again
	})
}

// lose notes messages to an actor that has ended.
func (m *Machine) lose(mailbox *place, messages ...value) {
	m.leave(Remnant{Kind: Unread})
	i := slices.IndexFunc(m.lost, func(l *lostMail) bool { return l.mailbox == mailbox })
	if i < 0 && len(m.lost) == keptForReport {
		return
	} else if i < 0 {
		i, m.lost = len(m.lost), append(m.lost, &lostMail{mailbox: mailbox})
	}
	l := m.lost[i]
	l.count += len(messages)
	l.oldest = append(l.oldest, messages[:min(len(messages), backlogShown-len(l.oldest))]...)
}

// left describes a run in which main has returned and nothing can move.
func (m *Machine) left() *Deadlock {
	blocked := m.byNumber()
	listed := m.samples(blocked)
	for _, p := range blocked[:min(len(blocked), keptForReport)] {
		if !slices.Contains(listed, p) {
			listed = append(listed, p)
		}
	}
	slices.SortFunc(listed, func(p, q *process) int { return p.number - q.number })
	d := m.describe(listed, len(blocked))
	for i, p := range listed {
		d.Waiters[i].Idle = m.idle(p)
	}
	for _, l := range m.lost {
		d.Unread = append(d.Unread, m.backlog(l.mailbox, l.oldest, l.count))
	}
	return d
}

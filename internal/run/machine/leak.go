package machine

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
)

// leftovers is what a machine keeps if it tracks leaks.
type leftovers struct {
	tracking bool
	idling   map[*process]bool // what is known of the watchers, while nothing moves
	lost     []*lostMail       // the first few
}

// lostMail is what an actor had not read when it ended, and what was sent to it afterwards.
type lostMail struct {
	mailbox *place
	oldest  []value
	tags    []int64 // each once
	count   int
}

// TrackLeaks makes the machine note what a run leaves behind, unless the program has no main that could return.
func (m *Machine) TrackLeaks() { m.tracking = m.program.HasMain() }

func (p *process) hasMail() bool { return p.mailbox != nil && p.mailbox.len() > 0 }

// leftAs gives the verdict on a process that will never move again.
func (m *Machine) leftAs(p *process) Trouble {
	trouble := Trouble{Span: m.program.Spans[p.pc], Kind: Leaked}
	if p == m.main {
		trouble.Kind = Deadlocked
	} else if m.idle(p) {
		trouble.Kind = Idle
	}
	return trouble
}

// awaitsMessageAtHead reports whether a poised process would be idle, as far as its code shows.
func (m *Machine) awaitsMessageAtHead(p *process) bool {
	takes := slices.ContainsFunc(m.offers(p, new(fewOffers)), func(o offer) bool { return o.role == code.Taker })
	if !takes && !p.receiving() || m.program.FunctionAt(p.pc).Lock != "" {
		return false
	}
	return m.atHead(p)
}

// idle is for a process that will never move again. Nor, then, will one that it watches.
func (m *Machine) idle(p *process) bool {
	if m.idling == nil {
		m.idling = map[*process]bool{}
	}
	var watchers []*process
	idle, known := false, false
	for p != nil && p.op == code.OpWatch {
		idle, known = m.idling[p]
		if known {
			break
		}
		m.idling[p] = false // which is the answer if they watch each other in a ring
		watchers = append(watchers, p)
		p = m.target(p).owner
	}
	if p != nil && !known {
		isOpen := func(o offer) bool { return o.role == code.Taker && !o.channel.closed }
		idle = m.awaitsMessageAtHead(p) && (p.receiving() || slices.ContainsFunc(m.offers(p, new(fewOffers)), isOpen))
	}
	for _, watcher := range watchers {
		m.idling[watcher] = idle
	}
	return idle
}

// samples returns the first of some processes for each verdict, with and without unread messages.
func (m *Machine) samples(all []*process, verdict func(*process) Trouble) []*process {
	type way struct {
		Trouble
		mail bool
	}
	clear(m.idling)
	seen := map[way]bool{}
	return slices.DeleteFunc(slices.Clone(all), func(p *process) bool {
		w := way{verdict(p), p.hasMail()}
		again := seen[w]
		seen[w] = true
		return again
	})
}

// someOfEach returns the first few of some processes, which are in order, and a sample of the rest.
func (m *Machine) someOfEach(all []*process, verdict func(*process) Trouble) []*process {
	few := min(len(all), keptForReport)
	return slices.Concat(all[:few], m.samples(all[few:], verdict))
}

// lose notes messages to an actor that has ended.
func (m *Machine) lose(mailbox *place, messages ...value) {
	if m.isLibrarys(mailbox) {
		return
	}
	i := slices.IndexFunc(m.lost, func(l *lostMail) bool { return l.mailbox == mailbox })
	if i < 0 {
		if len(m.lost) == keptForReport {
			return
		}
		i = len(m.lost)
		m.lost = append(m.lost, &lostMail{mailbox: mailbox})
	}
	l := m.lost[i]
	l.count += len(messages)
	l.oldest = append(l.oldest, messages[:min(len(messages), backlogShown-len(l.oldest))]...)
	for _, message := range messages {
		if tag := withoutNotice(message).kind(); !slices.Contains(l.tags, tag) {
			l.tags = append(l.tags, tag)
		}
	}
}

// left describes a run in which main has returned and nothing can move.
func (m *Machine) left() *Deadlock {
	blocked := m.byNumber()
	return m.describe(m.someOfEach(blocked, m.leftAs), len(blocked), m.leftAs)
}

// unreadMail describes the messages that the user's actors have left unread.
func (m *Machine) unreadMail() (unread []Backlog) {
	for _, l := range m.lost {
		unread = append(unread, m.backlog(l.mailbox, l.oldest, l.count))
	}
	return unread
}

func (m *Machine) knownLoops() *code.Loops {
	if m.loops == nil {
		m.loops = code.FindLoops(m.program, m.spend)
	}
	return m.loops
}

// atHead reports whether a poised process is at the first communication of a loop that has no way to return.
func (m *Machine) atHead(p *process) bool {
	loops := m.knownLoops()
	base, pc := p.base, p.pc
	for loops.Early[pc] {
		m.spend(1)
		number := m.program.NumberAt(pc)
		if loops.Recursive[number] && !loops.Returns[number] {
			return true
		}
		base, pc = caller(p.stack[base-1])
		pc-- // from the return address to the call
		if base == 0 || !loops.Becomes(m.program.Instructions[pc].B, m.program.Functions[number]) {
			break
		}
	}
	return false
}

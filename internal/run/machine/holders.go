package machine

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// A Cause is something that another process has done, and that keeps one waiting.
type Cause struct {
	syntax.Span
	Text string
}

// A hold says which process has filled a channel, or has taken the state of a lock, and where.
type hold struct {
	process *process
	pc      int32
}

const holdersNamed = 3

func (c *place) holders() []hold {
	if c.waiters == nil {
		return nil
	}
	return c.waiters.holders
}

func (c *place) setHolders(holders []hold) {
	if c.waiters == nil {
		c.waiters = new(waiters)
	}
	c.waiters.holders = holders
}

// noteGiver is for a give to a bounded channel. The last giver is the one that has filled it.
func (c *place) noteGiver(p *process, pc int32) {
	c.setHolders(append(c.holders()[:0], hold{p, pc}))
}

func (c *place) noteTaker(p *process, pc, does int32) {
	holders := c.holders()
	switch does {
	case code.HoldsAlone:
		holders = append(holders[:0], hold{p, pc})
	case code.StartsReading:
		holders = append(holders, hold{p, pc})
	case code.StopsReading: // any thread may end any read
		own := slices.IndexFunc(holders, func(h hold) bool { return h.process == p })
		if at := max(own, 0); at < len(holders) {
			holders = slices.Delete(holders, at, at+1)
		}
	}
	c.setHolders(holders)
}

// causes says why the channels that p waits on are not ready.
func (m *Machine) causes(p *process) (causes []Cause) {
	function := m.program.FunctionAt(p.pc).Lock
	if function == "" {
		for _, o := range m.offers(p, new(fewOffers)) {
			if o.role == code.Giver && o.channel.len() > 0 {
				causes = append(causes, m.blame(p, o.channel.holders(), "filled the channel")...)
			}
		}
		return causes
	}
	// Each function of std/sync has the lock, or whatever it is about, as its first parameter.
	channels := placesIn(p.stack[p.base])
	switch function {
	case "await":
		if counts := channels[0]; counts.len() > 0 {
			text := fmt.Sprintf("the group's counter is still %d", counts.messages()[0].ref.(*cell).head.n)
			return []Cause{{m.program.Spans[p.pc], text}}
		}
	case "readLock":
		return m.blame(p, channels[0].lockers(), "asked for the write lock, which keeps new readers out,")
	case "writeLock":
		return m.blame(p, m.readers(channels[1]), "took the read lock")
	case "lock":
		return m.blame(p, channels[0].lockers(), "took the lock")
	case "awaitSignal":
		return m.blame(p, m.signallers(channels), "gave the last signal, too early or to another,")
	default:
		return m.blame(p, channels[0].holders(), "began to use it")
	}
	return nil
}

// signallers returns who has last signalled a condition, if any has.
func (m *Machine) signallers(channels []*place) []hold {
	for _, c := range channels {
		for _, h := range c.holders() {
			if function := m.program.FunctionAt(h.pc).Lock; function == "signal" || function == "broadcast" {
				return []hold{h}
			}
		}
	}
	return nil
}

// readers leaves out of a read-write lock's holders those that still wait for their turn.
func (m *Machine) readers(state *place) []hold {
	readers := slices.Clone(state.holders())
	waiting := map[*process]bool{}
	for i, h := range slices.Backward(readers) {
		p := h.process
		if p.status == poised && !waiting[p] && m.program.FunctionAt(p.pc) == m.program.FunctionAt(h.pc) {
			waiting[p] = true
			readers[i].process = nil
		}
	}
	return slices.DeleteFunc(readers, func(h hold) bool { return h.process == nil })
}

func (m *Machine) blame(waiter *process, holders []hold, deed string) (causes []Cause) {
	for _, h := range holders[:min(len(holders), holdersNamed)] {
		who, since := "`"+m.processName(h.process)+"`", ""
		switch {
		case h.process == waiter:
			who += " itself"
		case h.process.crashed:
			since = ", and has since faulted"
		case h.process.status == ended:
			since = ", and has since returned"
		}
		causes = append(causes, Cause{m.program.Spans[h.pc], who + " " + deed + " here" + since})
	}
	return causes
}

// placesIn returns the channels of one of the small values of std/sync, from left to right.
func placesIn(v value) []*place {
	switch ref := v.ref.(type) {
	case *place:
		return []*place{ref}
	case *cell:
		return append(placesIn(ref.head), placesIn(ref.tail)...)
	}
	return nil
}

// lockState says whether a mutex or a read-write mutex is locked, and by whom. For any other value it returns "".
func (m *Machine) lockState(v value) string {
	if _, isCell := v.ref.(*cell); !isCell {
		return ""
	}
	var states []string
	switch m.program.Locks[v.n] {
	case "Mutex":
		states = m.heldBy(states, "locked", placesIn(v)[0].lockers())
	case "RWMutex":
		channels := placesIn(v)
		states = m.heldBy(states, "locked for reading", m.readers(channels[1]))
		if len(states) == 0 {
			states = m.heldBy(states, "locked for writing", channels[0].lockers())
		} else {
			states = m.heldBy(states, "wanted for writing", channels[0].lockers())
		}
	default:
		return ""
	}
	return cmp.Or(strings.Join(states, "; "), "not locked")
}

// lockers returns the holder of a mutex's channel, if it is locked.
func (c *place) lockers() []hold {
	if c.len() == 0 {
		return nil
	}
	return c.holders()
}

func (m *Machine) heldBy(states []string, how string, holders []hold) []string {
	if len(holders) == 0 {
		return states
	}
	var names []string
	for _, h := range holders[:min(len(holders), holdersNamed)] {
		names = append(names, m.processName(h.process))
	}
	if len(holders) > holdersNamed {
		names = append(names, "…")
	}
	return append(states, how+" by "+strings.Join(names, ", "))
}

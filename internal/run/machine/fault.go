package machine

import (
	"cmp"
	"maps"
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// A Fault has stopped a process, and no recover or watch has returned it.
type Fault struct {
	syntax.Span // in the file
	Process     string
	Main        bool
	Reason      string
	Compared    string // the comparison that an assertion has found false, with its values
	Own         bool   // the reason is the program's, from "fail"
	Pending     bool   // the run was cut short, and a watch might still have returned it
	Others      int    // how many more processes faulted at this place
}

type faults struct {
	faulted     bool                // caught or not
	uncaught    map[int32]*Fault    // by pc
	unwatched   map[*place]crash    // of actors that a watch may yet ask about
	unwinding   map[*process]crash  // for a trace: the faults that the library is tidying up after
	relaying    map[*process]*place // the library's watchers, each with the crashed actor that it has yet to tell of
	lastCaught  *place
	mainFailure value // its Failed, if main has faulted
	onFault     func(Fault)
}

func newFaults() faults {
	return faults{uncaught: map[int32]*Fault{}, unwatched: map[*place]crash{}, unwinding: map[*process]crash{}, relaying: map[*process]*place{}}
}

func (f *faults) forgetFaults() {
	if f.faulted || f.lastCaught != nil || len(f.relaying) > 0 {
		*f = newFaults()
	}
}

type crash struct {
	process  *process
	pc       int32
	reason   value
	step     int
	compared [2]value // by an assertion that has failed
}

func (m *Machine) newCrash(p *process, pc int32, reason value) crash {
	at := crash{process: p, pc: pc, reason: reason, step: m.steps}
	if in := &m.program.Instructions[pc]; in.Op == code.OpAssert && in.C != 0 {
		copy(at.compared[:], p.stack[p.base+in.B-2:])
	}
	return at
}

func (m *Machine) fault(p *process, pc int32, reason string) {
	m.raise(p, pc, value{ref: &text{flat: reason, length: len(reason)}})
}

// raise unwinds p to its innermost recover. If there is none it stops p alone, and whoever waits for it goes on waiting.
//
// A recover of the library only tidies up, and then lets the fault go on. So a fault that meets no other is
// reported before any unwinding, while its place and its frames are still known.
func (m *Machine) raise(p *process, pc int32, reason value) {
	m.faulted = true
	resumed := m.program.Instructions[pc].Op == code.OpFail && m.program.FunctionAt(pc).Defers
	base, caught := m.innermostRecover(p, resumed)
	if !caught && !resumed && m.debugger != nil {
		m.debugger.notice(p, pc, Faulting, reason)
	}
	at := m.newCrash(p, pc, reason)
	if first, ok := m.unwinding[p]; ok && resumed {
		at = first
	}
	delete(m.unwinding, p)
	if base > 0 {
		m.unwind(p, base, m.failure(pc, reason))
		if !m.program.FunctionAt(p.pc).Defers {
			m.note(Caught, p, nil, at.reason, at.pc)
			return
		}
		if !caught && !resumed {
			m.report(at, false)
		}
		if m.recorder != nil {
			m.unwinding[p] = at
		}
		return
	}
	m.note(Faulted, p, nil, at.reason, at.pc)
	m.end(p)
	p.crashed = true
	m.lastResult = m.failure(pc, reason)
	if p == m.main {
		m.mainFailure = m.lastResult
	}
	if c := p.mailbox; c != nil && m.program.Has[code.OpWatch] {
		c.queue, c.fate = []value{m.lastResult}, crashed
		for m.wakeOldest(c, code.Taker) {
		}
		if p != m.main { // nothing makes up for main's value
			m.unwatched[c] = at
			return
		}
	}
	if !resumed {
		m.report(at, false)
	}
}

// innermostRecover returns the base of the innermost frame that a recover has called, or 0, and whether the user's
// code will catch a fault. That is not looked into again for a fault that has been resumed.
func (m *Machine) innermostRecover(p *process, resumed bool) (innermost int32, caught bool) {
	if !m.program.Has[code.OpRecovered] {
		return 0, false
	}
	for base := p.base; base > 1; {
		m.spend(1)
		outer, next := caller(p.stack[base-1])
		if m.program.Instructions[next].Op == code.OpRecovered {
			innermost = cmp.Or(innermost, base)
			caught = !m.program.FunctionAt(next).Defers
			if caught || resumed {
				break
			}
		}
		base = outer
	}
	return innermost, caught
}

// unwind makes the recover that has called the frame at base return a failure.
func (m *Machine) unwind(p *process, base int32, failure value) {
	outer, next := caller(p.stack[base-1])
	p.stack[base-1] = failure
	p.base, p.pc = outer, next+1
	p.status = computing
}

// failure returns the Ending of a fault.
func (m *Machine) failure(pc int32, reason value) value {
	if m.program.Instructions[pc].Op != code.OpFail && reason.ref.(*text).flat == schedule.Overflow {
		reason = m.newText("overflow")
	}
	return m.newCell(m.program.Failed, reason, value{})
}

func (m *Machine) report(at crash, pending bool) {
	if earlier := m.uncaught[at.pc]; earlier != nil {
		earlier.Others++
		return
	}
	f := m.describeCrash(at, pending)
	m.uncaught[at.pc] = f
	if m.onFault != nil {
		m.onFault(*f)
	}
}

func (m *Machine) describeCrash(at crash, pending bool) *Fault {
	in := &m.program.Instructions[at.pc]
	f := &Fault{
		Span: m.program.Spans[at.pc], Process: m.processName(at.process), Main: at.process == m.main,
		Reason: at.reason.ref.(*text).prefix(longestReason + 1), Own: in.Op == code.OpFail, Pending: pending,
	}
	if in.Op == code.OpAssert && in.C != 0 {
		f.Compared = m.brief(at.compared[0]) + " " + syntax.Op(in.C).String() + " " + m.brief(at.compared[1])
	}
	return f
}

const longestReason = 1000

// abandon reports some of the faults that a watch might have returned.
func (m *Machine) abandon(pending bool, isLost func(crash) bool) {
	crashes := slices.SortedFunc(maps.Values(m.unwatched), func(a, b crash) int { return a.process.number - b.process.number })
	for _, at := range crashes {
		if isLost(at) {
			m.report(at, pending)
			delete(m.unwatched, at.process.mailbox)
		}
	}
}

// giveUp reports the unwatched faults when a run is over. If it was cut short, it spares those
// that are so fresh that their supervisor may not have had its turn.
func (m *Machine) giveUp(ended bool) {
	const grace = 10 * timeSlice
	m.abandon(!ended, func(at crash) bool { return ended || m.steps-at.step >= grace })
}

func (m *Machine) faultSites() []int32 {
	if len(m.uncaught) == 0 {
		return nil
	}
	return slices.Sorted(maps.Keys(m.uncaught))
}

func (m *Machine) sortedFaults() []Fault {
	var faults []Fault
	for _, pc := range m.faultSites() {
		faults = append(faults, *m.uncaught[pc])
	}
	slices.SortStableFunc(faults, func(f, g Fault) int { return cmp.Compare(f.Start, g.Start) })
	return faults
}

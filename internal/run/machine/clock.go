package machine

import (
	"math"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// Timeouts says when a search lets time-outs fire and sleeps end.
type Timeouts uint8

// The modes.
const (
	TimeoutsAny  Timeouts = iota // whenever the rules allow, so that time orders nothing
	TimeoutsLast                 // time passes only when nothing else can move, to the earliest deadline
)

// stepsPerMillisecond is how fast the clock creeps in a run.
const stepsPerMillisecond = 10_000

// A clock keeps simulated time, in milliseconds. A deadline lives in a register of its process.
type clock struct {
	time    int64 // at the latest jump
	since   int   // the steps by then
	creeps  bool
	untimed bool // every deadline is due at once
	timers  line // the parked processes that have a deadline, by it
}

// SetTimeouts prepares the machine for a search.
func (m *Machine) SetTimeouts(mode Timeouts) { m.untimed = mode == TimeoutsAny }

func later(time, by int64) int64 { return time + min(max(by, 0), math.MaxInt64-time) }

func (m *Machine) now() int64 {
	if !m.creeps {
		return m.time
	}
	return later(m.time, int64((m.steps-m.since)/stepsPerMillisecond))
}

func (m *Machine) deadlineIn(milliseconds int64) int64 {
	if m.untimed {
		return 0
	}
	return later(m.now(), milliseconds)
}

// timer returns the register that holds a poised process's deadline, if it has one.
// The register before it holds the time that was asked for.
func (m *Machine) timer(p *process) (register int32, ok bool) {
	switch in := &m.program.Instructions[p.pc]; in.Op {
	case code.OpSleep:
		return p.base + in.B, true
	case code.OpPeekUntil:
		return p.base + in.C, true
	case code.OpChoice:
		choice := &m.program.Choices[in.C]
		return p.base + in.B + choice.Deadline, choice.Fallback == syntax.After
	}
	return 0, false
}

// due reports whether a poised process need wait no longer.
func (m *Machine) due(p *process) bool {
	if register, ok := m.timer(p); ok {
		return p.stack[register].n <= m.now()
	}
	return m.hasElse(p)
}

// jump moves the clock on to a time, unless that has passed.
func (m *Machine) jump(time int64) {
	if time > m.now() {
		m.time, m.since = time, m.steps
	}
	m.wakeDue()
}

func (m *Machine) wakeDue() {
	for m.timers.front() != nil && m.timers[0].stamp <= m.now() {
		m.wake(m.timers.pop())
	}
}

// passTime jumps to the earliest deadline, and reports whether there is one.
func (m *Machine) passTime() bool {
	if m.timers.front() == nil {
		return false
	}
	m.jump(m.timers[0].stamp)
	return true
}

package machine

import (
	"math"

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

// Timed reports whether the program ever sleeps or has an "after".
func (p *Program) Timed() bool { return p.has[opDeadline] }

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
	switch in := &m.program.code[p.pc]; in.op {
	case opSleep:
		return p.base + in.b, true
	case opPeekUntil:
		return p.base + in.c, true
	case opChoice:
		choice := &m.program.choices[in.c]
		return p.base + in.b + choice.deadline, choice.fallback == syntax.After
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

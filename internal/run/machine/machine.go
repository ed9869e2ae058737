package machine

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/metaphor/metaphor/internal/run/schedule"
)

// A Machine is the state of one run. Its methods panic with a [Limit] when one is reached,
// so they are called inside [Machine.Try].
type Machine struct {
	program   *Program
	constants []*value // by function
	literals  []*text

	processes []*process // those that have not ended, in no order
	ready     line       // all that can move are here, or wait on a channel behind one that is
	main      *process
	created   int
	clock     int64
	random    *rand.Rand       // if set, it blurs the order of the line
	numbered  map[int]*process // only while a schedule is followed

	result      value // main's, once finished
	finished    bool
	faults      map[int32]*Fault // by pc
	output      []string
	outputBytes int
	onPrint     func(string) error
	onFault     func(Fault)

	recording bool
	schedule  schedule.Schedule
	recorder  *recorder
	channels  []*place // the first few, to report what is left in them
	forgotten int      // processes dropped because they can never move again
	names     names

	budget
	search
}

// timeSlice is how many calls a process may make before others get their turn.
const timeSlice = 500

// The process that sets up a configuration has a number that no schedule can name.
const bootNumber = -1

// New returns a machine that has yet to [Machine.Start].
func New(ctx context.Context, p *Program, limits Limits) *Machine {
	m := &Machine{
		program:   p,
		constants: make([]*value, len(p.functions)),
		literals:  make([]*text, len(p.strings)),
		faults:    map[int32]*Fault{},
	}
	m.SetBudget(ctx, limits)
	return m
}

// Start puts the machine in the program's first state.
func (m *Machine) Start() {
	m.reset()
	m.created, m.schedule = 0, nil
	if !m.program.HasMain() {
		m.result, m.finished = unit, true // as if its main had returned at once
	}
	f := m.program.functions[0]
	boot := &process{stack: make([]value, 1+f.size), origin: f, number: bootNumber, base: 1}
	m.admit(boot)
	m.compute(boot, math.MaxInt)
	first := m.byNumber()
	for _, p := range first {
		m.stamp(p)
		if m.recorder != nil {
			m.recorder.lane(p, nil)
		}
	}
	for _, p := range first {
		m.settle(p)
	}
}

func (m *Machine) reset() {
	clear(m.processes)
	clear(m.ready)
	clear(m.faults)
	m.processes, m.ready, m.channels, m.names = m.processes[:0], m.ready[:0], nil, names{}
	m.main, m.result, m.finished, m.stuckAt = nil, value{}, false, 0
	m.output, m.outputBytes = nil, 0
	m.allocated, m.nextCensus = 0, m.censusInterval(0)
}

// stamp sends p to the back of the line, or near it in a random run.
func (m *Machine) stamp(p *process) {
	m.clock++
	p.stamp = m.clock
	if m.random != nil {
		p.stamp += m.random.Int64N(2 << m.random.IntN(8))
	}
}

// settle runs the silent steps of a process that stands in no line, and puts it where it then belongs.
func (m *Machine) settle(p *process) {
	m.slice(p)
	m.file(p)
}

// slice runs the silent steps of a process for one turn.
func (m *Machine) slice(p *process) {
	m.compute(p, min(timeSlice, m.limits.Steps-m.steps))
	if p.status == computing {
		m.stamp(p)
	}
}

func (m *Machine) file(p *process) {
	switch {
	case p.status == ended:
	case p.status == computing || m.enabled(p):
		m.ready.push(p)
	default:
		m.park(p)
	}
}

func (m *Machine) park(p *process) {
	p.parked = true
	if p.receiving() {
		return // a mailbox knows its owner
	}
	first, second := m.awaited(p)
	for _, c := range [...]*place{first, second} {
		if c == nil {
			break
		}
		if c.waiters == nil {
			c.waiters = new(line)
		}
		c.waiters.push(p)
	}
}

func (m *Machine) wake(p *process) {
	p.parked = false
	m.ready.push(p)
}

func (m *Machine) wakeOldest(c *place) bool {
	if c.waiters == nil {
		return false
	}
	p := c.waiters.pop()
	if p != nil {
		m.wake(p)
	}
	return p != nil
}

// offer wakes one taker if a channel has a value. That one offers what it leaves to the next,
// so a give costs the same however many wait.
func (m *Machine) offer(c *place) bool { return c != nil && c.len() > 0 && m.wakeOldest(c) }

// unlist takes p out of every line, to run it out of turn.
func (p *process) unlist() {
	p.ticket++
	p.parked = false
}

// runFairly lets whoever has gone longest without a move go next, until nobody can or the steps are used up.
func (m *Machine) runFairly() (over bool) {
	for p := m.ready.pop(); p != nil; {
		switch {
		case p.status == ended:
			p = m.ready.pop()
		case p.status == poised && !m.enabled(p):
			m.park(p)
			p = m.ready.pop()
		case len(m.ready) > 0 && m.ready[0].stamp < p.stamp:
			m.ready.push(p)
			p = m.ready.pop()
		case m.steps >= m.limits.Steps:
			m.ready.push(p)
			return false
		default:
			if p.status == poised {
				m.communicate(p, schedule.Either)
			}
			m.slice(p)
		}
	}
	return true
}

// Package machine runs register code.
//
// Each process has its own stack, so it can be paused between any two calls. [Run] follows one fair schedule, and a
// [Debugger] suspends such a run. For a search, a [Catalog] runs one process at a time, from one move to the next.
package machine

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// A Machine is the state of one run. Its methods panic with a [Limit] when one is reached,
// so they are called inside [Try].
type Machine struct {
	program   *code.Program
	constants []*value // by function
	literals  []*text

	processes  []*process // those that have not ended, in no order
	ready      line       // all that can move are here, or wait on a channel behind one that is
	main       *process
	created    int
	stamps     int64
	lots       *rand.Rand // decides choices where there is no random
	trails     trails
	spareMoves []Move
	random     *rand.Rand // if set, it blurs the order of the line
	priorities priorities
	numbered   map[int]*process // only while a schedule is followed

	result      value // main's, once finished
	finished    bool
	output      []string
	outputBytes int
	onPrint     func(string) error

	recording bool
	schedule  schedule.Schedule
	recorder  *recorder
	debugger  *Debugger
	channels  []*place // the first few, to report what is left in them
	forgotten int      // processes dropped because they can never move again
	names     names

	budget
	clock
	faults
	leftovers
	reviews

	analysis  *code.Analysis // these two are made when they are first needed
	loops     *code.Loops
	comparing map[*process][]valuePair // what is left of each long comparison; nil if those are not to be paused
	moving    []*process               // see movers
	movingAt  int64                    // the stamps when that was found
	spareLine line

	knowsSoleUsers bool // what places say of theirs still holds

	// For a catalog: the latest call after which a turn was over, and the latest value or Failed that a process has ended with.
	lastCall   int32
	lastResult value
}

// timeSlice is how many calls a process may make before others get their turn.
const timeSlice = 500

// The process that sets up a configuration has a number that no schedule can name.
const bootNumber = -1

// New returns a machine that has yet to [Machine.Start].
func New(ctx context.Context, p *code.Program, limits Limits) *Machine {
	m := &Machine{
		program:   p,
		constants: make([]*value, len(p.Functions)),
		literals:  make([]*text, len(p.Strings)),
		faults:    newFaults(),
		comparing: map[*process][]valuePair{},
		movingAt:  -1,
	}
	m.SetBudget(ctx, limits)
	m.nextCensus = m.censusInterval(0)
	return m
}

// Start puts the machine in the program's first state.
func (m *Machine) Start() {
	if !m.program.HasMain() {
		m.result, m.finished = unit, true // as if its main had returned at once
	}
	f := m.program.Functions[0]
	boot := &process{stack: make([]value, 1+f.Size), origin: f, number: bootNumber, base: 1}
	m.admit(boot)
	for boot.status == computing {
		m.compute(boot, math.MaxInt)
	}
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

// stamp sends p to the back of the line, or near it in a random run.
func (m *Machine) stamp(p *process) {
	m.stamps++
	if m.random == nil {
		p.stamp = m.stamps
	} else {
		m.stampAtRandom(p)
	}
}

// settle runs the silent steps of a process that stands in no line, and puts it where it then belongs.
func (m *Machine) settle(p *process) {
	m.slice(p)
	m.file(p)
}

// slice runs the silent steps of a process for one turn.
func (m *Machine) slice(p *process) {
	if p.status == ended {
		return // its move was a fault
	}
	m.compute(p, min(timeSlice, m.limits.Steps-m.steps))
	if p.status == computing {
		m.stamp(p)
	}
}

func (m *Machine) file(p *process) {
	switch {
	case p.status == ended:
	case p.status == computing || m.enabled(p):
		m.queue(p)
	default:
		m.park(p)
	}
}

// queue puts a process that stands in no line among the ready.
func (m *Machine) queue(p *process) {
	m.ready.push(p)
	if m.program.Bounded {
		m.listForMeetings(p)
	}
}

// park lists a process wherever a change may let it move. A mailbox needs no list, as it knows its owner.
func (m *Machine) park(p *process) {
	p.parked = true
	switch p.op {
	case code.OpReceive, code.OpPeek:
	case code.OpWait, code.OpWatch:
		m.target(p).enlist(p, code.Taker)
	case code.OpTake, code.OpGive:
		c, as := m.sole(p)
		c.enlist(p, as)
	default:
		for _, o := range m.offers(p, new(fewOffers)) {
			o.channel.enlist(p, o.role)
		}
		if register, ok := m.timer(p); ok {
			m.timers.pushAt(p, p.stack[register].n)
		}
	}
}

func (m *Machine) wake(p *process) {
	p.unlist()
	m.queue(p)
}

func (m *Machine) wakeOldest(c *place, as code.Role) bool {
	l := c.line(as)
	if l == nil {
		return false
	}
	p := l.pop()
	if p != nil {
		m.wake(p)
	}
	return p != nil
}

// unlist takes p out of every line, to run it out of turn.
func (p *process) unlist() {
	p.ticket++
	p.parked = false
}

// runFairly lets whoever has gone longest without a move go next, until nobody can or the steps are used up.
func (m *Machine) runFairly() (over bool) {
	for p := m.ready.pop(); p != nil || m.passTime(); {
		switch {
		case p == nil || p.status == ended:
			p = m.ready.pop()
		case p.status == poised && p.op == code.OpReceive && p.mailbox.len() == 0: // the usual wait, without the calls below
			p.parked = true
			p = m.ready.pop()
		case p.status == poised && p.op != code.OpReceive && !m.enabled(p):
			m.park(p)
			p = m.ready.pop()
		case len(m.ready) > 0 && m.ready[0].stamp < p.stamp:
			m.queue(p)
			p = m.ready.pop()
		case m.steps >= m.limits.Steps:
			m.queue(p)
			return false
		case m.steps >= m.nextReview:
			m.queue(p)
			m.review()
			if m.stopped {
				return false
			}
			p = m.ready.pop()
		default:
			switch {
			case p.status != poised:
			case p.op >= code.OpReceive || m.plain(p):
				m.communicate(p)
			default:
				m.moveFairly(p)
			}
			m.slice(p)
			if len(m.timers) > 0 {
				m.wakeDue()
			}
		}
	}
	return true
}

// Program returns the program that the machine runs.
func (m *Machine) Program() *code.Program { return m.program }

package machine

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// An Input is what a shape learns from its next move.
type Input struct {
	// Held is what it takes, receives, looks at or waits for, if anything. A place that the shape does not
	// refer to yet has a slot after the shape's own, in order.
	Held
	Side    schedule.Side
	Failing bool  // the channel that it gives to or closes is closed, or the actor that it watches has faulted
	Elapsed int64 // if not 0, there is no move, and only so much time passes
}

// A Transition is a move of one process, with the silent steps after it.
type Transition struct {
	Next *Shape // nil if the process has ended

	// Places has a number for each slot of Next, or of Result if the process has ended. The numbers count the slots
	// that the process had, then those that its input has added, and then the channels that it has made.
	Places      []int32
	KeepsPlaces bool    // they are just those that it had
	Made        []int32 // for each of those channels, one more than its capacity, or 0

	Result  *Message // what the process has returned, or its Failed
	Crashed bool
	Unless  int32 // if its fault is a trouble only unless it is watched: the ID of the crash; see [Catalog.CrashSpan]

	IsRemarkable bool // it has any of the next four
	Printed      []string
	Faulted      bool          // whether or not that was caught
	Uncaught     []syntax.Span // the faults that nothing can catch
	Caught       int32         // the slot of the crashed actor whose fault it has been given, or -1
	Cost         int           // in the units of [Limits.Work]: about what it takes to use it, and more if it would be dear to work out
	Depth        int32         // how many of its calls, from the outermost, have not returned meanwhile

	input Input
}

// Known returns the transition for an input, or nil if the catalog has yet to work it out.
func (s *Shape) Known(input *Input) *Transition {
	candidates := s.plain
	if input.Message != nil {
		candidates = s.byMessage[input.Message]
	}
	for _, t := range candidates {
		known := &t.input
		if known.Side == input.Side && known.Failing == input.Failing && known.Elapsed == input.Elapsed &&
			slices.Equal(known.Places, input.Places) {
			return t
		}
	}
	return nil
}

// scratch is the memory in which a catalog thaws a process.
type scratch struct {
	process process
	stack   []value
	places  []place
	slots   []*place
}

// newPlaces returns blank places, each of which knows its slot. They are valid until the next call.
func (s *scratch) newPlaces(count int) []*place {
	s.places = append(s.places[:0], make([]place, count)...)
	s.slots = s.slots[:0]
	for i := range s.places {
		s.places[i].slot = int32(i)
		s.places[i].thawed = true
		s.slots = append(s.slots, &s.places[i])
	}
	return s.slots
}

// thaw makes a shape the only process of the catalog's machine, with so many places for its slots and its input's.
func (c *Catalog) thaw(s *Shape, slots int) (*process, []*place) {
	m := c.machine
	m.clearForThaw()
	m.spend(workPerEntry + len(s.key)/4)
	places := c.scratch.newPlaces(slots)
	p := &c.scratch.process
	*p = process{stack: c.scratch.stack}
	if m.program.Actors {
		p.mailbox = places[0]
	}
	c.thawer.begin(&s.Frozen, places)
	if relayed := c.thawer.process(p, m.analysis); relayed != nil {
		m.relaying[p] = relayed
	}
	c.scratch.stack = p.stack
	m.admit(p)
	return p, places
}

func (m *Machine) clearForThaw() {
	m.processes = m.processes[:0]
	m.channels = m.channels[:0]
	m.output, m.outputBytes = nil, 0
	m.forgetFaults()
}

// Learn works out how a shape goes on after an input, and remembers it.
func (c *Catalog) Learn(s *Shape, input Input) *Transition {
	input.Places = slices.Clone(input.Places)
	slots := s.Slots()
	for _, slot := range input.Places {
		slots = max(slots, int(slot)+1)
	}
	p, places := c.thaw(s, slots)
	stack, steps := p.stack, c.machine.steps
	c.resume(p, input, c.thawInput(input, places))
	if p.status == computing {
		c.machine.compute(p, callsPerTransition+callsPerKeyByte*len(s.key))
	}

	t := &Transition{input: input, Printed: c.machine.output}
	t.Cost = 2 + len(s.key)/16 + (c.machine.steps-steps)/8
	c.noteFaults(t, p)
	if p.status == ended {
		t.Result = c.message(c.machine.lastResult)
		t.numberPlaces(c.freezer.places, slots)
	} else {
		t.Depth = thawedFrames(p)
		c.freezer.process(p)
		t.numberPlaces(c.freezer.places, slots)
		t.KeepsPlaces = isIdentity(t.Places, s.Slots())
		t.Next = c.shape(p)
		stack = p.stack
	}
	c.scratch.stack = stack
	c.remember(s, t)
	return t
}

// A process that only computes is frozen now and then, so that a loop can be seen to repeat.
// The stretch grows with the process, so that freezing stays a small part of the work.
const (
	callsPerTransition = 2000
	callsPerKeyByte    = 16
)

func (c *Catalog) thawInput(input Input, places []*place) value {
	if input.Message == nil {
		return unit
	}
	own := make([]*place, len(input.Places))
	for i, slot := range input.Places {
		own[i] = places[slot]
	}
	c.thawer.begin(&input.Frozen, own)
	return c.thawer.value()
}

// resume takes a process past its move, as far as the move concerns the process itself.
func (c *Catalog) resume(p *process, input Input, given value) {
	m := c.machine
	in, r := &m.program.Instructions[p.pc], p.stack[p.base:]
	switch {
	case input.Elapsed > 0:
		register, _ := m.timer(p)
		p.stack[register].n = max(p.stack[register].n-input.Elapsed, 0)
		return
	case p.status == computing:
		return
	case input.Side == schedule.Timeout:
	case in.Op == code.OpWatch:
		target := m.target(p)
		target.queue, target.fate = []value{given}, finished
		if input.Failing {
			target.fate = crashed
		}
		given = m.ending(p, target)
	case input.Failing && in.Op == code.OpClose:
		m.fault(p, p.pc, schedule.CloseOfClosed)
		return
	case input.Failing:
		m.fault(p, p.pc, schedule.GiveToClosed)
		return
	case in.Op == code.OpPeek || in.Op == code.OpPeekUntil:
		r[in.A] = withoutNotice(given)
		p.pc, p.status = p.pc+1, computing
		if in.Op == code.OpPeekUntil {
			p.pc++ // past the jump for the time-out
		}
		return
	case in.Op == code.OpReceive || in.Op == code.OpAccept:
		given = m.open(given)
	case in.Op == code.OpSend:
		delete(m.relaying, p)
	case in.Op == code.OpPrint:
		m.print(m.characters(r[in.B]))
	}
	m.proceed(p, input.Side, given)
}

func (c *Catalog) noteFaults(t *Transition, p *process) {
	m := c.machine
	t.Faulted = m.faulted
	t.Crashed = p.crashed
	for _, pc := range m.faultSites() {
		t.Uncaught = append(t.Uncaught, m.program.Spans[pc])
	}
	if at, ok := m.unwatched[p.mailbox]; ok {
		t.Unless = c.CrashID(m.program.Spans[at.pc])
	}
	t.Caught = -1
	if m.lastCaught != nil {
		t.Caught = m.lastCaught.slot
	}
	t.IsRemarkable = len(t.Printed) > 0 || t.Faulted || t.Caught >= 0
}

// numberPlaces takes the places of what has just been frozen, of which so many were known before.
func (t *Transition) numberPlaces(places []*place, known int) {
	t.Places = make([]int32, len(places))
	for i, at := range places {
		if at.thawed {
			t.Places[i] = at.slot
			continue
		}
		t.Places[i] = int32(known + len(t.Made))
		t.Made = append(t.Made, at.bound)
	}
}

func isIdentity(slots []int32, count int) bool {
	for i, slot := range slots {
		if slot != int32(i) {
			return false
		}
	}
	return len(slots) == count
}

// thawedFrames counts the calls that were under way when p was thawed, and still are.
func thawedFrames(p *process) (count int32) {
	for base := p.base; base > 0; base, _ = caller(p.stack[base-1]) {
		if p.stack[base-1].ref == (thawedFrame{}) {
			count++
		}
	}
	return count
}

func (c *Catalog) remember(s *Shape, t *Transition) {
	c.bytes += transitionBytes + slotBytes*(len(t.Places)+len(t.input.Places))
	for _, line := range t.Printed {
		c.bytes += len(line)
	}
	message := t.input.Message
	if message == nil {
		s.plain = append(s.plain, t)
		return
	}
	if s.byMessage == nil {
		s.byMessage = map[*Message][]*Transition{}
	}
	s.byMessage[message] = append(s.byMessage[message], t)
}

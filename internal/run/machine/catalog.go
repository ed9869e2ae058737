package machine

import (
	"context"
	"slices"
	"unsafe"

	"github.com/zeebo/xxh3"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// A Catalog holds each shape and message of a search once, and remembers how each shape goes on.
// Any number of goroutines may read it while none adds to it. Its methods panic with a [Limit], as a machine's do.
type Catalog struct {
	machine   *Machine // runs one process at a time
	freezer   freezer
	thawer    thawer
	useFinder useFinder
	scratch   scratch

	shapes       map[string]*Shape
	messages     map[string]*Message
	keptShapes   []*Shape // by ID
	keptMessages []*Message
	crashes      []syntax.Span // where actors have faulted, by ID from 1

	// Reference is the message that is one reference, and Unit is ().
	Reference, Unit *Message

	bytes     int // of all that it holds, but for the ground values that the freezer has counted since the last sweep
	nextSweep int
}

const (
	shapeBytes      = int(unsafe.Sizeof(Shape{})) + 96 // with its share of the table
	messageBytes    = int(unsafe.Sizeof(Message{})) + 48
	transitionBytes = int(unsafe.Sizeof(Transition{})) + 48
	slotBytes       = 8

	// leastGarbage is how much a catalog may grow before it is swept.
	leastGarbage = 8 << 20
	// workPerEntry is about what it costs to thaw, freeze and describe a small process.
	workPerEntry = 60
)

// NewCatalog returns an empty catalog for the machine's program, with a budget of its own.
func (m *Machine) NewCatalog(ctx context.Context, limits Limits, mode Timeouts) *Catalog {
	own := New(ctx, m.program, limits)
	own.analysis, own.loops = m.futures(), m.knownLoops()
	own.SetTimeouts(mode)
	own.comparing = nil // a shape has no room for half a comparison
	c := &Catalog{
		machine:      own,
		freezer:      freezer{owner: own, analysis: own.analysis, untimed: own.untimed},
		shapes:       map[string]*Shape{},
		messages:     map[string]*Message{},
		keptShapes:   make([]*Shape, 1),
		keptMessages: make([]*Message, 1),
		nextSweep:    min(leastGarbage, own.limits.Memory/4),
	}
	c.Reference = c.message(value{ref: &place{}})
	c.Unit = c.message(unit)
	c.KeepMessage(c.Reference)
	c.KeepMessage(c.Unit)
	return c
}

// Program returns the program that the shapes belong to.
func (c *Catalog) Program() *code.Program { return c.machine.program }

// SetBudget starts a new budget, which ctx may cancel.
func (c *Catalog) SetBudget(ctx context.Context, limits Limits) { c.machine.SetBudget(ctx, limits) }

// Work returns how much of [Limits.Work] it has done.
func (c *Catalog) Work() int { return c.machine.work }

// Bytes returns about how much memory it takes.
func (c *Catalog) Bytes() int { return c.bytes + c.freezer.hashed }

// Shape returns the shape with an ID.
func (c *Catalog) Shape(id int32) *Shape { return c.keptShapes[id] }

// Message returns the message with an ID.
func (c *Catalog) Message(id int32) *Message { return c.keptMessages[id] }

// KeepShape gives a shape its ID. It then outlasts every sweep.
func (c *Catalog) KeepShape(s *Shape) {
	s.ID = int32(len(c.keptShapes))
	c.keptShapes = append(c.keptShapes, s)
}

// KeepMessage does the same for a message.
func (c *Catalog) KeepMessage(m *Message) {
	m.ID = int32(len(c.keptMessages))
	c.keptMessages = append(c.keptMessages, m)
}

// CrashID returns a number from 1 for a place at which an actor has faulted.
func (c *Catalog) CrashID(span syntax.Span) int32 {
	if !slices.Contains(c.crashes, span) {
		c.crashes = append(c.crashes, span)
	}
	return int32(slices.Index(c.crashes, span) + 1)
}

// CrashSpan is the inverse of [Catalog.CrashID].
func (c *Catalog) CrashSpan(id int32) syntax.Span { return c.crashes[id-1] }

// shape returns the shape of the process that has just been frozen.
func (c *Catalog) shape(p *process) *Shape {
	if known := c.shapes[string(c.freezer.key)]; known != nil {
		return known
	}
	s := &Shape{Frozen: c.frozen()}
	c.shapes[s.key] = s
	c.describe(s, p, slices.Clone(c.freezer.places))
	c.bytes += shapeBytes + s.size()
	return s
}

// message freezes a value. The freezer then has its places.
func (c *Catalog) message(v value) *Message {
	c.freezer.message(v)
	if known := c.messages[string(c.freezer.key)]; known != nil {
		return known
	}
	content := withoutNotice(v)
	m := &Message{Frozen: c.frozen(), Unit: v == unit, Tag: content.kind(), Notice: content != v}
	u := c.newUseFinder()
	u.add(v, code.Escapes)
	m.Uses = u.bySlot
	c.messages[m.key] = m
	c.bytes += messageBytes + m.size()
	return m
}

func (c *Catalog) frozen() Frozen {
	f := Frozen{Hash: xxh3.Hash(c.freezer.key), key: string(c.freezer.key), ground: slices.Clone(c.freezer.ground)}
	for _, at := range c.freezer.keys {
		f.Keys = append(f.Keys, at.number)
	}
	return f
}

func (f *Frozen) size() int { return len(f.key) + slotBytes*f.Slots() + valueBytes*len(f.ground) }

// Sweep forgets the transitions, and all that is not kept, if the catalog has grown enough for that to pay.
// A long computation passes through many shapes that no state has. The caller must hold none of those.
func (c *Catalog) Sweep() {
	if c.Bytes() < c.nextSweep {
		return
	}
	clear(c.shapes)
	clear(c.messages)
	c.machine.traversal++
	inUse := census{Machine: c.machine}
	for _, s := range c.keptShapes[1:] {
		c.retainShape(s, &inUse)
	}
	for _, m := range c.keptMessages[1:] {
		c.retainMessage(m, &inUse)
	}
	inUse.drain()
	c.bytes, c.freezer.hashed = inUse.bytes, 0
	room := c.machine.limits.Memory / 4
	c.nextSweep = c.bytes + min(max(2*c.bytes, leastGarbage), room)
}

func (c *Catalog) retainShape(s *Shape, inUse *census) {
	if s == nil || c.shapes[s.key] != nil {
		return
	}
	c.shapes[s.key] = s
	s.plain, s.byMessage = nil, nil
	s.remainders = nil
	inUse.bytes += shapeBytes + s.size()
	inUse.pending = append(inUse.pending, s.ground...)
	c.retainShape(s.Child, inUse)
	c.retainMessage(s.Sent.Message, inUse)
	for _, o := range s.Offers {
		c.retainMessage(o.Given.Message, inUse)
	}
}

func (c *Catalog) retainMessage(m *Message, inUse *census) {
	if m == nil || c.messages[m.key] != nil {
		return
	}
	c.messages[m.key] = m
	m.remainders = nil
	inUse.bytes += messageBytes + m.size()
	inUse.pending = append(inUse.pending, m.ground...)
}

// Show writes a message as main's value is written.
func (c *Catalog) Show(m *Message) string {
	c.thawer.begin(&m.Frozen, c.scratch.newPlaces(m.Slots()))
	return c.machine.show(c.thawer.value())
}

// Reason returns the reason in a Failed, as a string is written.
func (c *Catalog) Reason(failed *Message) string {
	c.thawer.begin(&failed.Frozen, nil)
	return c.machine.brief(c.thawer.value().ref.(*cell).head)
}

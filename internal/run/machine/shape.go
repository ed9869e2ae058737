package machine

import (
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// Frozen is what shapes and messages have in common. A [Catalog] has one of each, so pointers can be compared.
type Frozen struct {
	Hash uint64
	ID   int32        // from 1, once the catalog has been told to keep it
	Uses []code.Usage // by slot: what may yet be done to that place, by the process or by whoever gets the message
	Keys []int32      // the slots that entries are looked up by; see [code.Program.WithEntries]

	key        string
	ground     []any
	remainders map[int32]*Remainder // by key
}

// Slots returns how many places it refers to.
func (f *Frozen) Slots() int { return len(f.Uses) }

// A Message is a value with slots where it has references.
type Message struct {
	Frozen
	Unit   bool
	Tag    int64 // the same for all that have one constructor
	Notice bool  // it tells of a fault, which receiving it catches
}

// A Held is a message, with a number for each of its slots: a slot of its process, or a place of its state.
type Held struct {
	*Message
	Places []int32
}

// An Action is what a process does next.
type Action uint8

// The actions.
const (
	Computes Action = iota // it has silent steps to do
	Offers                 // to take from channels, give to them, or see them closed
	Looks                  // at message number Index of its mailbox, in a selective receive
	Accepts                // that message
	Receives
	Sends
	Spawns
	Prints
	Sleeps
	Closes
	Waits
	Watches
)

var actions = map[code.Opcode]Action{
	code.OpTake: Offers, code.OpGive: Offers, code.OpChoose: Offers, code.OpChoice: Offers, code.OpPeek: Looks, code.OpPeekUntil: Looks,
	code.OpAccept: Accepts, code.OpReceive: Receives, code.OpSend: Sends, code.OpSpawn: Spawns, code.OpPrint: Prints, code.OpSleep: Sleeps,
	code.OpClose: Closes, code.OpWait: Waits, code.OpWatch: Watches,
}

// A Shape is a process with slots where it has references, and all that a search needs to know of it.
type Shape struct {
	Frozen
	Action Action

	Offers  []Offer
	Target  int32 // the slot that it sends to, closes, waits for or watches
	Sent    Held
	Request code.Usage // what its send does to a buffer, or 0; see [code.Program.WithBuffers]
	Index   int

	// Child is the process that it spawns, and Inherited has a slot of its own for each of the child's.
	// The slot after its last stands for the child's new mailbox.
	Child     *Shape
	Inherited []int32

	HasElse   bool
	Timed     bool  // it sleeps, or has an "after"
	Remaining int64 // until then, in milliseconds

	// LaterUses is like Uses, but leaves out the next move. It is set if that is a lone give or an ordinary send.
	LaterUses []code.Usage
	MayPrint  bool
	AtHead    bool // it waits for a message at the first communication of a loop with no way to return
	InLibrary bool
	Span      syntax.Span

	plain     []*Transition // for the inputs that have no message
	byMessage map[*Message][]*Transition
}

// An Offer is one thing that a shape is willing to do with a channel.
type Offer struct {
	Slot  int32
	Role  code.Role
	Side  schedule.Side
	Given Held
}

// describe fills in a new shape from the process that has just been frozen.
func (c *Catalog) describe(s *Shape, p *process, places []*place) {
	m := c.freezer.owner
	c.findUses(s, p)
	for slot, at := range places {
		at.slot = int32(slot)
	}
	s.Span = m.program.Spans[p.pc]
	s.InLibrary = m.program.FunctionAt(p.pc).InLibrary
	if p.status == computing {
		return
	}

	in, r := &m.program.Instructions[p.pc], p.stack[p.base:]
	s.Action = lookUp(actions, in.Op)
	s.HasElse = m.hasElse(p)
	s.AtHead = m.awaitsMessageAtHead(p)
	if register, ok := m.timer(p); ok {
		s.Timed = true
		s.Remaining = c.freezer.remaining(p.stack[register].n)
	}
	switch s.Action {
	case Offers:
		for _, o := range m.offers(p, new(fewOffers)) {
			offer := Offer{Slot: o.channel.slot, Role: o.role, Side: o.side}
			if o.role == code.Giver {
				offer.Given = c.held(r[o.given])
			}
			s.Offers = append(s.Offers, offer)
		}
	case Looks:
		s.Index = int(r[in.B].n)
	case Accepts:
		s.Index = int(r[in.A].n)
	case Sends:
		s.Target = r[in.C].ref.(*place).slot
		s.Request = m.program.Request(p.pc)
		s.Sent = c.held(m.withNotice(p, r[in.B]))
	case Closes, Waits, Watches:
		s.Target = m.target(p).slot
	case Spawns:
		c.describeChild(s, m.program.Functions[in.C], r[in.B:])
	}
}

// held freezes a value of the process that is being described.
func (c *Catalog) held(v value) Held {
	message := c.message(v)
	return Held{message, slotsOf(c.freezer.places)}
}

func slotsOf(places []*place) []int32 {
	slots := make([]int32, len(places))
	for i, at := range places {
		slots[i] = at.slot
	}
	return slots
}

func (c *Catalog) describeChild(s *Shape, body *code.Function, captured []value) {
	child := &process{stack: make([]value, 1+body.Size), pc: body.Entry, base: 1}
	copy(child.stack[1:], captured[:body.Captures])
	if c.machine.program.Actors {
		child.mailbox = &place{slot: int32(s.Slots())}
	}
	c.freezer.process(child)
	s.Inherited = slotsOf(c.freezer.places)
	s.Child = c.shape(child)
}

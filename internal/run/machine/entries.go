package machine

import (
	"slices"
	"unsafe"

	"github.com/metaphor/metaphor/internal/run/code"
)

// A Remainder is a shape or a message without the entries that have some key; see [code.Program.WithEntries].
// It has neither if the key is also held in some other way, so that its entry may yet be looked up.
type Remainder struct {
	Shape   *Shape
	Message *Message
	Places  []int32 // for each of its slots, the one that it was
}

const remainderBytes = int(unsafe.Sizeof(Remainder{})) + 48

// KnownRemainder returns the remainder for the key in a slot, or nil if the catalog has yet to work it out.
func (f *Frozen) KnownRemainder(key int32) *Remainder { return f.remainders[key] }

// LearnShapeWithout works out the remainder of a shape, and remembers it.
func (c *Catalog) LearnShapeWithout(s *Shape, key int32) *Remainder {
	p, places := c.thaw(s, s.Slots())
	c.dropEntries(places[key], p.stack)
	c.freezer.process(p)
	r := c.newRemainder(&s.Frozen, key)
	if !slices.Contains(r.Places, key) {
		r.Shape = c.shape(p)
	}
	return r
}

// LearnMessageWithout does the same for a message.
func (c *Catalog) LearnMessageWithout(m *Message, key int32) *Remainder {
	c.machine.spend(workPerEntry + len(m.key)/4)
	places := c.scratch.newPlaces(m.Slots())
	c.thawer.begin(&m.Frozen, places)
	roots := []value{c.thawer.value()}
	c.dropEntries(places[key], roots)
	c.freezer.message(roots[0])
	r := c.newRemainder(&m.Frozen, key)
	if !slices.Contains(r.Places, key) {
		r.Message = c.message(roots[0])
	}
	return r
}

// newRemainder takes the places of what has just been frozen.
func (c *Catalog) newRemainder(of *Frozen, key int32) *Remainder {
	r := &Remainder{Places: slotsOf(c.freezer.places)}
	if of.remainders == nil {
		of.remainders = map[int32]*Remainder{}
	}
	of.remainders[key] = r
	c.bytes += remainderBytes + slotBytes*len(r.Places)
	return r
}

// dropEntries changes what has just been thawed. Nothing else has its cells, so they can be written.
func (c *Catalog) dropEntries(key *place, roots []value) {
	skip := func(v *value) {
		for {
			list, isCell := v.ref.(*cell)
			if !isCell || v.n != code.TagCons || keyOf(list.head, c.Program()) != key {
				return
			}
			*v = list.tail
		}
	}
	for _, thawed := range c.thawer.cells {
		skip(&thawed.head)
		skip(&thawed.tail)
	}
	for i := range roots {
		skip(&roots[i])
	}
}

// keyOf returns the reference that an entry starts with, or nil if v is no entry.
func keyOf(v value, p *code.Program) *place {
	if p.EntryTag == 0 || v.kind() != p.EntryTag {
		return nil
	}
	for {
		switch part := v.ref.(type) {
		case *cell:
			v = part.head
		case *place:
			return part
		default:
			return nil
		}
	}
}

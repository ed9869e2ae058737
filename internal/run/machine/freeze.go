package machine

import (
	"encoding/binary"

	"github.com/zeebo/xxh3"

	"github.com/metaphor/metaphor/internal/run/code"
)

// A frozen process or message is a string of bytes, its key, which is the same for all that differ only in which
// places they refer to. Each place is written as a slot: the first that is mentioned is 0, the next 1, and so on.
//
// A value is written in postfix order. Each part starts with a byte that holds its kind, and its number if that is small.
// A string, or a cell that holds no reference, is ground. It is written as a 96-bit hash, and kept beside the key,
// so that a long list costs its length once and not at each move.
const (
	frozenInt    = iota
	frozenAtom   // its tag
	frozenGround // its tag, and then its hash
	frozenPlace  // its slot
	frozenCell   // its tag; its parts came before it
	frozenAgain  // its tag, and then the number of an earlier cell

	partKindMask    = 7
	partIsLast      = 8
	partNumberShift = 4
	longNumber      = 15 // the number follows

	digestBytes = 12
)

// A freezer writes keys. It reuses its slices, so they are valid until it begins again.
type freezer struct {
	owner    *Machine // whose values it marks
	analysis *code.Analysis
	untimed  bool // every deadline is due at once

	key      []byte
	ground   []any    // the ground cells and strings, in the order of the key
	places   []*place // by slot
	keys     []*place // those that entries are looked up by
	cells    uint32   // how many cells with references have been written
	lastPart int      // where the latest part starts in the key
	pending  []unwritten
	hashed   int // the bytes of all the values that it has found to be ground
}

// An unwritten value waits on the freezer's stack. A cell comes by twice, before its parts and after them.
type unwritten struct {
	value
	partsWritten          bool
	keyStart, groundStart int
}

func (f *freezer) begin() {
	f.owner.traversal++
	f.key = f.key[:0]
	f.ground = f.ground[:0]
	f.places = f.places[:0]
	f.keys = f.keys[:0]
	f.cells = 0
}

// process writes the registers that p will still read. An actor's own mailbox has slot 0.
func (f *freezer) process(p *process) {
	f.begin()
	if p.mailbox != nil {
		f.slotOf(p.mailbox)
	}
	f.number(int64(p.status))
	for frame := innermost(f.analysis, p); frame.base > 0; frame = callerOf(f.analysis, p, frame) {
		f.owner.spend(1 + int(frame.count))
		f.number(int64(frame.base))
		f.number(int64(frame.pc))
		for _, live := range frame.own() {
			v := p.stack[frame.base+live.Register]
			if live.Usage&code.Deadline != 0 {
				v.n = f.remaining(v.n)
			}
			f.value(v)
		}
	}
	if crashed := f.owner.relaying[p]; crashed != nil {
		f.value(value{ref: crashed})
	}
}

// remaining counts a deadline from now, since the clock of a frozen process starts again.
func (f *freezer) remaining(deadline int64) int64 {
	if f.untimed {
		return 0
	}
	return max(deadline-f.owner.now(), 0)
}

func (f *freezer) message(v value) {
	f.begin()
	f.value(v)
}

func (f *freezer) slotOf(c *place) int32 {
	if c.seen != f.owner.traversal {
		c.seen = f.owner.traversal
		c.number = int32(len(f.places))
		f.places = append(f.places, c)
	}
	return c.number
}

func (f *freezer) number(n int64) { f.key = binary.AppendUvarint(f.key, uint64(n)) }

func (f *freezer) part(kind byte, n uint64) {
	f.lastPart = len(f.key)
	f.key = append(f.key, kind|byte(min(n, longNumber))<<partNumberShift)
	if n >= longNumber {
		f.number(int64(n))
	}
}

func zigzag(n int64) uint64 { return uint64(n<<1 ^ n>>63) }

func (f *freezer) value(v value) {
	f.pending = append(f.pending[:0], unwritten{value: v})
	for len(f.pending) > 0 {
		next := pop(&f.pending)
		switch {
		case next.partsWritten:
			f.finishCell(next)
		case !f.leaf(next.value):
			f.owner.spend(4)
			if key := keyOf(next.value, f.owner.program); key != nil {
				f.keys = append(f.keys, key)
			}
			c := next.ref.(*cell)
			again := unwritten{next.value, true, len(f.key), len(f.ground)}
			f.pending = append(f.pending, again, unwritten{value: c.tail}, unwritten{value: c.head})
		}
	}
	f.key[f.lastPart] |= partIsLast
}

// leaf writes v and reports true, unless its parts have to be written first.
func (f *freezer) leaf(v value) bool {
	switch ref := v.ref.(type) {
	case nil:
		f.part(frozenInt, zigzag(v.n))
	case atom:
		f.part(frozenAtom, zigzag(v.n))
	case *place:
		f.part(frozenPlace, uint64(f.slotOf(ref)))
	case *text:
		f.hashText(ref)
		f.groundPart(v, ref.hash, ref.more)
	case *cell:
		switch {
		case ref.isGround():
			f.groundPart(v, ref.hash, ref.more)
		case ref.seen == f.owner.traversal:
			f.part(frozenAgain, zigzag(v.n))
			f.number(int64(ref.more))
		default:
			return false
		}
	}
	return true
}

func (f *freezer) groundPart(v value, hash uint64, more uint32) {
	f.part(frozenGround, zigzag(v.n))
	f.key = binary.LittleEndian.AppendUint64(f.key, hash)
	f.key = binary.LittleEndian.AppendUint32(f.key, more)
	f.ground = append(f.ground, v.ref)
}

// finishCell follows a cell's parts with the cell, or replaces them by its hash if they are ground.
func (f *freezer) finishCell(next unwritten) {
	c := next.ref.(*cell)
	if holdsPlace(c.head) || holdsPlace(c.tail) {
		c.seen, c.more = f.owner.traversal, f.cells
		f.cells++
		f.part(frozenCell, zigzag(next.n))
		return
	}
	c.hash, c.more = digest(xxh3.Hash128(f.key[next.keyStart:]))
	f.hashed += cellBytes
	f.key = f.key[:next.keyStart]
	f.ground = f.ground[:next.groundStart]
	f.groundPart(next.value, c.hash, c.more)
}

// holdsPlace is for a value that has been written.
func holdsPlace(v value) bool {
	switch ref := v.ref.(type) {
	case *place:
		return true
	case *cell:
		return !ref.isGround()
	}
	return false
}

func (f *freezer) hashText(t *text) {
	if t.hash == 0 {
		f.owner.spend(t.length / shortText)
		t.hash, t.more = digest(xxh3.HashString128(t.flatten()))
		f.hashed += textBytes + t.length
	}
}

// digest never returns the hash 0, which stands for none.
func digest(sum xxh3.Uint128) (hash uint64, more uint32) { return sum.Hi | 1, uint32(sum.Lo) }

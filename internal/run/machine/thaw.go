package machine

import "github.com/metaphor/metaphor/internal/run/code"

// A thawer reads what a [freezer] wrote, and puts given places in the slots.
type thawer struct {
	key      string
	ground   []any
	places   []*place // by slot
	cells    []*cell  // those with references, in the order of the key
	operands []value
}

// thawedFrame marks the return addresses of a thawed process, so that they can be told from those of later calls.
type thawedFrame struct{}

func (t *thawer) begin(frozen *Frozen, places []*place) {
	t.key, t.ground = frozen.key, frozen.ground
	t.places = places
	t.cells = t.cells[:0]
}

// process rebuilds a process on a stack that may hold anything, since only live registers are read.
// It returns the crashed actor whose fault the process is passing on, if there is one.
func (t *thawer) process(p *process, a *code.Analysis) (relayed *place) {
	p.status = status(t.number())
	p.base = 0
	calleeSlot := int32(0) // where the frame that was read last has its return address
	for {
		base := int32(t.number())
		pc := int32(t.number())
		frame := frameAt(a, base, pc)
		if missing := int(base+frame.Size) - len(p.stack); missing > 0 {
			p.stack = append(p.stack, make([]value, missing)...)
		}
		if p.base == 0 {
			p.base, p.pc = base, pc
			p.op = a.Program.Instructions[pc].Op
		} else {
			p.stack[calleeSlot] = value{returnAddress(base, pc).n, thawedFrame{}}
			frame = frame.below(calleeSlot)
		}
		for _, live := range frame.own() {
			p.stack[base+live.Register] = t.value()
		}
		calleeSlot = base - 1
		if base == 1 {
			break
		}
	}
	p.stack[0] = value{ref: thawedFrame{}}
	if t.key == "" {
		return nil
	}
	return t.value().ref.(*place)
}

// number reads as binary.Uvarint does, without copying the key to bytes.
func (t *thawer) number() int64 {
	var n uint64
	for shift := 0; ; shift += 7 {
		b := t.key[0]
		t.key = t.key[1:]
		n |= uint64(b&0x7f) << shift
		if b < 0x80 {
			return int64(n)
		}
	}
}

func (t *thawer) value() value {
	for {
		head := t.key[0]
		t.key = t.key[1:]
		n := int64(head >> partNumberShift)
		if n == longNumber {
			n = t.number()
		}
		v := t.part(head&partKindMask, n)
		if head&partIsLast != 0 {
			return v
		}
		t.operands = append(t.operands, v)
	}
}

func (t *thawer) part(kind byte, n int64) value {
	v := value{n: int64(uint64(n)>>1) ^ -(n & 1)}
	switch kind {
	case frozenAtom:
		v.ref = atom{}
	case frozenGround:
		v.ref = t.ground[0]
		t.ground = t.ground[1:]
		t.key = t.key[digestBytes:]
	case frozenPlace:
		v = value{ref: t.places[n]}
	case frozenCell:
		c := &cell{tail: pop(&t.operands)}
		c.head = pop(&t.operands)
		t.cells = append(t.cells, c)
		v.ref = c
	case frozenAgain:
		v.ref = t.cells[t.number()]
	}
	return v
}

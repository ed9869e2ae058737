package machine

import (
	"maps"
	"slices"
)

// A loader reads what a [saver] wrote, in the same order. It builds the state in arenas, which it uses
// again for the next, and keeps a copy of them, so that going back to the state takes no reading.
type loader struct {
	*analysis
	key     string
	at      int
	filled  int // how many of the places have had their contents read
	operand []value

	roots     []root
	mentions  []mention
	lastAgain int // where the key last refers to an earlier cell

	processArena arena[process]
	placeArena   arena[place]
	valueArena   arena[value]
	cellArena    arena[cell] // cells never change, so they need no copy
	spareWaiters []waiters

	loaded struct {
		processes []process
		places    []place
		values    []value
		unwatched map[*place]crash
		faults    []int32
		faulted   bool
		result    value
		finished  bool
		hasMain   bool
		stuckAt   int32
	}
}

// An arena hands out zeroed memory that does not move. If it is too small, it stops the loading, to start again with more.
type arena[T any] []T

type arenaFull struct{}

func (a *arena[T]) take(n int) []T {
	used := len(*a)
	if used+n > cap(*a) {
		*a = make([]T, 0, 2*(used+n))
		panic(arenaFull{})
	}
	*a = (*a)[:used+n]
	clear((*a)[used:])
	return (*a)[used : used+n : used+n]
}

// Load puts the machine in a state that it saved earlier.
func (m *Machine) Load(key string) {
	l := &m.loader
	l.analysis, l.key = m.futures(), key
	for work := m.work; !l.fits(); {
		m.work = work
	}
	l.loaded.processes = append(l.loaded.processes[:0], l.processArena...)
	l.loaded.places = append(l.loaded.places[:0], l.placeArena...)
	l.loaded.values = append(l.loaded.values[:0], l.valueArena...)
	l.begin()
}

// Rewind puts the machine back in the state that it loaded last. The moves that it had then are valid again.
func (m *Machine) Rewind() {
	l := &m.loader
	copy(l.processArena, l.loaded.processes)
	copy(l.placeArena, l.loaded.places)
	copy(l.valueArena, l.loaded.values)
	m.spend(len(l.valueArena) / 16)
	l.begin()
}

// begin makes the arenas the machine's state.
func (l *loader) begin() {
	m, state := l.Machine, &l.loaded
	m.reset()
	m.faulted, m.result, m.finished, m.stuckAt = state.faulted, state.result, state.finished, state.stuckAt
	for _, pc := range state.faults {
		m.uncaught[pc] = &Fault{}
	}
	if len(state.unwatched) > 0 {
		maps.Copy(m.unwatched, state.unwatched)
	}
	if !m.program.actors {
		l.lendWaiters()
	}
	for i := range l.processArena {
		m.admit(&l.processArena[i])
	}
	if state.hasMain {
		m.main = m.processes[0]
	}
	for _, p := range m.processes {
		m.file(p)
	}
}

func (l *loader) lendWaiters() {
	l.spareWaiters = slices.Grow(l.spareWaiters[:0], len(l.placeArena))[:len(l.placeArena)]
	for i := range l.placeArena {
		w := &l.spareWaiters[i]
		if w.takers = w.takers[:0]; w.others != nil {
			w.others[0], w.others[1] = w.others[0][:0], w.others[1][:0]
		}
		l.placeArena[i].waiters = w
	}
}

// fits reads the key, unless an arena is too small.
func (l *loader) fits() (ok bool) {
	defer func() {
		if ok {
			return
		}
		if cause := recover(); cause != (arenaFull{}) {
			panic(cause)
		}
	}()
	l.processArena, l.placeArena, l.valueArena, l.cellArena = l.processArena[:0], l.placeArena[:0], l.valueArena[:0], l.cellArena[:0]
	l.at, l.filled, l.operand = 0, 0, l.operand[:0]
	l.roots, l.mentions, l.lastAgain = l.roots[:0], l.mentions[:0], -1
	l.spend(len(l.key))
	state := &l.loaded
	clear(state.unwatched)
	faults := l.get()
	state.faulted, state.faults = faults != 0, state.faults[:0]
	for range faults - 1 {
		state.faults = append(state.faults, int32(l.get()))
	}
	fate := l.get()
	state.result, state.finished, state.hasMain, state.stuckAt = value{}, fate == savedFinished, fate == savedAlive, 0
	switch fate {
	case savedFinished:
		state.result = l.value()
		l.loadPlaces()
	case savedStuck:
		state.stuckAt = int32(l.get())
	}
	for l.at < len(l.key) {
		before := len(l.processArena)
		if l.beginRoot(); l.program.actors {
			l.value()
		} else {
			l.process(nil)
		}
		l.loadPlaces()
		l.endRoot(before, state.hasMain && before == 0)
	}
	return true
}

// get reads a number as binary.Uvarint would, without copying the key to bytes.
func (l *loader) get() int64 {
	var n uint64
	for shift := 0; ; shift += 7 {
		b := l.key[l.at]
		l.at++
		if n |= uint64(b&0x7f) << shift; b < 0x80 {
			return int64(n)
		}
	}
}

func (l *loader) loadPlaces() {
	for ; l.filled < len(l.placeArena); l.filled++ {
		c := &l.placeArena[l.filled]
		switch l.get() {
		case savedAlive:
			l.process(c)
		case savedFinished:
			c.fate = finished
		case savedDormant:
			c.fate = dormant
		case savedCrashed:
			c.fate = crashed
			if pc := int32(l.get()); pc != 0 {
				if l.loaded.unwatched == nil {
					l.loaded.unwatched = map[*place]crash{}
				}
				l.loaded.unwatched[c] = crash{process: &process{}, pc: pc, reason: value{ref: &text{}}}
			}
		case savedLimited:
			c.bound, c.closed = int32(l.get()), l.get() == tagTrue
		}
		count := int(l.get())
		c.queue = l.valueArena.take(count + 1)[:count] // most moves add one
		for i := range c.queue {
			c.queue[i] = l.value()
		}
	}
}

func (l *loader) process(mailbox *place) {
	const headroom = 4 // so that a small call need not move the stack
	p := &l.processArena.take(1)[0]
	p.mailbox, p.status = mailbox, status(l.get())
	start := len(l.valueArena)
	slot := int32(0) // below the frame read last, which returns to this one
	for base := int32(0); base != 1; slot = base - 1 {
		base = int32(l.get())
		pc := int32(l.get())
		f := l.frameAt(base, pc)
		if missing := int(base+f.size) - len(p.stack); missing > 0 {
			l.spend(missing / 8)
			l.valueArena.take(missing + headroom)
			p.stack = slices.Clip(l.valueArena[start:])
		}
		if p.base == 0 {
			p.base, p.pc, p.op = base, pc, l.program.code[pc].op
		} else {
			p.stack[slot], f = returnAddress(base, pc), f.below(slot)
		}
		for _, r := range f.live[:f.count] {
			p.stack[f.base+r.register] = l.value()
		}
	}
}

func (l *loader) value() value {
	for {
		start, head := l.at, l.key[l.at]
		l.at++
		n := int64(head >> partNumberShift)
		if n == longNumber {
			n = l.get()
		}
		v := value{n: int64(uint64(n)>>1) ^ -(n & 1)}
		switch head & partKindMask {
		case savedAtom:
			v.ref = atom{}
		case savedInterned:
			id := l.key[l.at : l.at+4]
			v.ref = l.object(int32(id[0]) | int32(id[1])<<8 | int32(id[2])<<16 | int32(id[3])<<24)
			l.at += 4
		case savedPlace:
			if int(n) == len(l.placeArena) {
				l.placeArena.take(1)
			}
			v, l.mentions = value{ref: &l.placeArena[n]}, append(l.mentions, mention{start, l.at, int(n)})
		case savedCell:
			c := &l.cellArena.take(1)[0]
			c.tail = pop(&l.operand)
			c.head, v.ref = pop(&l.operand), c
		case savedAgain:
			v.ref, l.lastAgain = &l.cellArena[l.get()], start
		}
		if head&partIsLast != 0 {
			return v
		}
		l.operand = append(l.operand, v)
	}
}

package machine

// A loader reads what a [saver] wrote, in the same order.
type loader struct {
	*analysis
	key     string
	places  []*place
	filled  int // how many of the places have had their contents read
	cells   []*cell
	operand []value
}

// Load puts the machine in a state that it saved earlier.
func (m *Machine) Load(key string) {
	m.reset()
	m.spend(len(key) / 2)
	l := loader{analysis: m.futures(), key: key}
	faults := l.get()
	m.faulted = faults != 0
	for range faults {
		m.uncaught[int32(l.get())] = &Fault{}
	}
	switch l.get() {
	case savedFinished:
		m.result, m.finished = l.value(), true
		l.loadPlaces()
	case savedAlive:
		l.root()
		m.main = m.processes[0]
	case savedStuck:
		m.stuckAt = int32(l.get())
	}
	for l.key != "" {
		l.root()
	}
	for _, p := range m.processes {
		m.file(p)
	}
}

// get reads a number as binary.Varint would, without copying the key to bytes.
func (l *loader) get() int64 {
	var zigzag uint64
	for i := 0; ; i++ {
		zigzag |= uint64(l.key[i]&0x7f) << (7 * i)
		if l.key[i] < 0x80 {
			l.key = l.key[i+1:]
			return int64(zigzag>>1) ^ -int64(zigzag&1)
		}
	}
}

func (l *loader) root() {
	if l.program.actors {
		l.value()
	} else {
		l.process(nil)
	}
	l.loadPlaces()
}

func (l *loader) loadPlaces() {
	for ; l.filled < len(l.places); l.filled++ {
		c := l.places[l.filled]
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
				l.unwatched[c] = crash{process: &process{}, pc: pc, reason: value{ref: &text{}}}
			}
		case savedLimited:
			c.bound, c.closed = int32(l.get()), l.get() == tagTrue
		}
		c.queue = make([]value, l.get())
		for i := range c.queue {
			c.queue[i] = l.value()
		}
	}
}

func (l *loader) process(mailbox *place) {
	p := &process{mailbox: mailbox, status: status(l.get())}
	slot := int32(0) // below the frame read last, which returns to this one
	for base := int32(l.get()); base > 0; base = int32(l.get()) {
		pc := int32(l.get())
		limit := l.program.functionAt(pc).size
		if missing := int(base+limit) - len(p.stack); missing > 0 {
			l.spend(missing / 8)
			p.stack = append(p.stack, make([]value, missing)...)
		}
		if p.base == 0 {
			p.base, p.pc, p.op = base, pc, l.program.code[pc].op
		} else {
			p.stack[slot], limit = returnAddress(base, pc), slot-base
		}
		l.live(p, base, pc, limit, func(v *value, _ usage) { *v = l.value() })
		slot = base - 1
	}
	l.admit(p)
}

func (l *loader) value() value {
	for {
		code := l.get()
		if code == savedEnd {
			return pop(&l.operand)
		}
		l.spend(1)
		v := value{n: l.get()}
		switch code {
		case savedAtom:
			v.ref = atom{}
		case savedInterned:
			v.ref = l.interned.objects[l.get()]
		case savedPlace:
			if int(v.n) == len(l.places) {
				l.places = append(l.places, &place{})
			}
			v = value{ref: l.places[v.n]}
		case savedCell:
			tail := pop(&l.operand)
			c := &cell{head: pop(&l.operand), tail: tail}
			v.ref, l.cells = c, append(l.cells, c)
		case savedAgain:
			v.ref = l.cells[l.get()]
		}
		l.operand = append(l.operand, v)
	}
}

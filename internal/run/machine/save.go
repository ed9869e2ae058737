package machine

import "encoding/binary"

// A saved state is a sequence of numbers: the faults, what became of main, then each process that
// nothing before it has led to. After each come the places that it is the first to mention.
// A value is written in postfix order. Each part starts with a byte that holds its kind, and its number if that is small.
const (
	savedInt      = iota
	savedAtom     // its tag
	savedInterned // its tag, then its id in four bytes, so that the length does not depend on it
	savedPlace    // its number
	savedCell     // its tag; its parts came before it
	savedAgain    // its tag, then the number of an earlier cell

	partKindMask    = 7
	partIsLast      = 8
	partNumberShift = 4
	longNumber      = 15 // the number follows
)

// What became of main, or of a place's actor.
const (
	savedGone     = iota // or never was; a channel's values follow
	savedAlive           // the process follows
	savedFinished        // the value follows
	savedStuck           // the pc follows
	savedCrashed         // the pc follows, or 0 once it has been watched; then the Failed
	savedDormant
	savedLimited // a channel's bound follows, and whether it is closed
)

type saver struct {
	*analysis
	key       []byte
	alive     uint32 // the traversal that marked what may still happen
	places    []*place
	written   int // how many of the places have had their contents written
	cells     int32
	processes []*process
	pending   []unsaved
	sketches  []sketch
	last      int // where the latest part starts in the key
}

type unsaved struct {
	value
	start int // where its parts begin in the key, or -1 if they have yet to be written
}

// Save returns the state in a form that [Machine.Load] accepts. It is valid until the next call.
//
// The form is the same for states that differ only in the names of processes and channels,
// in variables that will not be read, in buffers that nobody can take from, or in processes
// that can never move again. The lines printed so far are not part of it.
func (m *Machine) Save() []byte {
	s := &m.saver
	if m.reachAll(); m.tracking {
		m.leaveUnreached()
	}
	s.analysis, s.alive, s.written, s.cells = m.futures(), m.traversal, 0, 0
	s.key, s.places, s.processes = s.key[:0], s.places[:0], s.processes[:0]
	m.traversal++

	faults := m.faultSites()
	if m.faulted {
		s.put(1 + int64(len(faults)))
	} else {
		s.put(0)
	}
	for _, pc := range faults {
		s.put(int64(pc))
	}
	s.saveMain()
	s.saveOthers()
	for _, c := range s.places {
		c.number = 0
	}
	return s.key
}

func (s *saver) put(n int64) {
	if uint64(n) < 0x80 {
		s.key = append(s.key, byte(n))
	} else {
		s.key = binary.AppendUvarint(s.key, uint64(n))
	}
}

func (s *saver) putPart(kind byte, n uint64) {
	s.last = len(s.key)
	if s.key = append(s.key, kind|byte(min(n, longNumber))<<partNumberShift); n >= longNumber {
		s.put(int64(n))
	}
}

func zigzag(n int64) uint64 { return uint64(n<<1 ^ n>>63) }

func (s *saver) saveMain() {
	switch main := s.main; {
	case s.finished:
		s.put(savedFinished)
		s.value(s.result)
		s.savePlaces()
	case main != nil && main.seen == s.alive:
		s.put(savedAlive)
		s.root(main)
	case main != nil && main.status != ended || s.stuckAt != 0:
		if main != nil {
			s.stuckAt = main.pc
		}
		s.put(savedStuck)
		s.put(int64(s.stuckAt))
	default:
		s.put(savedGone)
	}
}

// relative counts a deadline from now, as a loaded state's clock starts again.
func (s *saver) relative(v value, use usage) value {
	if use&deadline != 0 {
		v.n = max(v.n-s.now(), 0)
	}
	return v
}

// readable reports whether anyone may still see what a place holds.
func (s *saver) readable(c *place) bool {
	if c.owner != nil {
		return c.owner.seen >= s.alive
	}
	return c.seen == s.alive && c.usage&takes != 0
}

func (s *saver) root(p *process) {
	if p.mailbox != nil {
		s.value(value{ref: p.mailbox})
	} else {
		s.process(p)
	}
	s.savePlaces()
}

func (s *saver) savePlaces() {
	for ; s.written < len(s.places); s.written++ {
		c := s.places[s.written]
		if !s.readable(c) {
			s.unreadable(c)
			continue
		}
		switch {
		case c.owner != nil:
			s.put(savedAlive)
			s.process(c.owner)
		case c.fate == finished:
			s.put(savedFinished)
		case c.fate == dormant:
			s.put(savedDormant)
		case c.fate == crashed:
			s.put(savedCrashed)
			s.put(int64(s.unwatched[c].pc))
		default:
			s.channel(c)
		}
		s.put(int64(c.len()))
		for _, message := range c.messages() {
			s.value(message)
		}
	}
}

func (s *saver) channel(c *place) {
	if c.bound == 0 && !c.closed {
		s.put(savedGone)
	} else {
		s.put(savedLimited)
		s.put(int64(c.bound))
		s.put(boolean(c.closed).n)
	}
}

// unreadable writes a place without its values. It may still matter how full it is, and whether it is closed.
func (s *saver) unreadable(c *place) {
	if c.seen == s.alive && c.usage&takes != 0 && s.tracking && s.program.has[opWatch] && s.idle(c.owner) {
		s.key = append(s.key, savedDormant, 0) // whoever comes to watch it is idle too
		return
	}
	if c.seen != s.alive || s.program.actors {
		s.key = append(s.key, savedGone, 0)
		return
	}
	count := 0
	if c.bound > 0 {
		count = c.len()
	} else if c.usage&awaits != 0 {
		count = min(c.len(), 1)
	}
	s.channel(c)
	s.put(int64(count))
	for range count {
		s.value(unit)
	}
}

func (s *saver) process(p *process) {
	p.seen = s.traversal
	s.processes = append(s.processes, p)
	s.put(int64(p.status))
	for f := s.innermost(p); f.base > 0; f = s.outer(p, f) {
		s.put(int64(f.base))
		s.put(int64(f.pc))
		for _, r := range f.live[:f.count] {
			s.value(s.relative(p.stack[f.base+r.register], r.usage))
		}
	}
}

func (s *saver) value(v value) {
	if !s.leaf(v) {
		for s.pending = append(s.pending[:0], unsaved{v, -1}); len(s.pending) > 0; {
			s.spend(1)
			if next := pop(&s.pending); next.start >= 0 || !s.leaf(next.value) {
				s.cell(next, next.ref.(*cell))
			}
		}
	}
	s.key[s.last] |= partIsLast
}

// leaf writes v, unless that takes writing its parts.
func (s *saver) leaf(v value) bool {
	switch ref := v.ref.(type) {
	case nil:
		s.putPart(savedInt, zigzag(v.n))
	case atom:
		s.putPart(savedAtom, zigzag(v.n))
	case *place:
		if ref.number == 0 {
			s.places = append(s.places, ref)
			ref.number = int32(len(s.places))
		}
		s.putPart(savedPlace, uint64(ref.number-1))
	case *cell:
		if ref.id < 0 {
			s.putInterned(v.n, ref.id)
		} else if ref.seen == s.traversal {
			s.putPart(savedAgain, zigzag(v.n))
			s.put(int64(ref.id))
		} else {
			return false
		}
	case *text:
		s.putInterned(0, s.internText(ref))
	}
	return true
}

func (s *saver) putInterned(tag int64, id int32) {
	s.putPart(savedInterned, zigzag(tag))
	s.key = binary.LittleEndian.AppendUint32(s.key, uint32(id))
}

func (s *saver) cell(next unsaved, c *cell) {
	switch {
	case next.start < 0:
		s.pending = append(s.pending, unsaved{next.value, len(s.key)}, unsaved{c.tail, -1}, unsaved{c.head, -1})
	case s.internCell(c):
		s.key = s.key[:next.start]
		s.putInterned(next.n, c.id)
	default:
		c.seen, c.id = s.traversal, s.cells
		s.cells++
		s.putPart(savedCell, zigzag(next.n))
	}
}

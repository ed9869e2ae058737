package machine

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// A saved state is a sequence of numbers: the faults, what became of main, then each process that
// nothing before it has led to. After each come the places that it is the first to mention.
// A value is written in postfix order, each part starting with one of these codes.
const (
	savedEnd      = iota
	savedInt      // n
	savedAtom     // tag
	savedInterned // tag, index
	savedPlace    // number
	savedCell     // tag; its parts came before it
	savedAgain    // tag, number of an earlier cell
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

// onlyCaught stands for the number of uncaught faults where there are none, but there have been others.
const onlyCaught = -1

type saver struct {
	*analysis
	key       []byte
	alive     uint32 // the traversal that marked what may still happen
	numbers   map[*place]int
	places    []*place
	written   int // how many of the places have had their contents written
	cells     int32
	processes []*process
	pending   []unsaved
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
	if s.numbers == nil {
		s.numbers = map[*place]int{}
		m.interned.cells, m.interned.texts = map[[2]part]int32{}, map[string]int32{}
	}
	if m.reachAll(); m.tracking {
		m.leaveUnreached()
	}
	clear(s.numbers)
	s.analysis, s.alive, s.written, s.cells = m.futures(), m.traversal, 0, 0
	s.key, s.places, s.processes = s.key[:0], s.places[:0], s.processes[:0]
	m.traversal++

	faults := m.faultSites()
	if len(faults) == 0 && m.faulted {
		s.put(onlyCaught)
	} else {
		s.put(int64(len(faults)))
	}
	for _, pc := range faults {
		s.put(int64(pc))
	}
	s.saveMain()
	s.saveOthers()
	return s.key
}

func (s *saver) put(numbers ...int64) {
	for _, n := range numbers {
		s.key = binary.AppendVarint(s.key, n)
	}
}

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
		s.put(savedStuck, int64(s.stuckAt))
	default:
		s.put(savedGone)
	}
}

// saveOthers writes the remaining processes in an order that depends on what they hold, not on their names.
func (s *saver) saveOthers() {
	type sketched struct {
		*process
		sketch uint64
	}
	var others []sketched
	for _, p := range s.Machine.processes {
		if p.seen == s.alive {
			others = append(others, sketched{process: p})
		}
	}
	order := func(group []sketched) {
		for i := range group {
			group[i].sketch = s.sketch(group[i].process)
		}
		slices.SortStableFunc(group, func(p, q sketched) int { return cmp.Compare(p.sketch, q.sketch) })
	}
	if len(others) > 1 {
		order(others)
	}
	// Writing one process numbers more places, which may tell apart others that looked alike.
	const refined = 16
	for i, p := range others {
		if p.seen == s.alive {
			s.root(p.process)
		}
		if rest := others[i+1:]; len(rest) > 1 && len(rest) <= refined &&
			(rest[0].sketch == rest[1].sketch || rest[0].sketch == p.sketch) {
			order(rest)
		}
	}
}

// sketch hashes the first things that a process holds. Places count only by the numbers given so far.
func (s *saver) sketch(p *process) uint64 {
	const multiplier = 0x9e3779b97f4a7c15
	hash, room := uint64(0), 128
	mix := func(n int64) { hash = (hash ^ hash>>29 ^ uint64(n)) * multiplier }
	var add func(v value)
	add = func(v value) {
		if room--; room < 0 {
			return
		}
		mix(v.n)
		switch ref := v.ref.(type) {
		case *text:
			mix(int64(s.internText(ref)))
		case *cell:
			add(ref.head)
			add(ref.tail)
		case *place:
			if number, ok := s.numbers[ref]; ok {
				mix(int64(number) + 1)
			} else if s.readable(ref) {
				for _, message := range ref.messages()[:min(ref.len(), room)] {
					add(message)
				}
			}
		}
	}
	s.frames(p, func(base, pc, limit int32) {
		mix(int64(pc))
		s.live(p, base, pc, limit, func(v *value, use usage) { add(s.relative(*v, use)) })
	})
	if p.mailbox != nil {
		add(value{ref: p.mailbox})
	}
	s.spend(128 - room)
	return hash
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
			s.put(savedCrashed, int64(s.unwatched[c].pc))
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
		s.put(savedLimited, int64(c.bound), boolean(c.closed).n)
	}
}

// unreadable writes a place without its values. It may still matter how full it is, and whether it is closed.
func (s *saver) unreadable(c *place) {
	if c.seen == s.alive && c.usage&takes != 0 && s.tracking && s.program.has[opWatch] && s.idle(c.owner) {
		s.put(savedDormant, 0) // whoever comes to watch it is idle too
		return
	}
	if c.seen != s.alive || s.program.actors {
		s.put(savedGone, 0)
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
	s.frames(p, func(base, pc, limit int32) {
		s.put(int64(base), int64(pc))
		s.live(p, base, pc, limit, func(v *value, use usage) { s.value(s.relative(*v, use)) })
	})
	s.put(0)
}

func (s *saver) value(v value) {
	s.pending = append(s.pending[:0], unsaved{v, -1})
	for len(s.pending) > 0 {
		s.spend(1)
		switch next := pop(&s.pending); ref := next.ref.(type) {
		case nil:
			s.put(savedInt, next.n)
		case atom:
			s.put(savedAtom, next.n)
		case *text:
			s.put(savedInterned, 0, int64(^s.internText(ref)))
		case *place:
			number, ok := s.numbers[ref]
			if !ok {
				number = len(s.places)
				s.numbers[ref], s.places = number, append(s.places, ref)
			}
			s.put(savedPlace, int64(number))
		case *cell:
			s.cell(next, ref)
		}
	}
	s.put(savedEnd)
}

func (s *saver) cell(next unsaved, c *cell) {
	switch {
	case c.id < 0:
		s.put(savedInterned, next.n, int64(^c.id))
	case c.seen == s.traversal:
		s.put(savedAgain, next.n, int64(c.id))
	case next.start < 0:
		s.pending = append(s.pending, unsaved{next.value, len(s.key)}, unsaved{c.tail, -1}, unsaved{c.head, -1})
	case s.internCell(c):
		s.key = s.key[:next.start]
		s.put(savedInterned, next.n, int64(^c.id))
	default:
		c.seen, c.id = s.traversal, s.cells
		s.cells++
		s.put(savedCell, next.n)
	}
}

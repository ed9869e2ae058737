package machine

import "sync"

// A store numbers each string, and each cell without references, that a saved state has had. States refer
// to them by number, so a long list costs its length once, not once for each state. The machines of one
// search share a store, and may fill it in any order: nothing else depends on the numbers.
type store struct {
	sync.Mutex
	entries []stored // the one with the id ^i is at i
	cells   map[[2]part]int32
	texts   map[string]int32
	bytes   int
}

type stored struct {
	halves *[2]part // nil for a string
	text   string
}

// A part identifies a value without references. Its id is 0 for an integer, and 1 for an atom.
type part struct {
	n  int64
	id int32
}

// The space that an interned object takes in the tables.
const internBytes = 160

// interned holds a machine's own copies of what is in a store, since traversals mark them.
type interned struct {
	store   *store
	objects []any // nil where it has had no need of one
}

func newStore() *store { return &store{cells: map[[2]part]int32{}, texts: map[string]int32{}} }

// SharedBytes returns the size of the values that saved states refer to.
func (m *Machine) SharedBytes() int {
	s := m.futures().store
	s.Lock()
	defer s.Unlock()
	return s.bytes
}

// number returns the id of an entry, adding it if it is new. It panics with [MemoryLimit] if there is no room.
func number[K comparable](s *store, ids map[K]int32, key K, room int, entry func() (stored, int)) int32 {
	s.Lock()
	defer s.Unlock()
	id, known := ids[key]
	if !known {
		added, bytes := entry()
		if s.bytes += internBytes + bytes; s.bytes > room {
			panic(MemoryLimit)
		}
		id = ^int32(len(s.entries))
		ids[key], s.entries = id, append(s.entries, added)
	}
	return id
}

// own returns where the machine keeps its copy of an entry.
func (t *interned) own(id int32) *any {
	if missing := int(^id) + 1 - len(t.objects); missing > 0 {
		t.objects = append(t.objects, make([]any, missing)...)
	}
	return &t.objects[^id]
}

// object returns the machine's copy of an entry, making one if need be.
func (t *interned) object(id int32) any {
	if object := *t.own(id); object != nil {
		return object
	}
	t.store.Lock()
	entry := t.store.entries[^id]
	t.store.Unlock()
	var object any = &text{flat: entry.text, length: len(entry.text), id: id}
	if entry.halves != nil {
		object = &cell{head: t.valueOf(entry.halves[0]), tail: t.valueOf(entry.halves[1]), id: id}
	}
	*t.own(id) = object
	return object
}

func (t *interned) valueOf(p part) value {
	switch p.id {
	case 0:
		return value{n: p.n}
	case 1:
		return value{p.n, atom{}}
	}
	return value{p.n, t.object(p.id)}
}

func (m *Machine) internText(t *text) int32 {
	if t.id == 0 {
		m.spend(t.length / shortText)
		flat := t.flatten()
		t.id = number(m.store, m.store.texts, flat, m.limits.Memory, func() (stored, int) { return stored{text: flat}, textBytes + len(flat) })
		t.flat = m.object(t.id).(*text).flat // so that equal strings are kept once
	}
	return t.id
}

// internCell interns c if both its parts are free of references, which they then have been already.
func (m *Machine) internCell(c *cell) bool {
	var key [2]part
	for i, half := range [...]*value{&c.head, &c.tail} {
		key[i].n = half.n
		switch ref := half.ref.(type) {
		case atom:
			key[i].id = 1
		case *text:
			key[i].id = ref.id
		case *cell:
			if key[i].id = ref.id; ref.id >= 0 {
				return false
			}
		case *place:
			return false
		}
	}
	c.id = number(m.store, m.store.cells, key, m.limits.Memory, func() (stored, int) { return stored{halves: new(key)}, cellBytes })
	if own := m.own(c.id); *own == nil {
		*own = c
		c.head, c.tail = m.valueOf(key[0]), m.valueOf(key[1]) // so that it holds no duplicates alive
	}
	return true
}

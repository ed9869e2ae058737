package machine

import (
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// search is the part of a machine that serves package explore.
type search struct {
	analysis *analysis
	reacher  reacher
	saver    saver
	interned interned
	forced   [1]Move
	stuckAt  int32 // where main was blocked when a saved state dropped it, or 0
}

// A Trouble is an uncaught fault, a leak, or else main blocked for good, at some place.
type Trouble struct {
	syntax.Span // in the file
	Fault, Leak bool
}

// Troubles returns what has gone wrong in the state just saved or loaded.
func (m *Machine) Troubles() []Trouble {
	var troubles []Trouble
	if m.stuckAt != 0 {
		troubles = append(troubles, Trouble{Span: m.program.spans[m.stuckAt]})
	}
	for _, pc := range m.faultSites() {
		troubles = append(troubles, Trouble{Span: m.program.spans[pc], Fault: true})
	}
	return troubles
}

// Unwatched returns the faults in the state that a watch may yet return.
func (m *Machine) Unwatched() []Trouble {
	var troubles []Trouble
	for _, at := range m.unwatched {
		troubles = append(troubles, Trouble{Span: m.program.spans[at.pc], Fault: true})
	}
	return troubles
}

// Watched reports whether a watch has returned a fault since the machine was started or loaded.
func (m *Machine) Watched() bool { return m.watched }

// Printed returns the lines printed since the machine was started or loaded.
func (m *Machine) Printed() []string { return m.output }

// Ending returns the outcome of a run that ends in this state, but for its Output.
func (m *Machine) Ending() schedule.Outcome {
	outcome := schedule.Outcome{Finished: m.finished, Fault: m.faulted}
	if m.finished {
		outcome.Value = m.show(m.result)
	}
	return outcome
}

// Record returns the schedule of the run that drive makes, which must begin with [Machine.Start].
func (m *Machine) Record(drive func()) schedule.Schedule {
	m.recording = true
	defer func() { m.recording, m.schedule = false, nil }()
	drive()
	return m.schedule
}

// Reload saves the state and loads it again, as a search would, but keeps the processes' numbers.
func (m *Machine) Reload() (key string) {
	key = string(m.Save())
	saved := m.saver.processes
	m.Load(key)
	for i, p := range m.processes {
		p.number = saved[i].number
	}
	return key
}

// SharedBytes returns the size of the values that saved states refer to.
func (m *Machine) SharedBytes() int { return m.interned.bytes }

// interned holds one copy of each string and each cell without references that a saved state has had.
// States refer to them by number, so a long list costs its length once, not once for each state.
type interned struct {
	objects []any // the one with the id ^i is at i
	cells   map[[2]part]int32
	texts   map[string]int32
	bytes   int
}

// A part identifies a value without references. Its id is 0 for an integer, and 1 for an atom.
type part struct {
	n  int64
	id int32
}

// The space that an interned object takes in the tables.
const internBytes = 96

func (m *Machine) intern(object any, bytes int) int32 {
	t := &m.interned
	if t.bytes += internBytes + bytes; t.bytes > m.limits.Memory {
		panic(MemoryLimit)
	}
	t.objects = append(t.objects, object)
	return ^int32(len(t.objects) - 1)
}

func (m *Machine) internText(t *text) int32 {
	if t.id == 0 {
		m.spend(t.length / shortText)
		id, ok := m.interned.texts[t.flatten()]
		if !ok {
			id = m.intern(t, textBytes+t.length)
			m.interned.texts[t.flat] = id
		}
		t.id, t.flat = id, m.interned.objects[^id].(*text).flat
	}
	return t.id
}

// internCell interns c if both its parts are free of references, which they then have been already.
func (m *Machine) internCell(c *cell) bool {
	var key [2]part
	halves := [...]*value{&c.head, &c.tail}
	for i, half := range halves {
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
	id, ok := m.interned.cells[key]
	if !ok {
		for i, half := range halves {
			if key[i].id < 0 {
				half.ref = m.interned.objects[^key[i].id] // so that the table holds no duplicates alive
			}
		}
		id = m.intern(c, cellBytes)
		m.interned.cells[key] = id
	}
	c.id = id
	return true
}

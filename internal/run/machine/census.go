package machine

import (
	"slices"
	"unsafe"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// census returns the bytes in use, and shows visit the places. It forgets blocked processes
// that nothing refers to, as they can never move again, but for a sample of each leak.
func (m *Machine) census(visit func(*place)) int {
	m.traversal++
	c := census{Machine: m, visit: visit, bytes: m.outputBytes + len(m.schedule)*int(unsafe.Sizeof(schedule.Turn{}))}
	c.add(m.result)
	for _, known := range m.constants {
		if known != nil {
			c.add(*known)
		}
	}
	for _, channel := range m.channels {
		c.add(value{ref: channel})
	}
	for p := range m.timers.all {
		c.addProcess(p)
	}
	for i, p := range m.processes {
		if !p.parked || p == m.main || i < keptForReport {
			c.addProcess(p)
		}
		c.drain()
	}
	c.drain()
	if m.tracking {
		lost := slices.DeleteFunc(slices.Clone(m.processes), func(p *process) bool { return p.seen == m.traversal })
		for _, p := range m.samples(lost, m.leftAs) {
			c.addProcess(p)
		}
		c.drain()
	}
	for i := len(m.processes) - 1; i >= 0; i-- {
		if p := m.processes[i]; p.seen != m.traversal {
			m.forget(p)
			m.forgotten++
		}
	}
	return c.bytes
}

type census struct {
	*Machine
	visit   func(*place)
	bytes   int
	pending []any
}

func (c *census) add(values ...value) {
	for _, v := range values {
		switch v.ref.(type) {
		case *cell, *text, *place:
			c.pending = append(c.pending, v.ref)
		}
	}
}

func (c *census) addProcess(p *process) {
	if p != nil && c.first(&p.seen, processBytes+len(p.stack)*valueBytes) {
		c.add(p.stack...)
		if p.mailbox != nil {
			c.pending = append(c.pending, p.mailbox)
		}
	}
}

// first counts an object, unless it has been counted.
func (c *census) first(seen *uint32, bytes int) bool {
	if *seen == c.traversal {
		return false
	}
	*seen = c.traversal
	c.bytes += bytes
	c.spend(1)
	return true
}

func (c *census) drain() {
	for len(c.pending) > 0 {
		switch object := pop(&c.pending).(type) {
		case *cell:
			if c.first(&object.seen, cellBytes) {
				c.add(object.tail, object.head)
			}
		case *text:
			if c.first(&object.seen, textBytes+len(object.flat)) && object.left != nil {
				c.pending = append(c.pending, object.left, object.right)
			}
		case *place:
			if c.first(&object.seen, placeBytes+cap(object.queue)*valueBytes) {
				c.addPlace(object)
			}
		}
	}
}

func (c *census) addPlace(at *place) {
	if c.visit != nil {
		c.visit(at)
	}
	c.add(at.messages()...)
	c.addProcess(at.owner)
	for as := range code.RoleOps {
		for p := range at.line(code.Role(as)).all {
			c.addProcess(p)
		}
	}
}

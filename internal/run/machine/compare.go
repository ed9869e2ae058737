package machine

import (
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

type valuePair struct{ x, y value }

// Values that share their parts can take exponentially long to compare. So a comparison counts as steps,
// and a long one gives way to other processes, as a loop does.
const (
	cellsPerStep = 16
	cellsPerTurn = cellsPerStep * timeSlice
)

// compare does the comparison at pc: from the left, depth first, up to the first difference.
// It is not decided if it comes to two functions, which is a fault, or if p's turn is over. Then p comes back to it.
func (m *Machine) compare(p *process, pc int32, x, y value) (same, decided bool) {
	pending := append(make([]valuePair, 0, 8), valuePair{x, y})
	if len(m.comparing) > 0 && m.comparing[p] != nil {
		if m.debugger != nil {
			m.debugger.notice(p, pc, Comparing, value{})
		}
		pending = append(pending[:0], m.comparing[p]...)
		delete(m.comparing, p)
	}
	for cells := 1; len(pending) > 0; cells++ {
		if cells%cellsPerStep == 0 {
			m.steps++
			m.spend(cellsPerStep)
		}
		if cells > cellsPerTurn && m.comparing != nil {
			m.comparing[p] = append([]valuePair(nil), pending...)
			p.pc = pc
			return false, false
		}
		last := len(pending) - 1
		next := pending[last]
		pending = pending[:last]
		if next.x.isFunction() {
			m.fault(p, pc, schedule.ComparedFunctions)
			return false, false
		}
		if !m.sameOutside(next.x, next.y) {
			return false, true
		}
		if c, ok := next.x.ref.(*cell); ok {
			d := next.y.ref.(*cell)
			if next.x.n == code.TagPair || next.x.n == code.TagCons {
				pending = append(pending, valuePair{c.tail, d.tail})
			}
			pending = append(pending, valuePair{c.head, d.head})
		}
	}
	return true, true
}

func (v value) isFunction() bool { return v.n < 0 && v.ref != nil }

// sameOutside compares two values of one type, but for the parts of a cell.
func (m *Machine) sameOutside(x, y value) bool {
	switch ref := x.ref.(type) {
	case *text:
		return ref.length == y.ref.(*text).length && m.characters(x) == m.characters(y)
	case *place:
		return x.ref == y.ref
	}
	return x.n == y.n
}

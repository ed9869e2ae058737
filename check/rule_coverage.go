package check

import (
	"math"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// Exhaustive reports whether patterns from one match of a file without errors cover their type.
// An arm with a guard covers nothing, so its pattern must be left out.
func (r *Result) Exhaustive(patterns []syntax.Pattern) bool {
	c := newChecker(r)
	c.member = &member{Item: syntax.Item{Chunk: &syntax.Chunk{}}}
	c.budget = math.MaxInt
	m, subject := match{}, c.fresh()
	for _, p := range patterns {
		shapes := c.alternatives(p, subject, nil)
		c.leave(nil)
		if shapes == nil {
			return false
		}
		m.arms = append(m.arms, &syntax.Arm{Pattern: p})
		m.shapes = append(m.shapes, shapes)
	}
	missing, _ := c.cover(m.rows(nil))
	return len(missing) == 0
}

// rows returns a row for each alternative, as if one more arm, unless that is nil, had a guard.
func (m match) rows(guarded *syntax.Arm) []row {
	rows := make([]row, 0, len(m.arms))
	for i, arm := range m.arms {
		for j := range m.shapes[i] {
			rows = append(rows, row{prepend(m.shapes[i][j:j+1], nil), len(rows), arm.Guard != nil || arm == guarded})
		}
	}
	return rows
}

func (c *checker) cover(rows []row) (missing []*shape, reached []bool) {
	search := coverage{solver: &c.solver, reached: make([]bool, len(rows))}
	values := search.missing(rows, 1)
	if search.confused {
		return nil, nil
	}
	for _, value := range values {
		// A constructor that is declared twice cannot be written, and has its own error.
		if s := value.first; s.family.data == nil || !c.result.graph.names[name{text: s.constructorName()}].ambiguous {
			missing = append(missing, s)
		} else {
			c.fragile = true
		}
	}
	return missing, search.reached
}

// coverArms reports the values that a "case" misses, and the arms of any match that no value reaches.
func (c *checker) coverArms(m match) {
	if len(m.arms) == 0 {
		return
	}
	rows := m.rows(nil)
	missing, reached := c.cover(rows)
	if slices.Contains(reached, false) {
		c.findUnreachable(m, rows, reached)
	}
	if e, ok := m.Expr.(*syntax.Case); ok && len(missing) > 0 {
		c.report.missingCase(e, missing)
	}
}

func (c *checker) findUnreachable(m match, rows []row, reached []bool) {
	var catchAll syntax.Pattern
	for _, arm := range m.arms {
		items := alternativesOf(arm.Pattern)
		isDead := !slices.Contains(reached[:len(items)], true)
		if isDead {
			c.report.unreachable(arm.Pattern, "arm", catchAll)
		}
		for i, item := range items {
			if !isDead && !reached[i] {
				c.report.unreachable(item, "alternative", catchAll)
			}
			if catchAll == nil && !rows[i].refutable && !rows[i].guarded {
				catchAll = item
			}
		}
		rows = rows[len(items):]
		reached = reached[len(items):]
	}
}

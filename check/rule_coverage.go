package check

import (
	"math"
	"slices"

	"github.com/metaphor/metaphor/check/internal/coverage"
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
		covered := c.alternatives(p, subject, nil)
		c.leave(nil)
		if covered == nil {
			return false
		}
		m.arms = append(m.arms, &syntax.Arm{Pattern: p})
		m.covered = append(m.covered, covered)
	}
	missing, _ := c.cover(m.rows(nil))
	return len(missing) == 0
}

// rows returns a row for each alternative, as if one more arm, unless that is nil, had a guard.
func (m match) rows(guarded *syntax.Arm) []coverage.Arm {
	rows := make([]coverage.Arm, 0, len(m.arms))
	for i, arm := range m.arms {
		for _, alternative := range m.covered[i] {
			rows = append(rows, coverage.Arm{Pattern: alternative, Guarded: arm.Guard != nil || arm == guarded})
		}
	}
	return rows
}

// NumConstructors and Constructor make a signature a [coverage.Data].
func (s *signature) NumConstructors() int { return len(s.constructors) }

func (s *signature) Constructor(tag int) (name string, fields int) {
	return s.constructors[tag].name, s.constructors[tag].fields
}

func (c *checker) cover(rows []coverage.Arm) (missing []*coverage.Pattern, reached []bool) {
	values, reached := coverage.Check(rows, c.charge)
	for _, value := range values {
		// A constructor that is declared twice cannot be written, and has its own error.
		if c.result.graph.names[name{text: value.ConstructorName()}].ambiguous {
			c.readsAllSignatures = true
		} else {
			missing = append(missing, value)
		}
	}
	return missing, reached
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

func (c *checker) findUnreachable(m match, rows []coverage.Arm, reached []bool) {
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
			if catchAll == nil && rows[i].Pattern == coverage.Anything && !rows[i].Guarded {
				catchAll = item
			}
		}
		rows = rows[len(items):]
		reached = reached[len(items):]
	}
}

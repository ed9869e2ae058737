package check

import (
	"math"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// Exhaustive reports whether patterns from one match of a file without errors cover their type.
func (r *Result) Exhaustive(patterns []syntax.Pattern) bool {
	c := newChecker(r)
	c.member, c.budget = &member{Item: syntax.Item{Chunk: &syntax.Chunk{}}}, math.MaxInt
	rows, subject := make([]row, len(patterns)), c.fresh()
	for i, p := range patterns {
		s := c.wholePattern(p, subject, nil)
		if c.leave(nil); s == nil {
			return false
		}
		rows[i] = row{columns: prepend([]*shape{s}, nil), arm: i}
	}
	missing, _ := c.cover(rows)
	return len(missing) == 0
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
func (c *checker) coverArms(e syntax.Expr, arms []*syntax.Arm, patterns []*shape) {
	if len(arms) == 0 {
		return
	}
	rows := make([]row, len(arms))
	for i, arm := range arms {
		rows[i] = row{prepend(patterns[i:i+1], nil), i, arm.Guard != nil}
	}
	missing, reached := c.cover(rows)
	catchAll := slices.IndexFunc(rows, func(r row) bool { return !r.refutable && !r.guarded })
	for i, ok := range reached {
		if !ok {
			c.unreachable(arms, i, catchAll)
		}
	}
	if e, ok := e.(*syntax.Case); ok && len(missing) > 0 {
		c.missingCase(e, missing)
	}
}

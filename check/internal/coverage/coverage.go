// Package coverage finds the values that no arm of a match takes, and the arms that no value reaches,
// after Maranget's "Warnings for pattern matching".
package coverage

import (
	"slices"
	"strconv"
)

// An Arm is one pattern of a match. If it has a guard, it covers nothing.
type Arm struct {
	Pattern *Pattern
	Guarded bool
}

// MostMissing is the most values that [Check] returns.
const MostMissing = 64

// Check returns values that no arm takes, and for each arm whether some value reaches it.
// It returns nothing if the patterns have different types. It tells charge of its work, which may be exponential.
func Check(arms []Arm, charge func(work int)) (missing []*Pattern, reached []bool) {
	rows := make([]row, len(arms))
	for i, arm := range arms {
		rows[i] = row{prepend([]*Pattern{arm.Pattern}, nil), i, arm.Guarded}
	}
	s := search{charge: charge, reached: make([]bool, len(arms))}
	values := s.missing(rows, 1)
	if s.illTyped {
		return nil, nil
	}
	for _, value := range values {
		missing = append(missing, value.first)
	}
	return missing, s.reached
}

// A columns is the list of patterns that a row has still to match. Rows share their tails.
type columns struct {
	first     *Pattern
	rest      *columns
	refutable bool // not all are Anything
}

func prepend(patterns []*Pattern, rest *columns) *columns {
	for _, s := range slices.Backward(patterns) {
		rest = &columns{s, rest, s != Anything || rest != nil && rest.refutable}
	}
	return rest
}

type row struct {
	*columns
	arm     int
	guarded bool
}

// A search splits the values of a type as a decision tree would.
type search struct {
	charge   func(work int)
	reached  []bool
	illTyped bool // the patterns have different types, because of an error elsewhere
}

// missing returns values, each of that many columns, that no row matches.
func (c *search) missing(rows []row, width int) []*columns {
	for len(rows) > 0 && (rows[0].columns == nil || !rows[0].refutable) {
		c.reached[rows[0].arm] = true
		if !rows[0].guarded {
			return nil
		}
		rows = rows[1:]
	}
	c.charge(4 * (len(rows) + 1))
	if len(rows) == 0 {
		c.charge(width / 8)
		return []*columns{prepend(slices.Repeat([]*Pattern{Anything}, width), nil)}
	}
	split := c.split(rows)
	var missing []*columns
	add := func(first *Pattern, rest *columns) {
		if len(missing) < MostMissing {
			missing = append(missing, &columns{first: first, rest: rest})
		}
	}
	for i, head := range split.heads {
		for _, value := range c.missing(split.rows[i], width-1+len(head.parts)) {
			made := &Pattern{of: head.of, tag: head.tag, literal: head.literal}
			for range head.parts {
				made.parts = append(made.parts, value.first)
				value = value.rest
			}
			add(made, value)
		}
	}
	if absent := split.absent(); len(absent) > 0 {
		values := c.missing(split.others, width-1)
		for _, head := range absent {
			for _, value := range values {
				add(head, value)
			}
		}
	}
	return missing
}

// A split sorts rows by their first column.
type split struct {
	heads  []*Pattern // one for each constructor that is mentioned
	rows   [][]row    // for each head, with its parts in place of the column
	others []row      // for every other constructor, without the column
	index  map[headKey]int
}

type headKey struct {
	tag     int
	literal string
}

func (c *search) split(rows []row) *split {
	s := &split{index: map[headKey]int{}}
	for _, r := range rows {
		key := headKey{r.first.tag, r.first.literal}
		if r.first == Anything {
			continue
		}
		if len(s.heads) > 0 && r.first.of != s.heads[0].of {
			c.illTyped = true
			return &split{others: []row{{}}}
		}
		if _, seen := s.index[key]; !seen {
			s.index[key] = len(s.heads)
			s.heads = append(s.heads, r.first)
		}
	}
	s.rows = make([][]row, len(s.heads))
	for _, r := range rows {
		if r.first != Anything {
			i := s.index[headKey{r.first.tag, r.first.literal}]
			s.rows[i] = append(s.rows[i], row{prepend(r.first.parts, r.rest), r.arm, r.guarded})
			continue
		}
		c.charge(4 * len(s.heads))
		for i, head := range s.heads {
			wild := slices.Repeat([]*Pattern{Anything}, len(head.parts))
			s.rows[i] = append(s.rows[i], row{prepend(wild, r.rest), r.arm, r.guarded})
		}
		s.others = append(s.others, row{r.rest, r.arm, r.guarded})
	}
	return s
}

// absent returns patterns for the values whose constructor no row mentions.
func (s *split) absent() (patterns []*Pattern) {
	if len(s.heads) == 0 {
		return []*Pattern{Anything}
	}
	f := s.heads[0].of
	for n := 0; f.size() == 0; n++ {
		literal := strconv.Itoa(n)
		if f == texts && n == 0 {
			literal = strconv.Quote("")
		} else if f == texts {
			literal = strconv.Quote("x" + literal)
		}
		if _, mentioned := s.index[headKey{literal: literal}]; !mentioned {
			return []*Pattern{{of: f, literal: literal, example: true}}
		}
	}
	for tag := 0; tag < f.size() && len(patterns) < MostMissing; tag++ {
		if _, mentioned := s.index[headKey{tag: tag}]; !mentioned {
			patterns = append(patterns, f.any(tag))
		}
	}
	return patterns
}

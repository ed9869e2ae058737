package check

import (
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/syntax"
)

// A shape is a pattern without its names and spelling, or an example of a value that none matches.
type shape struct {
	family  family
	tag     int    // which of the family's constructors
	literal string // which Int or String
	parts   []*shape
	example bool // the literal stands for all that the patterns do not mention
}

// A family is the set of constructors of one type.
type family struct {
	builtin string
	data    *signature
}

var (
	anything = &shape{}

	pairs    = family{builtin: "pair"}
	sums     = family{builtin: "sum"}
	lists    = family{builtin: "list"} // [], then ::
	booleans = family{builtin: "Bool"} // true, then false
	integers = family{builtin: "Int"}
	texts    = family{builtin: "String"}
)

var injections = []syntax.Op{syntax.Inl, syntax.Inr} // by tag

func consShape(head, tail *shape) *shape {
	return &shape{family: lists, tag: 1, parts: []*shape{head, tail}}
}

func listShape(items []*shape) *shape {
	s := &shape{family: lists}
	for _, item := range slices.Backward(items) {
		s = consShape(item, s)
	}
	return s
}

// size returns the number of constructors, or 0 if there is no end to them.
func (f family) size() int {
	switch f {
	case integers, texts:
		return 0
	case pairs:
		return 1
	case sums, lists, booleans:
		return 2
	}
	return len(f.data.constructors)
}

// any returns the shape of every value that a constructor makes.
func (f family) any(tag int) *shape {
	s := &shape{family: f, tag: tag}
	switch {
	case f == pairs, f == lists && tag == 1:
		s.parts = []*shape{anything, anything}
	case f == sums, f.data != nil && f.data.constructors[tag].fields > 0:
		s.parts = []*shape{anything}
	}
	return s
}

// A column list is the shapes that a row has still to match. Rows share their tails.
type columns struct {
	first     *shape
	rest      *columns
	refutable bool // not all are anything
}

func prepend(shapes []*shape, rest *columns) *columns {
	for _, s := range slices.Backward(shapes) {
		rest = &columns{s, rest, s != anything || rest != nil && rest.refutable}
	}
	return rest
}

type row struct {
	*columns
	arm     int
	guarded bool
}

// A coverage splits the values of a type as a decision tree would, after Maranget's "Warnings
// for pattern matching". It finds the arms that some value reaches, and values that reach none.
type coverage struct {
	*solver
	reached  []bool
	confused bool // the patterns have different types, because of an error elsewhere
}

const mostMissing = 64

// missing returns values, each of that many columns, that no row matches.
func (c *coverage) missing(rows []row, width int) []*columns {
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
		return []*columns{prepend(slices.Repeat([]*shape{anything}, width), nil)}
	}
	split := c.split(rows)
	var missing []*columns
	add := func(first *shape, rest *columns) {
		if len(missing) < mostMissing {
			missing = append(missing, &columns{first: first, rest: rest})
		}
	}
	for i, head := range split.heads {
		for _, value := range c.missing(split.rows[i], width-1+len(head.parts)) {
			made := &shape{family: head.family, tag: head.tag, literal: head.literal}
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
	heads  []*shape // one for each constructor that is mentioned
	rows   [][]row  // for each head, with its parts in place of the column
	others []row    // for every other constructor, without the column
	index  map[headKey]int
}

type headKey struct {
	tag     int
	literal string
}

func (c *coverage) split(rows []row) *split {
	s := &split{index: map[headKey]int{}}
	for _, r := range rows {
		key := headKey{r.first.tag, r.first.literal}
		if _, seen := s.index[key]; r.first == anything {
			continue
		} else if len(s.heads) > 0 && r.first.family != s.heads[0].family {
			c.confused = true
			return &split{others: []row{{}}}
		} else if !seen {
			s.index[key] = len(s.heads)
			s.heads = append(s.heads, r.first)
		}
	}
	s.rows = make([][]row, len(s.heads))
	for _, r := range rows {
		if r.first != anything {
			i := s.index[headKey{r.first.tag, r.first.literal}]
			s.rows[i] = append(s.rows[i], row{prepend(r.first.parts, r.rest), r.arm, r.guarded})
			continue
		}
		c.charge(4 * len(s.heads))
		for i, head := range s.heads {
			wild := slices.Repeat([]*shape{anything}, len(head.parts))
			s.rows[i] = append(s.rows[i], row{prepend(wild, r.rest), r.arm, r.guarded})
		}
		s.others = append(s.others, row{r.rest, r.arm, r.guarded})
	}
	return s
}

// absent returns shapes for the values whose constructor no row mentions.
func (s *split) absent() (shapes []*shape) {
	if len(s.heads) == 0 {
		return []*shape{anything}
	}
	f := s.heads[0].family
	for n := 0; f.size() == 0; n++ {
		literal := strconv.Itoa(n)
		if f == texts {
			literal = strconv.Quote([]string{"", "x" + literal}[min(n, 1)])
		}
		if _, mentioned := s.index[headKey{literal: literal}]; !mentioned {
			return []*shape{{family: f, literal: literal, example: true}}
		}
	}
	for tag := 0; tag < f.size() && len(shapes) < mostMissing; tag++ {
		if _, mentioned := s.index[headKey{tag: tag}]; !mentioned {
			shapes = append(shapes, f.any(tag))
		}
	}
	return shapes
}

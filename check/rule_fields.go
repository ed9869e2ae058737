package check

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/check/internal/coverage"
	"github.com/metaphor/metaphor/syntax"
)

// The rules for named fields. Each gives the type of what its form stands for (see package resolved).

// fieldNames returns those of a variant, or nil.
func (c *checker) fieldNames(variant *syntax.Variant) (names []string) {
	first := map[string]*syntax.Ident{}
	for _, field := range variant.Names {
		if first[field.Name] != nil {
			c.report.fieldDeclaredTwice(variant, field, first[field.Name])
		}
		first[field.Name] = cmp.Or(first[field.Name], field)
		names = append(names, field.Name)
	}
	return names
}

// record is the rule for "C(name = value, …)" and "C(..base, name = value, …)".
func (c *checker) record(e *syntax.Record) *term {
	g, whole, parts, ok := c.namedConstructor(e.Name)
	if !ok {
		syntax.Children(e, func(child syntax.Node) {
			if operand, isExpr := child.(syntax.Expr); isExpr {
				c.ignore(operand)
			}
		})
		return c.errorType()
	}
	if e.Base != nil {
		c.expr(e.Base, expectation{typ: whole, role: asCopied, by: e})
		if len(g.constructors) > 1 {
			c.report.copyOfVariant(e, g)
		}
	}
	positions, missing := c.matchFields(e, g, e.Names, parts)
	for i, value := range e.Values {
		if positions[i] < 0 {
			c.ignore(value)
		} else {
			c.expr(value, expectation{typ: parts[positions[i]], role: asField, position: i + 1, by: e})
		}
	}
	if e.Base == nil && missing != nil {
		c.report.missingFields(e, missing)
	}
	return whole
}

// byFields is the rule for the pattern "C(name = pattern, ..)".
func (c *patternChecker) byFields(p *syntax.PatCtor, fields *syntax.PatFields, t *term) *coverage.Pattern {
	g, whole, parts, ok := c.namedConstructor(p.Name)
	if !ok {
		c.poison(t)
		c.failed = true
		c.patterns(fields.Items, func(int) *term { return c.errorType() })
		return coverage.Anything
	}
	c.expect(p, t, whole)
	positions, missing := c.matchFields(fields, g, fields.Names, parts)
	covered := slices.Repeat([]*coverage.Pattern{coverage.Anything}, len(parts))
	for i, item := range fields.Items {
		if at := positions[i]; at >= 0 {
			covered[at] = c.pattern(item, parts[at])
		} else {
			c.failed = true
			c.pattern(item, c.errorType())
		}
	}
	if !fields.Open && missing != nil {
		c.report.unmatchedFields(p, fields, missing)
	}
	payload := covered[0]
	if len(covered) > 1 {
		payload = coverage.Tuple(covered)
	}
	return coverage.Constructed(g.signature, int(g.part)-1, payload)
}

// namedConstructor resolves a constructor whose fields must have names. It returns the type that it makes, and theirs.
func (c *checker) namedConstructor(n *syntax.Ident) (g global, whole *term, parts []*term, ok bool) {
	g, t, ok := c.constructor(n, n.Name)
	c.noteType(n, t)
	if !ok {
		return g, nil, nil, false
	}
	if g.constructor().names == nil {
		c.report.unnamedFields(n, g)
		return g, nil, nil, false
	}
	return g, t.args[1], c.itemsOf(t.args[0], g.constructor().fields), true
}

// itemsOf takes apart the payload of a constructor with so many fields.
func (c *checker) itemsOf(payload *term, count int) []*term {
	items := make([]*term, count)
	for i := range count - 1 {
		pair := c.resolve(payload)
		items[i] = pair.args[0]
		payload = pair.args[1]
	}
	items[count-1] = payload
	return items
}

// matchFields returns the position in a constructor of each name that is written, or -1 for a mistake.
// If there is none, it also returns the names that are left out.
func (c *checker) matchFields(in syntax.Node, g global, written []*syntax.Ident, parts []*term) (positions []int, missing []string) {
	names := g.constructor().names
	given := make([]*syntax.Ident, len(names))
	for i, field := range written {
		c.charge(len(names) / 8)
		at := slices.Index(names, field.Name)
		if at >= 0 {
			c.noteField(field, g.signature, parts[at])
		}
		switch {
		case at < 0:
			c.report.unknownField(field, g, written)
		case given[at] != nil:
			c.report.repeatedField(in, i, given[at], g, written)
			at = -1
		default:
			given[at] = field
		}
		positions = append(positions, at)
	}
	if slices.Contains(positions, -1) {
		return positions, nil
	}
	for at, field := range given {
		if field == nil {
			missing = append(missing, names[at])
		}
	}
	return positions, missing
}

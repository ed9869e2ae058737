package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/internal/coverage"
	"github.com/metaphor/metaphor/syntax"
)

// A sharing is what the alternatives of one pattern have bound so far.
type sharing struct {
	locals   []*local                  // in order
	boundIn  map[*local]syntax.Pattern // the first alternative that binds each
	latest   map[*local]syntax.Pattern // and the last so far
	unshared bool
}

func alternativesOf(p syntax.Pattern) []syntax.Pattern {
	if or, ok := p.(*syntax.PatOr); ok {
		return or.Items
	}
	return []syntax.Pattern{p}
}

// alternatives binds the names of an arm's pattern, each once, by its first occurrence.
// It returns what each alternative covers, or nil if there is an error.
func (c *checker) alternatives(p syntax.Pattern, t *term, in syntax.Node) []*coverage.Pattern {
	or, ok := p.(*syntax.PatOr)
	if !ok {
		s := c.wholePattern(p, t, in)
		if s != nil {
			return []*coverage.Pattern{s}
		}
		return nil
	}
	c.noteType(or, t)
	c.noteWanted(or, t)
	shared := &sharing{boundIn: map[*local]syntax.Pattern{}, latest: map[*local]syntax.Pattern{}}
	covered := make([]*coverage.Pattern, len(or.Items))
	for i, item := range or.Items {
		pc := patternChecker{checker: c, whole: syntax.Unparen(item), in: in, shared: shared}
		s := pc.pattern(item, t)
		if !pc.failed {
			covered[i] = s
			c.sameNames(shared, pc.whole, syntax.Unparen(or.Items[0]))
		}
	}
	if slices.Contains(covered, nil) {
		return nil
	}
	return covered
}

// sameNames checks that an alternative binds just the names that the first does.
func (c *checker) sameNames(shared *sharing, item, first syntax.Pattern) {
	c.charge(len(shared.locals))
	for _, l := range shared.locals {
		switch {
		case shared.unshared:
		case shared.latest[l] != item:
			shared.unshared = true
			c.report.unsharedName(item, l)
		case shared.boundIn[l] != first:
			shared.unshared = true
			c.report.unsharedName(first, l)
		}
	}
}

// sharedVariable is variable for a name in one of several alternatives.
func (c *patternChecker) sharedVariable(p *syntax.PatVar, t *term) {
	l := c.byName.Lookup(p.Name)
	if last, isShared := c.shared.latest[l]; !isShared || last == c.whole {
		c.variable(p, t)
		l = c.scope
		c.shared.locals = append(c.shared.locals, l)
		c.shared.boundIn[l] = c.whole
	} else {
		if !c.unify(l.typ, t, c.at(p)) {
			c.report.sharedNameMismatch(p, l, t)
		}
		c.noteLocal(p, l)
		l.pattern = c.whole
		c.report.sawRepeated(l, p)
	}
	c.shared.latest[l] = c.whole
}

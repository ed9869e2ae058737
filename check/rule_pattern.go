package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/internal/coverage"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A patternChecker binds the names of one whole pattern.
type patternChecker struct {
	*checker
	whole  syntax.Pattern
	in     syntax.Node // the "let", "case", "receive" or arm of "choose"; nil for a parameter
	shared *sharing    // if whole is one of several alternatives
	failed bool
}

// wholePattern binds p's names, and returns what it covers, or nil if it has an error.
func (c *checker) wholePattern(p syntax.Pattern, t *term, in syntax.Node) *coverage.Pattern {
	pc := patternChecker{checker: c, whole: syntax.Unparen(p), in: in}
	s := pc.pattern(p, t)
	if !pc.failed {
		return s
	}
	return nil
}

// irrefutable binds the names of a "let" or an "as", or of a parameter if in is nil.
func (c *checker) irrefutable(p syntax.Pattern, t *term, in syntax.Node) {
	s := c.wholePattern(p, t, in)
	if s != nil && s != coverage.Anything {
		if missing, _ := c.cover([]coverage.Arm{{Pattern: s}}); len(missing) > 0 {
			c.report.refutable(p, missing, in)
		}
	}
}

func (c *patternChecker) pattern(p syntax.Pattern, t *term) *coverage.Pattern {
	if c.recording {
		noted := c.note(p)
		noted.term = t
		noted.wanted = t
	}
	switch p := p.(type) {
	case *syntax.PatWild:
		if c.sessions.active {
			c.sessions.binders[p] = t
		}
		return coverage.Anything
	case *syntax.PatVar:
		if c.shared != nil {
			c.sharedVariable(p, t)
		} else {
			c.variable(p, t)
		}
		return coverage.Anything
	case *syntax.PatParen:
		return c.pattern(p.X, t)
	case *syntax.PatTyped:
		annotated := c.endAnnotation(p.Type)
		if c.isPoisoned(annotated) {
			defer c.mayBeEnd(p.X, annotated)
		}
		if !c.unify(t, annotated, c.at(p.Type)) {
			c.failed = true
			c.report.patternMismatch(p, c.whole, c.in, t, annotated)
		}
		return c.pattern(p.X, annotated)
	case *syntax.PatLiteral:
		c.expect(p, t, c.infer(p.Value))
		return coverage.Literal(p.Value)
	case *syntax.PatTuple: // Let, which takes a pair apart (Figure 12)
		return c.tuple(p, t)
	case *syntax.PatList:
		list := c.expect(p, t, c.newTerm(types.List, c.fresh()))
		return coverage.List(c.patterns(p.Items, func(int) *term { return list.args[0] }))
	case *syntax.PatCons:
		list := c.expect(p, t, c.newTerm(types.List, c.fresh()))
		return coverage.Cons(c.pattern(p.Head, list.args[0]), c.pattern(p.Tail, list))
	case *syntax.PatInject: // the two branches of Case (Figure 12)
		side := slices.Index([]syntax.Op{syntax.Inl, syntax.Inr}, p.Op)
		sum := c.expect(p, t, c.newTerm(types.Sum, c.fresh(), c.fresh()))
		return coverage.Injection(side, c.pattern(p.Arg, sum.args[side]))
	case *syntax.PatCtor:
		return c.constructed(p, t)
	case *syntax.Bad, nil:
		c.failed = true
		return coverage.Anything
	}
	panic(unhandled(p))
}

func (c *patternChecker) patterns(ps []syntax.Pattern, typeOf func(int) *term) []*coverage.Pattern {
	covered := make([]*coverage.Pattern, len(ps))
	for i, p := range ps {
		covered[i] = c.pattern(p, typeOf(i))
	}
	return covered
}

// expect unifies the type of what is matched with the form that a pattern has, and returns that form.
func (c *patternChecker) expect(p syntax.Pattern, t, form *term) *term {
	if !c.unify(t, form, c.at(p)) {
		c.failed = true
		c.report.patternMismatch(p, c.whole, c.in, t, form)
		return form
	}
	return c.resolve(t)
}

func (c *patternChecker) variable(p *syntax.PatVar, t *term) {
	if l := c.byName.Lookup(p.Name); l != nil && l.pattern == c.whole {
		c.report.boundTwice(p, l)
		t = c.errorType()
		c.failed = true
	}
	l := c.bind(p.Name, p, t)
	l.pattern = c.whole
	if c.sessions.active && c.resolve(t).kind.IsProtocol() {
		c.makeEnd(l)
	}
}

func (c *patternChecker) tuple(p *syntax.PatTuple, t *term) *coverage.Pattern {
	items := make([]*term, len(p.Items))
	for i := range items {
		items[i] = c.fresh()
	}
	rest := c.expect(p, t, c.product(items))
	covered := c.patterns(p.Items, func(i int) *term {
		if i == len(items)-1 {
			return rest
		}
		pair := c.resolve(rest)
		rest = pair.args[1]
		return pair.args[0]
	})
	return coverage.Tuple(covered)
}

func (c *patternChecker) constructed(p *syntax.PatCtor, t *term) *coverage.Pattern {
	if fields, ok := p.Arg.(*syntax.PatFields); ok {
		return c.byFields(p, fields, t)
	}
	g, made, ok := c.constructor(p.Name, p.Name.Name)
	c.noteType(p.Name, made)
	payload := c.errorType()
	if ok {
		fields := g.constructor().fields
		if fields > 0 {
			payload = made.args[0]
			made = made.args[1]
		}
		if !g.isLabel() { // which labels are due is for the pass on ends
			c.expect(p, t, made)
		}
		ok = c.payloadFits(p, g, payload)
		if !ok {
			c.poison(payload)
			payload = c.errorType()
		}
	} else {
		c.poison(t)
	}
	var parts []*coverage.Pattern
	if p.Arg != nil {
		parts = append(parts, c.pattern(p.Arg, payload))
	}
	c.report.usedAs(p.Name, len(parts), t)
	c.failed = c.failed || !ok
	return coverage.Constructed(g.signature, int(g.part)-1, parts...)
}

// payloadFits reports whether p has as many fields as its constructor, or else reports that it has not.
func (c *patternChecker) payloadFits(p *syntax.PatCtor, g global, payload *term) bool {
	fields, given := g.constructor().fields, 0
	if p.Arg != nil {
		given = itemsIn(p.Arg)
	}
	wrong := (fields == 0) != (p.Arg == nil) || fields > 1 && (given == 0 || given > fields && c.tooNarrow(payload, given))
	if wrong {
		c.report.wrongFields(p, g, given)
	}
	return !wrong
}

// tooNarrow reports whether t can never be the type of a tuple with that many items.
func (c *checker) tooNarrow(t *term, items int) bool {
	for t = c.resolve(t); t.kind == types.Product && items > 1; t = c.resolve(t.args[1]) {
		items--
	}
	return items > 1 && t.kind != types.Var
}

func isPatVar(n syntax.Node) bool {
	_, ok := n.(*syntax.PatVar)
	return ok
}

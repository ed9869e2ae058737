package check

import "github.com/metaphor/metaphor/syntax"

// A local is a name bound by a pattern, "rec" or "new".
type local struct {
	name     string
	node     syntax.Node
	typ      *term
	owner    *member
	outer    *local         // the one bound before it
	shadowed *local         // the one of the same name that it hides
	let      *syntax.Let    // if its pattern is just this name
	pattern  syntax.Pattern // the whole one that binds it
	used     bool
	isEnd    bool
	home     syntax.Node // the buffer or actor of a "new" name

	purity *purity    // of a let-bound function, once a guard asks
	link   *scopeLink // for Facts
}

func (c *checker) bind(text string, n syntax.Node, t *term) *local {
	l := &c.locals.take(1)[0]
	*l = local{name: text, node: n, typ: t, owner: c.member}
	c.enter(l)
	c.noteLocal(n, l)
	return l
}

func (c *checker) enter(l *local) {
	c.Tick(1)
	l.outer = c.scope
	l.shadowed = c.byName.Lookup(l.name)
	c.scope = l
	c.byName.Bind(l.name, l)
}

// leave unbinds the names that were bound since outer.
func (c *checker) leave(outer *local) {
	for ; c.scope != outer; c.scope = c.scope.outer {
		c.Tick(1)
		c.byName.Leave(c.byName.Depth() - 1)
	}
}

// variable is the rule Var. Only top-level definitions outside this group are polymorphic.
func (c *checker) variable(v *syntax.Var) *term {
	if l := c.byName.Lookup(v.Name); l != nil {
		l.used = true
		if c.outline().guarded {
			c.uses = append(c.uses, localUse{v, l})
		}
		c.noteLocal(v, l)
		if l.isEnd {
			return c.endUse(v, l)
		}
		return l.typ
	}
	g, ok := c.result.lookup(name{text: v.Name})
	if !ok {
		return c.report.unknownValue(v, v.Name)
	}
	c.noteGlobal(v, g)
	m := c.memberAt(g.item)
	switch {
	case c.result.isProgram(g):
		c.report.refersToMain(v, g)
		return c.errorType()
	case g.ambiguous || m != nil && m.cyclic:
		return c.errorType()
	case g.isBuiltin() && v.Name == syntax.NewSession.String():
		c.report.straySession(v)
		return c.errorType()
	case m != nil:
		c.globalUse(v, g, m.arity, m.typ)
		return m.typ
	}
	in := instantiation{checker: c}
	t := in.term(g.typ)
	c.globalUse(v, g, g.arity, t)
	if !g.isBuiltin() || v.Name != syntax.Close.String() { // closing a channel touches no message
		c.instantiated(v, &in)
	}
	if c.recording {
		noted := c.note(v)
		in.each(func(id int, t *term) { noted.instance = append(noted.instance, assignment{id, t}) })
	}
	return t
}

// constructor resolves a constructor's name. It reports false if there is nothing to rely on.
func (c *checker) constructor(n syntax.Node, text string) (global, *term, bool) {
	g, ok := c.result.lookup(name{text: text})
	if !ok {
		return g, c.report.unknownValue(n, text), false
	}
	c.noteGlobal(n, g)
	if g.unreliable() || g.part == 0 { // a syntax error may put any name here
		return g, c.errorType(), false
	}
	in := instantiation{checker: c}
	t := in.term(g.constructor().typ)
	if g.isLabel() && !c.label(n, g, t) {
		return g, c.errorType(), false
	}
	c.instantiated(n, &in)
	return g, t, true
}

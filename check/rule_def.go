package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// definition is the part of a member that is about a def or a config.
type definition struct {
	typ, returns *term
	runsIn       *actor
	params       []*local
	arity        []int
	cyclic       bool
	returnsEnds  bool             // by the result type that is written
	written      map[string]*term // the type variables
	firstWritten map[string]syntax.Node
	uses         []localUse // kept only if it has guards
}

type localUse struct {
	*syntax.Var
	local *local
}

// definitions infers the types of a group. All heads come first, so that a body meets the
// annotations of a def that follows it.
func (c *checker) definitions() {
	c.constants()
	for _, m := range c.members {
		c.member = m
		if def, ok := c.Decl.(*syntax.Def); ok {
			c.head(def)
		}
	}
	for _, m := range c.members {
		c.member = m
		switch decl := c.Decl.(type) {
		case *syntax.Def:
			c.body(decl)
		case *syntax.Config:
			c.typ = unitTerm
			c.process(decl.Body, nil)
		}
	}
	c.followEnds()
	c.settle()
	for t := range c.terms.all {
		if c.sizeOf(t) > types.MaxSize {
			panic(overBudget{})
		}
	}
	c.checkComparisons()
	c.report.reviseErrors()
	c.checkGuards()
	c.findStrayEnds()
	c.report.holes()
	c.report.warn()

	c.renumber()
	impure, mailbox := c.isImpure(), c.mailboxUse()
	for _, m := range c.members {
		m.signature = &signature{typ: c.freezer(m, hideSuspect).freeze(m.typ), arity: m.arity, impure: impure, mailbox: mailbox}
		m.signature.returnsEnds = m.returnsEnds
		if def, ok := m.Decl.(*syntax.Def); ok && isConstant(def) {
			m.signature.faults = firstComputation(def.Body) == nil && firstPart(def.Body, c.mayFault) != nil
		}
	}
}

// mailboxUse returns that of the group, whose members all reach each other.
func (c *checker) mailboxUse() (use mailboxUse) {
	for _, m := range c.members {
		use |= c.result.graph.outlines[m.item].mailbox
		for i := range c.result.graph.uses[m.item] {
			if s := c.result.seenFrom(m.item, i); s != nil {
				use |= s.mailbox
			}
		}
	}
	return use
}

func (c *checker) head(def *syntax.Def) {
	c.runsIn = c.newActor()
	c.actor = c.runsIn
	if isMain(def) && c.actor != nil {
		c.actor.result = c.settledBy(def.Name, unitTerm)
	}
	params := make([]*term, len(def.Params))
	for i, p := range def.Params {
		params[i] = c.fresh()
		c.arity = append(c.arity, itemsIn(p))
		c.irrefutable(p, params[i], nil)
	}
	for l := c.scope; l != nil; l = l.outer {
		c.params = append(c.params, l)
	}
	c.leave(nil)

	c.returns = c.fresh()
	if def.Result != nil {
		c.returns = c.resultAnnotation(def)
		c.returnsEnds = c.sessions.active && c.holdsEnd(c.returns)
	}
	switch {
	case def.Receives == nil:
	case c.calculus == syntax.Channels:
		c.report.receivesInChannels(def)
	case !isConstant(def):
		c.actor.mailbox = c.annotation(def.Receives)
	}
	c.typ = c.returns
	runsIn := c.runsIn
	for _, param := range slices.Backward(params) {
		c.typ = c.arrow(param, c.typ, runsIn)
		runsIn = c.newActor()
	}
	c.noteType(def.Name, c.typ)
}

func (c *checker) body(def *syntax.Def) {
	for _, l := range slices.Backward(c.params) {
		c.enter(l)
	}
	c.actor = c.runsIn
	c.expr(def.Body, expectation{typ: c.returns, role: asResult, by: def})
	c.leave(nil)
	if !isConstant(def) {
		return
	}
	if computing := c.firstRun(def.Body); computing != nil {
		c.report.computingConstant(def, computing)
	}
	if def.Receives != nil && c.actor != nil {
		c.constantReceives(def)
	}
}

// constantReceives applies "receives" to the last arrow in the type of a def without parameters.
func (c *checker) constantReceives(def *syntax.Def) {
	var last *term
	for t := c.resolve(c.typ); t.kind == types.Func; t = c.resolve(t.args[1]) {
		last = t
	}
	mailbox := c.annotation(def.Receives)
	switch {
	case last == nil && c.errors == 0 && !c.resolve(c.typ).poisoned:
		c.report.receivesWithoutFunction(def)
	case last != nil && !c.unify(mailbox, last.args[2], c.at(def.Receives)):
		c.actor = &actor{mailbox, last.args[3]}
		c.report.mailboxMismatch(def.Body, last.args[2], c.clash.wantFrom)
	}
}

// itemsIn returns how many parameters or arguments n is written as.
func itemsIn(n syntax.Node) int {
	switch n := syntax.Unparen(n).(type) {
	case *syntax.PatTuple:
		return len(n.Items)
	case *syntax.Tuple:
		return len(n.Items)
	}
	return 1
}

// newActor returns an actor about which nothing is known, or nil in λch.
func (c *checker) newActor() *actor {
	if c.calculus == syntax.Channels {
		return nil
	}
	return &actor{c.fresh(), c.fresh()}
}

func (c *checker) arrow(from, to *term, runsIn *actor) *term {
	if runsIn == nil {
		return c.newTerm(types.Func, from, to)
	}
	return c.newTerm(types.Func, from, to, runsIn.mailbox, runsIn.result)
}

// settledBy returns t, remembering the place that asks for it.
func (c *checker) settledBy(n syntax.Node, t *term) *term {
	if t.kind == types.Var {
		return t
	}
	v := c.fresh()
	v.link = t
	v.origin = c.at(n)
	return v
}

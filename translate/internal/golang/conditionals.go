package golang

import (
	"github.com/metaphor/metaphor/syntax"
)

// A branch is one way on, in a chain of them.
type branch struct {
	source syntax.Node
	init   text   // a statement before the test
	test   *value // nil for the last
	body   *block
}

// A chain is an "if" with its "else if"s. Where every branch leaves, it needs no "else".
type chain struct {
	*writer
	b        *block
	d        destination
	branches []branch
}

// isFlat reports whether every branch leaves the block, so that each can be an "if" of its own.
func (c *chain) isFlat() bool { return c.d.tail && c.d.atEnd != returns }

// try adds a branch. Its test and its body share their names.
func (c *chain) try(source syntax.Node, test func() (init text, cond value), body func(*block, destination)) {
	next := branch{source: source}
	d := c.d
	if c.isFlat() {
		d.atEnd = mustLeave
	}
	next.body = c.nested(func(b *block) {
		init, cond := test()
		next.init = init
		next.test = &cond
		body(b, d)
	})
	c.branches = append(c.branches, next)
	if c.isFlat() {
		c.finish()
	}
}

// otherwise adds the last branch, and ends the chain.
func (c *chain) otherwise(source syntax.Node, body func(*block, destination)) {
	if len(c.branches) == 0 {
		body(c.b, c.d)
		return
	}
	c.branches = append(c.branches, branch{source: source, body: c.nested(func(b *block) { body(b, c.d) })})
	c.finish()
}

// finish writes the branches so far. It drops an empty "else", and turns the test round to drop an empty "then".
func (c *chain) finish() {
	all := c.branches
	c.branches = nil
	if len(all) == 0 {
		return
	}
	if last := all[len(all)-1]; last.test == nil && len(last.body.lines) == 0 {
		all = all[:len(all)-1]
	} else if last.test == nil && len(all) == 2 && len(all[0].body.lines) == 0 {
		last.init = all[0].init
		opposite := not(*all[0].test)
		last.test = &opposite
		all = []branch{last}
	}
	var whole []text
	terminated := all[len(all)-1].test == nil
	asSwitch := len(all) > maxElses
	for i, next := range all {
		terminated = terminated && next.body.terminated
		whole = append(whole, c.from(next.source, next.spell(i == 0, asSwitch)))
	}
	if asSwitch {
		c.b.add("switch {\n§}", whole)
	} else {
		c.b.add("§", whole)
	}
	c.b.terminated = c.b.terminated || terminated
}

// maxElses is how many branches an "if" may have. More make a "switch", whose tests have no init.
const maxElses = 3

func (b branch) spell(isFirst, asSwitch bool) text {
	switch {
	case asSwitch && b.test == nil:
		return fill("default:\n§", b.body)
	case asSwitch:
		return fill("case §:\n§", b.test.text, b.body)
	case b.test == nil:
		return fill(" else {\n§}", b.body)
	case isFirst:
		return fill("if §§ {\n§}", b.init, b.test.text, b.body)
	}
	return fill(" else if §§ {\n§}", b.init, b.test.text, b.body)
}

func (w *writer) conditional(b *block, n *syntax.If, d destination) {
	c := &chain{writer: w, b: b, d: d}
	for {
		var cond value
		if len(c.branches) == 0 {
			cond = w.value(b, n.Cond)
		} else {
			cond = w.condition(n.Cond)
		}
		c.try(n.Then, func() (text, value) { return nil, cond }, func(b *block, d destination) { w.translateInto(b, n.Then, d) })
		next, ok := syntax.Bare(n.Else).(*syntax.If)
		if !ok {
			c.otherwise(n.Else, func(b *block, d destination) { w.translateInto(b, n.Else, d) })
			return
		}
		n = next
	}
}

// condition returns e for a place where no statement can go before it.
func (w *writer) condition(e syntax.Expr) (test value) {
	statements := w.nested(func(b *block) { test = w.value(b, e) })
	if len(statements.lines) == 0 {
		return test
	}
	statements.end("return §", test.text)
	return effectfulCall(boolType, fill("func() bool §", statements.braced()))
}

package golang

import (
	"github.com/metaphor/metaphor/syntax"
)

// A destination is where a value goes: to the caller, into a variable, or nowhere.
type destination struct {
	tail     bool
	variable *variable
	onward   onward
}

// onward is what happens to a tail that just runs off the end of its block.
type onward uint8

const (
	mustLeave onward = iota
	returns          // from a function that has no result
	repeats          // the loop that the function has become
)

// into adds the statements that compute e and send it on.
func (w *writer) into(b *block, e syntax.Expr, d destination) {
	w.Tick()
	e = w.steps(b, e)
	w.commentsAbove(b, e)
	switch n := syntax.Bare(e).(type) {
	case *syntax.If:
		w.conditional(b, n, d)
	case *syntax.Case:
		w.analyse(b, n, d)
	case *syntax.Choice:
		w.choice(b, n, d)
	default:
		w.simple(b, n, d)
		w.commentsBeside(b, e)
	}
}

func (w *writer) simple(b *block, e syntax.Expr, d destination) {
	n, _ := e.(*syntax.Binary)
	switch {
	case branches(e):
		w.chooseEither(b, e.(*syntax.Prim), d)
	case d.tail && n != nil && w.endsInJump(n):
		early := literal(&syntax.Bool{Value: n.Op == syntax.Or})
		test := w.value(b, n.X)
		if n.Op == syntax.And {
			test = not(test)
		}
		exit := w.nested(func(b *block) { w.deliver(b, early, destination{tail: true}) })
		b.add("if § {\n§}", test.text, exit)
		w.into(b, n.Y, d)
	case d.tail && w.callsSelf(w.fn.self, e):
		w.repeat(b, e, d)
	case d.tail && is[*syntax.Apply](e):
		w.tailCall(b, e, d)
	default:
		w.deliver(b, w.value(b, e), d)
	}
}

// endsInJump reports whether the right of an operator is a tail call that must not keep a frame.
func (w *writer) endsInJump(n *syntax.Binary) (found bool) {
	if n.Op == syntax.And || n.Op == syntax.Or {
		eachTail(n.Y, func(e syntax.Expr) {
			callee := w.calleeOf(e)
			found = found || w.callsSelf(w.fn.self, e) || callee != nil && callee.bounces()
		})
	}
	return found
}

func (w *writer) deliver(b *block, v value, d destination) {
	switch {
	case d.variable != nil:
		b.add("§ = §", d.variable.name, v.text)
	case !d.tail:
		w.discard(b, v)
	case w.fn.bounces():
		b.end("return §", invoked(v.sort, inferring("done", []sort{v.sort}, v), v).text)
	case !w.fn.void:
		b.end("return §", v.text)
	default:
		w.discard(b, v)
		if d.onward != returns {
			b.end("return")
		}
	}
}

// steps adds the "let"s and ";"s that e starts with, and returns the rest.
func (w *writer) steps(b *block, e syntax.Expr) syntax.Expr {
	for {
		switch n := syntax.Bare(e).(type) {
		case *syntax.Seq:
			w.into(b, n.First, destination{})
			e = n.Rest
		case *syntax.Let:
			w.commentsAbove(b, n)
			w.let(b, n)
			w.commentsBeside(b, n.Value)
			e = n.Body
		default:
			return e
		}
	}
}

func (w *writer) let(b *block, n *syntax.Let) {
	name, isName := syntax.Bare(n.Pattern).(*syntax.PatVar)
	e := syntax.Bare(w.steps(b, n.Value))
	switch {
	case !w.bindsAny(n.Pattern):
		w.into(b, e, destination{})
	case isName && branches(e):
		w.values[name] = w.viaVariable(b, e, w.declare(spell(name.Name), true))
	case isName && is[*syntax.Rec](e):
		w.values[name] = w.value(b, e)
	default:
		w.destructure(b, n.Pattern, w.value(b, e))
	}
}

// destructure binds a pattern that cannot fail.
func (w *writer) destructure(b *block, p syntax.Pattern, v value) {
	switch n := syntax.Bare(p).(type) {
	case *syntax.PatVar:
		if !w.mentioned[n] || w.isEmpty(v.sort) {
			w.discard(b, v)
			w.values[n] = unitOf(v.sort)
		} else if known, ok := w.values[n]; !ok || known.root != v.root {
			w.values[n] = w.define(b, w.declare(spell(n.Name), true), v)
		}
		return
	case *syntax.PatTuple:
		if len(n.Items) > 1 && v.pair != nil {
			w.destructure(b, n.Items[0], v.pair[0])
			w.destructure(b, restOf(n), v.pair[1])
			return
		}
	}
	if !w.bindsAny(p) {
		w.discard(b, v)
		return
	}
	m := &match{certain: true}
	w.match(m, p, w.subject(b, v))
	w.declareAll(b, m.bindings)
}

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

func (c *chain) isFlat() bool { return c.d.tail && c.d.onward != returns }

// try adds a branch. Its test and its body share their names.
func (c *chain) try(source syntax.Node, test func() (init text, cond value), body func(*block, destination)) {
	next := branch{source: source}
	d := c.d
	if c.isFlat() {
		d.onward = mustLeave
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

func (c *chain) finish() {
	all := c.branches
	c.branches = nil
	if len(all) == 0 {
		return
	}
	if last := all[len(all)-1]; last.test == nil && len(last.body.lines) == 0 {
		all = all[:len(all)-1]
	} else if last.test == nil && len(all) == 2 && len(all[0].body.lines) == 0 && all[0].init == nil {
		opposite := not(*all[0].test)
		last.test = &opposite
		all = []branch{last}
	}
	var whole []text
	dead := all[len(all)-1].test == nil
	asSwitch := len(all) > maxElses
	for i, next := range all {
		dead = dead && next.body.dead
		whole = append(whole, c.from(next.source, next.spell(i == 0, asSwitch)))
	}
	if asSwitch {
		c.b.add("switch {\n§}", whole)
	} else {
		c.b.add("§", whole)
	}
	c.b.dead = c.b.dead || dead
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
		c.try(n.Then, func() (text, value) { return nil, cond }, func(b *block, d destination) { w.into(b, n.Then, d) })
		next, ok := syntax.Bare(n.Else).(*syntax.If)
		if !ok {
			c.otherwise(n.Else, func(b *block, d destination) { w.into(b, n.Else, d) })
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
	return performed(boolSort, fill("func() bool §", statements.braced()))
}

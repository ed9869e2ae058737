package compile

import (
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// apply compiles f(a)(b)…: the first calls directly if f is known, and the rest through closures.
func (c *compiler) apply(e *syntax.Apply, to int32) {
	var calls []*syntax.Apply
	var head syntax.Expr = e
	for call, ok := e, true; ok; call, ok = head.(*syntax.Apply) {
		calls, head = append(calls, call), syntax.Bare(call.Fn)
	}
	slices.Reverse(calls)
	slot := c.frameSlot(to)
	callee, done := c.direct(head, calls, slot, to == returned)
	known := c.functionOf(head)
	for i, call := range calls[done:] {
		c.top = slot + 1
		argument, closure := c.fresh(), c.fresh()
		c.deliver(call, callee, closure)
		c.expr(call.Arg, argument)
		if to == returned && done+i == len(calls)-1 {
			c.emit(call, code.OpTailApply, slot, known.numberOrZero(), 0)
			return
		}
		c.emit(call, code.OpApply, slot, known.numberOrZero(), 0)
		callee = slot
		if known != nil {
			known = c.lambdas[syntax.Bare(known.body)]
		}
	}
	if callee != returned {
		c.deliver(e, callee, to)
	}
}

// functionOf returns the function of the closure that e gives, if the source shows it, or else nil.
func (c *compiler) functionOf(e syntax.Expr) *builder {
	if l := c.localOf(e); l != nil {
		return l.function
	}
	return c.lambdas[syntax.Bare(e)]
}

func (b *builder) numberOrZero() int32 {
	if b == nil {
		return 0
	}
	return b.number
}

// frameSlot returns the topmost register, above which a callee's frame can start.
func (c *compiler) frameSlot(to int32) int32 {
	if to == c.top-1 {
		return to
	}
	return c.fresh()
}

// direct compiles the head of an application, with as many of its calls as need no closure.
// It returns their number, and where the result is.
func (c *compiler) direct(head syntax.Expr, calls []*syntax.Apply, slot int32, tail bool) (result int32, done int) {
	switch head := head.(type) {
	case *syntax.Ctor:
		payload := c.operandIn(calls[0].Arg, slot)
		if v := c.variants[head.Name]; v.payload {
			c.emit(calls[0], code.OpWrap, slot, payload, v.tag)
		} else {
			c.emit(calls[0], code.OpAtom, slot, v.tag, 0)
		}
		return slot, 1
	case *syntax.Var:
		g := c.globals[head.Name]
		if c.locals.Lookup(head.Name) != nil {
			break
		}
		if g == nil {
			op, _ := c.item.Builtin(head)
			c.builtIn(op, calls[0], slot)
			return slot, 1
		}
		arity := len(g.def.Params)
		if arity == 0 || arity > len(calls) {
			break
		}
		for i, param := range g.def.Params {
			c.arguments(calls[i].Arg, len(spread(param)))
		}
		g = c.copyFor(g, calls[arity-1])
		if tail && arity == len(calls) {
			c.emit(calls[arity-1], code.OpTailCall, slot, c.use(g), 0)
			return returned, arity
		}
		c.emit(calls[arity-1], code.OpCall, slot, c.use(g), 0)
		return slot, arity
	}
	return c.operandIn(head, slot), 0
}

func (c *compiler) builtIn(op syntax.Op, call *syntax.Apply, slot int32) {
	switch op {
	case syntax.Sleep:
		c.emit(call, code.OpSleep, slot, c.deadline(call.Arg), 0)
	case syntax.Recover:
		argument, closure := c.fresh(), c.fresh()
		c.expr(call.Arg, closure)
		c.emit(call, code.OpAtom, argument, code.TagUnit, 0)
		c.emit(call, code.OpApply, slot, c.functionOf(call.Arg).numberOrZero(), 0)
		c.emit(call, code.OpRecovered, slot, 0, 0)
		c.Defers = c.InLibrary
	case syntax.Assert:
		c.assertion(call, slot)
	case syntax.Watch:
		at := c.emit(call, code.OpWatch, slot, c.operandIn(call.Arg, slot), 0)
		c.noteOperands(at, call.Arg)
	default:
		c.emit(call, entryOf(opcodes, op), slot, c.operandIn(call.Arg, slot), 0)
	}
}

var comparisons = []syntax.Op{syntax.Eq, syntax.NotEq, syntax.Less, syntax.LessEq, syntax.Greater, syntax.GreaterEq}

// assertion keeps the two sides of a comparison, so that a failure can show them.
func (c *compiler) assertion(call *syntax.Apply, slot int32) {
	test, ok := syntax.Bare(call.Arg).(*syntax.Binary)
	if !ok || !slices.Contains(comparisons, test.Op) {
		c.emit(call, code.OpAssert, slot, c.operandIn(call.Arg, slot), 0)
		return
	}
	left := c.fresh()
	c.expr(test.X, left)
	right := c.fresh()
	c.expr(test.Y, right)
	holds := c.fresh()
	c.operator(test, holds, left, right)
	c.emit(call, code.OpAssert, slot, holds, int32(test.Op))
}

// arguments spreads a tuple over the next count registers, without building it if it is written out.
func (c *compiler) arguments(e syntax.Expr, count int) {
	for ; count > 1; count-- {
		tuple, ok := syntax.Bare(e).(*syntax.Tuple)
		if !ok {
			break
		}
		c.expr(tuple.Items[0], c.fresh())
		e = tuple.Items[1]
		if len(tuple.Items) > 2 {
			e = &syntax.Tuple{Span: tuple.Span, Items: tuple.Items[1:]}
		}
	}
	rest := c.fresh()
	c.expr(e, rest)
	for ; count > 1; count-- {
		next := c.fresh()
		c.emit(e, code.OpTail, next, rest, 0)
		c.emit(e, code.OpHead, rest, rest, 0)
		rest = next
	}
}

// globalValue loads a constant, or makes a closure of a def, a built-in or a constructor.
func (c *compiler) globalValue(e syntax.Expr, name string, to int32) {
	g := c.globals[name]
	if g == nil || len(g.def.Params) > 0 {
		g = c.wrapper(e, name, g)
	} else {
		g = c.copyFor(g, e)
	}
	slot := c.frameSlot(to)
	c.emit(e, code.OpConstant, slot, c.use(g), 0)
	c.deliver(e, slot, to)
}

// wrapper returns the constant "fun x y -> f(x)(y)". Its names are ones that nobody can write.
func (c *compiler) wrapper(f syntax.Expr, name string, g *global) *global {
	key := "fun " + name
	op, _ := c.item.Builtin(f)
	if g == nil && op.Does(syntax.Faults|syntax.Waits) || g != nil && g.opaque {
		key += " " + strconv.Itoa(c.place(f).Start) // so that a report points to the right use
	}
	if c.globals[key] == nil {
		arity := 1
		if g != nil {
			arity = len(g.def.Params)
		}
		fun := &syntax.Fun{Span: f.Pos(), Body: f}
		for i := range arity {
			param := strconv.Itoa(i)
			fun.Params = append(fun.Params, &syntax.PatVar{Name: param})
			fun.Body = &syntax.Apply{Span: f.Pos(), Fn: fun.Body, Arg: &syntax.Var{Name: param}}
		}
		c.globals[key] = &global{def: &syntax.Def{Body: fun}, item: c.item, site: c.site, wrapper: true}
	}
	return c.globals[key]
}

func (c *compiler) lambda(at syntax.Node, self *syntax.Ident, params []syntax.Pattern, body syntax.Expr, to int32) {
	b := c.newBuilder(2)
	if len(params) > 1 {
		body = &syntax.Fun{Span: at.Pos(), Params: params[1:], Body: body}
	}
	b.Closure = true
	b.Wrapper = c.Wrapper
	b.body = body
	c.lambdas[at] = b
	c.within(b, func() {
		if self != nil {
			c.Def, c.Variables = self.Name, []string{variableOf(params[0])}
			c.Span = c.place(self)
			c.bind(self.Name, 1)
			c.locals.Lookup(self.Name).function = b
		}
		c.match(params[0], 0, nil)
		c.expr(body, returned)
	})
	c.enclose(at, code.OpClosure, to, b)
}

// enclose lines up the variables that an inner function captures, for the instruction that takes them.
func (c *compiler) enclose(at syntax.Node, op code.Opcode, register int32, inner *builder) {
	first := c.top
	for _, l := range inner.outers {
		c.emit(at, code.OpCopy, c.fresh(), c.registerOf(l), 0)
	}
	c.emit(at, op, register, first, inner.number)
	c.top = first
}

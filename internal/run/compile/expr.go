package compile

import (
	"math"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// returned stands for a register where an expression is in tail position.
const returned = math.MinInt32

// operand returns a register that holds the value of e until the current scope is left.
func (c *compiler) operand(e syntax.Expr) int32 {
	if l := c.localOf(e); l != nil {
		return c.registerOf(l)
	}
	register := c.fresh()
	c.expr(e, register)
	return register
}

// operandIn is like operand, but uses a spare register in place of a new one.
func (c *compiler) operandIn(e syntax.Expr, spare int32) int32 {
	if l := c.localOf(e); l != nil {
		return c.registerOf(l)
	}
	c.expr(e, spare)
	return spare
}

func (c *compiler) localOf(e syntax.Expr) *local {
	if v, ok := syntax.Bare(e).(*syntax.Var); ok {
		return c.locals.Lookup(v.Name)
	}
	return nil
}

// expr compiles e so that its value ends up in a register, or is returned.
func (c *compiler) expr(e syntax.Expr, to int32) {
	start := c.enter()
	switch e := c.statements(e).(type) {
	case *syntax.If:
		miss := c.unless(e.Cond)
		done := c.branch(e.Then, to, nil)
		c.land(miss)
		c.expr(e.Else, to)
		c.land(done...)
	case *syntax.Case:
		c.cases(e, to)
	case *syntax.Select:
		c.selective(e, to)
	case *syntax.Choice:
		c.choice(e, to)
	case *syntax.Apply:
		c.apply(e, to)
	case *syntax.Binary:
		c.binary(e, to)
	default:
		if l := c.localOf(e); l != nil {
			c.deliver(e, c.registerOf(l), to)
			break
		}
		result := c.target(to)
		c.simple(e, result)
		c.deliver(e, result, to)
	}
	c.leave(start)
}

// target returns a register in which to compute what is bound for to.
func (c *compiler) target(to int32) int32 {
	if to == returned {
		return c.fresh()
	}
	return to
}

func (c *compiler) deliver(at syntax.Node, from, to int32) {
	if to == returned {
		c.markReturn(at)
		c.emit(at, code.OpReturn, from, 0, 0)
	} else if from != to {
		c.emit(at, code.OpCopy, to, from, 0)
	}
}

// statements compiles a chain of "let" and ";", and returns the expression at its end.
func (c *compiler) statements(e syntax.Expr) syntax.Expr {
	for follows := false; ; follows = true {
		c.mark(e, follows)
		switch first := syntax.Bare(e).(type) {
		case *syntax.Let:
			c.let(first)
			e = first.Body
		case *syntax.Seq:
			c.discard(first.First)
			e = first.Rest
		default:
			return first
		}
	}
}

func (c *compiler) discard(e syntax.Expr) {
	start := c.enter()
	c.operand(e)
	c.leave(start)
}

func (c *compiler) let(e *syntax.Let) {
	patterns, values := []syntax.Pattern{e.Pattern}, []syntax.Expr{e.Value}
	if tuple, ok := syntax.Bare(e.Value).(*syntax.Tuple); ok && len(tuple.Items) == len(spread(e.Pattern)) {
		patterns, values = spread(e.Pattern), tuple.Items
	}
	registers := make([]int32, len(values))
	for i, v := range values {
		registers[i] = c.operand(v)
		if name, ok := syntax.Bare(patterns[i]).(*syntax.PatVar); ok && mayCreate(v) {
			c.emit(name, code.OpName, registers[i], c.nameIndex(name.Name), 0)
		}
	}
	for i, pattern := range patterns {
		fresh := c.isNewSession(values[i]) // before the pattern can hide the name
		c.match(pattern, registers[i], nil)
		if fresh {
			c.nameEnds(pattern)
		}
		if name, ok := syntax.Bare(pattern).(*syntax.PatVar); ok {
			c.locals.Lookup(name.Name).function = c.lambdas[syntax.Bare(values[i])]
		}
	}
}

// mayCreate reports whether e looks as if it could return a new channel or actor.
func mayCreate(e syntax.Expr) bool {
	switch e := syntax.Bare(e).(type) {
	case *syntax.Prim:
		return e.Op.Does(syntax.Creates)
	case *syntax.Apply, *syntax.Let:
		return true
	}
	return false
}

// unless compiles a condition, and returns the jump that is taken if it is false.
func (c *compiler) unless(condition syntax.Expr) int {
	start := c.enter()
	subject, wanted := condition, int32(code.TagTrue)
	if test, ok := syntax.Bare(condition).(*syntax.Binary); ok && test.Op == syntax.Eq {
		if n, ok := smallInt(test.Y); ok {
			subject, wanted = test.X, n
		}
	}
	jump := c.emit(condition, code.OpUnless, c.operand(subject), 0, wanted)
	c.leave(start)
	return jump
}

// smallInt returns the value of an integer literal, if it and its negation fit in an instruction.
func smallInt(e syntax.Expr) (int32, bool) {
	if n, ok := syntax.Bare(e).(*syntax.Int); ok && -math.MaxInt32 <= n.Value && n.Value <= math.MaxInt32 {
		return int32(n.Value), true
	}
	return 0, false
}

// branch compiles one of several alternatives, and adds its jump past the others to done.
func (c *compiler) branch(e syntax.Expr, to int32, done []int) []int {
	line := c.line
	c.expr(e, to)
	c.line = line
	if to == returned {
		return done
	}
	return append(done, c.emit(e, code.OpJump, 0, 0, 0))
}

func (c *compiler) cases(e *syntax.Case, to int32) {
	subject, last := c.operand(e.Subject), len(e.Arms)-1
	var done []int
	for _, arm := range e.Arms[:last] {
		start := c.enter()
		misses := c.clause(arm, subject)
		done = c.branch(arm.Body, to, done)
		c.land(misses...)
		c.leave(start)
	}
	c.match(e.Arms[last].Pattern, subject, nil) // the checker has seen that nothing else is left
	c.expr(e.Arms[last].Body, to)
	c.land(done...)
}

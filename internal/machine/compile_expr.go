package machine

import (
	"math"

	"github.com/metaphor/metaphor/syntax"
)

// returned stands for a register where an expression is in tail position.
const returned = math.MinInt32

// bare strips what has no effect at run time.
func bare(e syntax.Expr) syntax.Expr {
	for {
		switch outer := e.(type) {
		case *syntax.Paren:
			e = outer.X
		case *syntax.Annotated:
			e = outer.X
		case *syntax.Prim:
			if outer.Op != syntax.Return {
				return e
			}
			e = outer.Args[0]
		default:
			return e
		}
	}
}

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
	if v, ok := bare(e).(*syntax.Var); ok {
		return c.locals[v.Name]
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
		c.emit(at, opReturn, from, 0, 0)
	} else if from != to {
		c.emit(at, opCopy, to, from, 0)
	}
}

// statements compiles a chain of "let" and ";", and returns the expression at its end.
func (c *compiler) statements(e syntax.Expr) syntax.Expr {
	for {
		switch first := bare(e).(type) {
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
	if tuple, ok := bare(e.Value).(*syntax.Tuple); ok && len(tuple.Items) == len(spread(e.Pattern)) {
		patterns, values = spread(e.Pattern), tuple.Items
	}
	registers := make([]int32, len(values))
	for i, v := range values {
		registers[i] = c.operand(v)
		if name, ok := barePattern(patterns[i]).(*syntax.PatVar); ok && mayCreate(v) {
			c.emit(name, opName, registers[i], c.stringIndex(name.Name), 0)
		}
	}
	for i, pattern := range patterns {
		c.match(pattern, registers[i], nil)
	}
}

// mayCreate reports whether e looks as if it could return a new channel or actor.
func mayCreate(e syntax.Expr) bool {
	switch e := bare(e).(type) {
	case *syntax.Prim:
		return e.Op == syntax.NewCh || e.Op == syntax.Spawn
	case *syntax.Apply, *syntax.Let:
		return true
	}
	return false
}

// unless compiles a condition, and returns the jump that is taken if it is false.
func (c *compiler) unless(condition syntax.Expr) int {
	start := c.enter()
	jump := c.emit(condition, opUnless, c.operand(condition), 0, tagTrue)
	c.leave(start)
	return jump
}

// branch compiles one of several alternatives, and adds its jump past the others to done.
func (c *compiler) branch(e syntax.Expr, to int32, done []int) []int {
	c.expr(e, to)
	if to == returned {
		return done
	}
	return append(done, c.emit(e, opJump, 0, 0, 0))
}

func (c *compiler) cases(e *syntax.Case, to int32) {
	subject, last := c.operand(e.Subject), len(e.Arms)-1
	var done []int
	for _, arm := range e.Arms[:last] {
		start := c.enter()
		var misses []int
		c.match(arm.Pattern, subject, &misses)
		done = c.branch(arm.Body, to, done)
		c.land(misses...)
		c.leave(start)
	}
	c.match(e.Arms[last].Pattern, subject, nil) // the checker has seen that nothing else is left
	c.expr(e.Arms[last].Body, to)
	c.land(done...)
}

var operators = map[syntax.Op]opcode{
	syntax.Add: opAdd, syntax.Sub: opSub, syntax.Mul: opMul, syntax.Div: opDiv, syntax.Rem: opRem,
	syntax.Eq: opEq, syntax.NotEq: opNotEq, syntax.Less: opLess, syntax.LessEq: opLessEq,
	syntax.Greater: opLess, syntax.GreaterEq: opLessEq,
	syntax.Cons: opCons, syntax.Append: opAppend, syntax.Concat: opConcat,
}

func (c *compiler) binary(e *syntax.Binary, to int32) {
	result := c.target(to)
	left := c.operandIn(e.X, result)
	if e.Op == syntax.And || e.Op == syntax.Or {
		undecided := int32(tagTrue)
		if e.Op == syntax.Or {
			undecided = tagFalse
		}
		decided := c.emit(e, opUnless, left, 0, undecided)
		done := c.branch(e.Y, to, nil)
		c.land(decided)
		c.deliver(e, left, to)
		c.land(done...)
		return
	}
	right := c.operand(e.Y)
	if e.Op == syntax.Greater || e.Op == syntax.GreaterEq {
		left, right = right, left
	}
	c.emit(e, operators[e.Op], result, left, right)
	c.deliver(e, result, to)
}

// simple compiles the expressions that have no part in tail position.
func (c *compiler) simple(e syntax.Expr, to int32) {
	switch e := e.(type) {
	case *syntax.Int:
		c.emit(e, opInt, to, int32(e.Value>>32), int32(e.Value))
	case *syntax.String:
		c.emit(e, opString, to, c.stringIndex(e.Value), 0)
	case *syntax.Bool:
		c.emit(e, opAtom, to, int32(boolean(e.Value).n), 0)
	case *syntax.Var:
		c.globalValue(e, e.Name, to)
	case *syntax.Ctor:
		if v := c.variants[e.Name]; v.payload {
			c.globalValue(e, e.Name, to)
		} else {
			c.emit(e, opAtom, to, v.tag, 0)
		}
	case *syntax.Tuple:
		if len(e.Items) == 0 {
			c.emit(e, opAtom, to, tagUnit, 0)
		} else {
			c.fold(e, opPair, c.operands(e.Items), to)
		}
	case *syntax.List:
		items := c.operands(e.Items)
		c.emit(e, opAtom, to, tagNil, 0)
		c.fold(e, opCons, append(items, to), to)
	case *syntax.Negate:
		c.emit(e, opNegate, to, c.operandIn(e.X, to), 0)
	case *syntax.Fun:
		c.lambda(e, nil, e.Params, e.Body, to)
	case *syntax.Rec:
		c.lambda(e, e.Name, []syntax.Pattern{e.Param}, e.Body, to)
	case *syntax.Prim:
		c.primitive(e, to)
	}
}

func (c *compiler) operands(items []syntax.Expr) []int32 {
	registers := make([]int32, len(items))
	for i, item := range items {
		registers[i] = c.operand(item)
	}
	return registers
}

// fold joins registers from the right.
func (c *compiler) fold(at syntax.Node, op opcode, items []int32, to int32) {
	for rest := pop(&items); len(items) > 0; rest = to {
		c.emit(at, op, to, pop(&items), rest)
	}
}

var (
	injections = map[syntax.Op]int32{syntax.Inl: tagInl, syntax.Inr: tagInr, syntax.Roll: tagRoll}
	primitives = map[syntax.Op]opcode{
		syntax.Unroll: opHead, syntax.NewCh: opNewCh, syntax.Self: opSelf, syntax.Give: opGive, syntax.Send: opGive,
		syntax.Take: opTake, syntax.Choose: opChoose, syntax.Receive: opReceive, syntax.Wait: opWait,
	}
)

func (c *compiler) primitive(e *syntax.Prim, to int32) {
	switch e.Op {
	case syntax.Inl, syntax.Inr, syntax.Roll:
		c.emit(e, opWrap, to, c.operandIn(e.Args[0], to), injections[e.Op])
	case syntax.Fork, syntax.Spawn:
		c.process(e, opSpawn, to, e.Args[0], false)
	default:
		var first, second int32
		if len(e.Args) > 0 {
			first = c.operandIn(e.Args[0], to)
		}
		if len(e.Args) > 1 {
			second = c.operand(e.Args[1])
		}
		c.emit(e, primitives[e.Op], to, first, second)
		c.program.waits = c.program.waits || e.Op == syntax.Wait
	}
}

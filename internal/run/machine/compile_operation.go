package machine

import (
	"fmt"

	"github.com/metaphor/metaphor/syntax"
)

// A primitive that only builds a value has a tag. The others have an instruction, except && and ||, which jump.
var (
	injections = map[syntax.Op]int32{syntax.Inl: tagInl, syntax.Inr: tagInr, syntax.Roll: tagRoll}
	opcodes    = map[syntax.Op]opcode{
		syntax.Add: opAdd, syntax.Sub: opSub, syntax.Mul: opMul, syntax.Div: opDiv, syntax.Rem: opRem,
		syntax.Eq: opEq, syntax.NotEq: opNotEq, syntax.Less: opLess, syntax.LessEq: opLessEq,
		syntax.Greater: opLess, syntax.GreaterEq: opLessEq,
		syntax.Cons: opCons, syntax.Append: opAppend, syntax.Concat: opConcat,
		syntax.PrintLine: opPrint, syntax.IntToString: opIntToString, syntax.Not: opNot, syntax.Unroll: opHead,
		syntax.Fork: opSpawn, syntax.Give: opGive, syntax.Take: opTake, syntax.NewCh: opNewCh, syntax.Choose: opChoose,
		syntax.Spawn: opSpawn, syntax.Send: opSend, syntax.Receive: opReceive, syntax.Self: opSelf, syntax.Wait: opWait,
		syntax.Fail: opFail, syntax.Assert: opAssert, syntax.NewChOf: opNewChOf, syntax.Close: opClose, syntax.Watch: opWatch,
	}
)

// lookUp reads a table that must have the key.
func lookUp[K comparable, V any](table map[K]V, key K) V {
	entry, ok := table[key]
	if !ok {
		panic(fmt.Sprintf("machine: no entry for %v in a %T", key, table))
	}
	return entry
}

// noCode is the panic for a node that was added to the language, but not here.
func noCode(n syntax.Node) string { return fmt.Sprintf("machine: no code for %T", n) }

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
	if n, ok := smallInt(e.Y); ok && (e.Op == syntax.Add || e.Op == syntax.Sub) {
		if e.Op == syntax.Sub {
			n = -n
		}
		c.emit(e, opAddInt, result, left, n)
		c.deliver(e, result, to)
		return
	}
	c.operator(e, result, left, c.operand(e.Y))
	c.deliver(e, result, to)
}

// operator compiles the operator itself, once its operands are in registers.
func (c *compiler) operator(e *syntax.Binary, result, left, right int32) {
	if e.Op == syntax.Greater || e.Op == syntax.GreaterEq {
		left, right = right, left
	}
	c.emit(e, lookUp(opcodes, e.Op), result, left, right)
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
		if c.isNewSession(e) {
			c.emit(e, opNewSession, to, 0, 0)
		} else {
			c.globalValue(e, e.Name, to)
		}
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
	default:
		panic(noCode(e))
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

func (c *compiler) primitive(e *syntax.Prim, to int32) {
	switch {
	case !e.Op.Does(syntax.Computes):
		c.emit(e, opWrap, to, c.operandIn(e.Args[0], to), lookUp(injections, e.Op))
	case e.Op.Does(syntax.Starts):
		c.process(e, lookUp(opcodes, e.Op), to, e.Args[0], false)
	default:
		var first, second int32
		if len(e.Args) > 0 {
			first = c.operandIn(e.Args[0], to)
		}
		if len(e.Args) > 1 {
			second = c.operand(e.Args[1])
		}
		if e.Op == syntax.Take {
			second = holdsByFunction[c.lock]
		}
		at := c.emit(e, lookUp(opcodes, e.Op), to, first, second)
		switch e.Op {
		case syntax.Take, syntax.Choose, syntax.Wait:
			c.noteOperands(at, e.Args...)
		case syntax.Give:
			c.noteOperands(at, e.Args[1])
		}
	}
}

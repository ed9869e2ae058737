package compile

import (
	"fmt"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// A primitive that only builds a value has a tag. The others have an instruction, except && and ||, which jump.
var (
	injections = map[syntax.Op]int32{syntax.Inl: code.TagInl, syntax.Inr: code.TagInr, syntax.Roll: code.TagRoll}
	opcodes    = map[syntax.Op]code.Opcode{
		syntax.Add: code.OpAdd, syntax.Sub: code.OpSub, syntax.Mul: code.OpMul, syntax.Div: code.OpDiv, syntax.Rem: code.OpRem,
		syntax.Eq: code.OpEq, syntax.NotEq: code.OpNotEq, syntax.Less: code.OpLess, syntax.LessEq: code.OpLessEq,
		syntax.Greater: code.OpLess, syntax.GreaterEq: code.OpLessEq,
		syntax.Cons: code.OpCons, syntax.Append: code.OpAppend, syntax.Concat: code.OpConcat,
		syntax.PrintLine: code.OpPrint, syntax.IntToString: code.OpIntToString, syntax.Not: code.OpNot, syntax.Unroll: code.OpHead,
		syntax.Fork: code.OpSpawn, syntax.Give: code.OpGive, syntax.Take: code.OpTake, syntax.NewCh: code.OpNewCh, syntax.Choose: code.OpChoose,
		syntax.Spawn: code.OpSpawn, syntax.Send: code.OpSend, syntax.Receive: code.OpReceive, syntax.Self: code.OpSelf, syntax.Wait: code.OpWait,
		syntax.Fail: code.OpFail, syntax.Assert: code.OpAssert, syntax.NewChOf: code.OpNewChOf, syntax.Close: code.OpClose, syntax.Watch: code.OpWatch,
	}
)

// entryOf reads a table that must have the key.
func entryOf[K comparable, V any](table map[K]V, key K) V {
	entry, ok := table[key]
	if !ok {
		panic(fmt.Sprintf("compile: no entry for %v in a %T", key, table))
	}
	return entry
}

// noCode is the panic for a node that was added to the language, but not here.
func noCode(n syntax.Node) string { return fmt.Sprintf("compile: no code for %T", n) }

func (c *compiler) binary(e *syntax.Binary, to int32) {
	result := c.target(to)
	left := c.operandIn(e.X, result)
	if e.Op == syntax.And || e.Op == syntax.Or {
		undecided := int32(code.TagTrue)
		if e.Op == syntax.Or {
			undecided = code.TagFalse
		}
		decided := c.emit(e, code.OpUnless, left, 0, undecided)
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
		c.emit(e, code.OpAddInt, result, left, n)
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
	c.emit(e, entryOf(opcodes, e.Op), result, left, right)
}

// simple compiles the expressions that have no part in tail position.
func (c *compiler) simple(e syntax.Expr, to int32) {
	switch e := e.(type) {
	case *syntax.Int:
		c.emit(e, code.OpInt, to, int32(e.Value>>32), int32(e.Value))
	case *syntax.String:
		c.emit(e, code.OpString, to, c.stringIndex(e.Value), 0)
	case *syntax.Bool:
		tag := int32(code.TagFalse)
		if e.Value {
			tag = code.TagTrue
		}
		c.emit(e, code.OpAtom, to, tag, 0)
	case *syntax.Var:
		if c.isNewSession(e) {
			c.emit(e, code.OpNewSession, to, 0, 0)
		} else {
			c.globalValue(e, e.Name, to)
		}
	case *syntax.Ctor:
		if v := c.variants[e.Name]; v.payload {
			c.globalValue(e, e.Name, to)
		} else {
			c.emit(e, code.OpAtom, to, v.tag, 0)
		}
	case *syntax.Tuple:
		if len(e.Items) == 0 {
			c.emit(e, code.OpAtom, to, code.TagUnit, 0)
		} else {
			c.fold(e, code.OpPair, c.operands(e.Items), to)
		}
	case *syntax.List:
		items := c.operands(e.Items)
		c.emit(e, code.OpAtom, to, code.TagNil, 0)
		c.fold(e, code.OpCons, append(items, to), to)
	case *syntax.Negate:
		c.emit(e, code.OpNegate, to, c.operandIn(e.X, to), 0)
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
func (c *compiler) fold(at syntax.Node, op code.Opcode, items []int32, to int32) {
	for rest := takeLast(&items); len(items) > 0; rest = to {
		c.emit(at, op, to, takeLast(&items), rest)
	}
}

func (c *compiler) primitive(e *syntax.Prim, to int32) {
	switch {
	case !e.Op.Does(syntax.Computes):
		c.emit(e, code.OpWrap, to, c.operandIn(e.Args[0], to), entryOf(injections, e.Op))
	case e.Op.Does(syntax.Starts):
		c.process(e, entryOf(opcodes, e.Op), to, e.Args[0], false)
	default:
		var first, second int32
		if len(e.Args) > 0 {
			first = c.operandIn(e.Args[0], to)
		}
		if len(e.Args) > 1 {
			second = c.operand(e.Args[1])
		}
		if e.Op == syntax.Take {
			second = holdsByFunction[c.Lock]
		}
		at := c.emit(e, entryOf(opcodes, e.Op), to, first, second)
		switch e.Op {
		case syntax.Take, syntax.Choose, syntax.Wait:
			c.noteOperands(at, e.Args...)
		case syntax.Give:
			c.noteOperands(at, e.Args[1])
		}
	}
}

var holdsByFunction = map[string]int32{
	"update": code.HoldsAlone, "doOnce": code.HoldsAlone, "signal": code.HoldsAlone, "broadcast": code.HoldsAlone,
	"readLock": code.StartsReading, "readUnlock": code.StopsReading,
}

package golang

import (
	"math"
	"math/big"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// conditionFacts is what is known of a condition: how to say the opposite, and what go vet would find twice in it.
type conditionFacts struct {
	op       syntax.Op
	opposite func() value
	subject  text            // of a comparison with a constant
	terms    map[string]bool // of a chain of op
}

func infix(s flowType, x value, op string, prec int, y value) value {
	v := compound(s, fill("§ § §", x.at(prec), op, y.at(prec+1)), x, y)
	v.prec = prec
	if x.constant != nil && y.constant != nil {
		v.constant = &constant{}
	}
	return v
}

func prefix(s flowType, op string, x value) value {
	v := compound(s, fill("§§", op, x.at(precPrimary)), x)
	v.prec = precUnary
	return v
}

func (w *writer) binary(b *block, n *syntax.Binary) value {
	if n.Op == syntax.And || n.Op == syntax.Or {
		return w.shortCircuit(b, n)
	}
	both := w.operands(b, n.X, n.Y)
	s := w.typeOf(n)
	x, y := both[0], both[1]
	switch n.Op {
	case syntax.Eq, syntax.NotEq:
		return w.equality(n.Op, x, y)
	case syntax.Less, syntax.LessEq, syntax.Greater, syntax.GreaterEq:
		return comparison(x, n.Op, y)
	case syntax.Cons:
		return pureCall(s, inferring("cons", w.args(s), x), x, y)
	case syntax.Append:
		return pureCall(s, inferring("concat", w.args(s), x, y), x, y)
	case syntax.Concat:
		if y.prec == precAdd { // joining strings is associative
			y.prec++
		}
		return infix(s, x, "+", precAdd, y)
	case syntax.Add, syntax.Sub, syntax.Mul, syntax.Div, syntax.Rem:
		return w.arithmetic(b, n, x, y)
	}
	panic(unhandled(n))
}

// fold works out an arithmetic operation on constants. It fails if that faults, which Go's compiler would refuse.
func fold(x int64, op syntax.Op, y int64) (int64, bool) {
	if divides(op) && y == 0 {
		return 0, false
	}
	result := exactOperations[op](new(big.Int), big.NewInt(x), big.NewInt(y))
	return result.Int64(), result.IsInt64()
}

var exactOperations = map[syntax.Op]func(z, x, y *big.Int) *big.Int{
	syntax.Add: (*big.Int).Add,
	syntax.Sub: (*big.Int).Sub,
	syntax.Mul: (*big.Int).Mul,
	syntax.Div: (*big.Int).Quo,
	syntax.Rem: (*big.Int).Rem,
}

// checkedOperations are the helpers that panic where Go's operator would wrap round. A remainder never does.
var checkedOperations = map[syntax.Op]helper{
	syntax.Add: "plus",
	syntax.Sub: "minus",
	syntax.Mul: "times",
	syntax.Div: "quotient",
}

func isArithmetic(op syntax.Op) bool { return exactOperations[op] != nil }

func divides(op syntax.Op) bool { return op == syntax.Div || op == syntax.Rem }

func (w *writer) arithmetic(b *block, n *syntax.Binary, x, y value) value {
	op := n.Op
	if w.overflows[n] {
		return effectfulCall(intType, checkedOperations[op], x, y)
	}
	number := int64(0)
	fits := true
	if x.constant != nil && y.constant != nil {
		number, fits = fold(x.constant.number, op, y.constant.number)
	}
	if !fits || divides(op) && y.constant != nil && y.constant.number == 0 {
		y = w.define(b, w.temp("n"), y)
	}
	prec := precMul
	if op == syntax.Add || op == syntax.Sub {
		prec = precAdd
	}
	v := infix(intType, x, op.String(), prec, y)
	if v.constant != nil {
		v.constant.number = number
	} else if divides(op) && y.constant == nil {
		v.effect = unordered
	}
	return v
}

func (w *writer) negative(b *block, n *syntax.Negate) value {
	x := w.operands(b, n.X)[0]
	if w.overflows[n] || x.constant != nil && x.constant.number == math.MinInt64 {
		return effectfulCall(intType, checkedOperations[syntax.Sub], integer(0), x)
	}
	v := prefix(intType, "-", x)
	if x.constant != nil {
		v.constant = &constant{number: -x.constant.number}
	}
	return v
}

var opposites = map[syntax.Op]syntax.Op{
	syntax.Eq: syntax.NotEq, syntax.NotEq: syntax.Eq, syntax.Less: syntax.GreaterEq, syntax.GreaterEq: syntax.Less,
	syntax.Greater: syntax.LessEq, syntax.LessEq: syntax.Greater,
}

func comparison(x value, op syntax.Op, y value) value {
	x.text = x.at(precCompare + 1)
	x.prec = precPrimary
	v := infix(boolType, x, op.String(), precCompare, y)
	v.logic = &conditionFacts{op: op, opposite: func() value { return comparison(x, opposites[op], y) }}
	if y.constant != nil {
		v.logic.subject = x.text
	} else if x.constant != nil {
		v.logic.subject = y.text
	}
	return v
}

func emptyList(s flowType) value {
	return value{text: "nil", typ: s, prec: precPrimary, stable: true, inexact: true}
}

func (w *writer) equality(op syntax.Op, x, y value) value {
	if isNil := x.typ.Kind == types.List && (x.inexact || y.inexact); isNil || w.isComparable(x.typ.Type) {
		if x.inexact && y.inexact {
			x = x.exact()
		}
		return comparison(x, op, y)
	}
	v := pureCall(boolType, inferring("equal", []flowType{x.typ}, x, y), x, y)
	if !x.typ.Ground() { // it may come to functions
		v = v.withEffect()
	}
	if op == syntax.NotEq {
		return not(v)
	}
	return v
}

func not(v value) value {
	if v.logic != nil && v.logic.opposite != nil {
		return v.logic.opposite()
	}
	negated := prefix(boolType, "!", v)
	negated.constant = v.constant
	negated.logic = &conditionFacts{opposite: func() value { return v }}
	return negated
}

func (w *writer) shortCircuit(b *block, n *syntax.Binary) value {
	x := w.operands(b, n.X)[0]
	var y value
	name := w.temp("cond")
	right := w.nested(func(b *block) { y = w.operands(b, n.Y)[0] })
	if right.count == 0 && x.effect != unordered && y.effect != unordered {
		w.release()
		b.include(right)
		return w.logical(x, n.Op, y)
	}
	result := w.define(b, name, x)
	right.add("§ = §", name.name, y.text)
	if n.Op == syntax.Or {
		b.add("if § {\n§}", not(result).text, right)
	} else {
		b.add("if § {\n§}", result.text, right)
	}
	return result
}

// logical joins two conditions. go vet reports a term that comes twice, and "x == 1 && x == 2".
func (w *writer) logical(x value, op syntax.Op, y value) value {
	terms := w.termsOf(x, op)
	repeats := false
	for term := range w.termsOf(y, op) {
		repeats = repeats || terms[term]
		terms[term] = true
	}
	if repeats {
		y = pureCall(boolType, helper("again"), y)
	}
	prec := precAnd
	if op == syntax.Or {
		prec = precOr
	}
	if y.prec == prec {
		y.prec++
	}
	v := infix(boolType, x, op.String(), prec, y)
	v.logic = (&conditionFacts{op: op, terms: terms})
	if v.depth > maxBlocks {
		code.Refuse("a pattern is over the limit of %d tests", maxBlocks)
	}
	return v
}

func (w *writer) termsOf(v value, op syntax.Op) map[string]bool {
	l := v.logic
	switch {
	case l != nil && l.op == op:
		return l.terms
	case v.effect != pure:
		return map[string]bool{}
	case l != nil && l.subject != nil && (op == syntax.And && l.op == syntax.Eq || op == syntax.Or && l.op == syntax.NotEq):
		return map[string]bool{"about " + w.draft(l.subject): true}
	}
	return map[string]bool{w.draft(v.text): true}
}

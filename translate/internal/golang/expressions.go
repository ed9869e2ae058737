package golang

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// value returns e as an expression, after adding to b what Go can say only in statements.
func (w *writer) value(b *block, e syntax.Expr) value {
	w.Tick(1)
	if tree.Is[*syntax.Let](syntax.Bare(e)) || tree.Is[*syntax.Seq](syntax.Bare(e)) {
		e = w.leadingSteps(b, e)
	}
	v := w.unmapped(b, syntax.Bare(e))
	if v.root == nil && !v.inexact || !v.stable {
		v.text = w.from(e, v.text)
	}
	return v
}

// unmapped is [writer.value] without the entry in the source map.
func (w *writer) unmapped(b *block, e syntax.Expr) value {
	s := w.typeOf(e)
	switch n := e.(type) {
	case *syntax.Int, *syntax.String, *syntax.Bool:
		return literal(n)
	case *syntax.Var, *syntax.Ctor, *syntax.Apply:
		defer w.mapLastStatement(b, b.count, n)
		return w.force(b, w.call(b, n))
	case *syntax.Tuple:
		return w.tupleOf(s, w.operands(b, n.Items...))
	case *syntax.List:
		if items := w.operands(b, n.Items...); len(items) > 0 {
			return pureCall(s, inferring("listOf", w.args(s), items...), items...)
		}
		return emptyList(s)
	case *syntax.Access:
		return w.access(b, n)
	case *syntax.Negate:
		return w.negative(b, n)
	case *syntax.Binary:
		return w.binary(b, n)
	case *syntax.Fun:
		return w.closure(b, n, s, n.Params, n.Body, self{})
	case *syntax.Rec:
		return w.recursive(b, n)
	case *syntax.Prim:
		if n.Op != syntax.Choose {
			return w.primitive(b, n)
		}
	case *syntax.If, *syntax.Case, *syntax.Choice:
	default:
		panic(unhandled(e))
	}
	return w.viaVariable(b, e, nil)
}

// branches reports whether e picks among several ways on, which in Go only a statement can.
func branches(e syntax.Expr) bool {
	switch n := e.(type) {
	case *syntax.If, *syntax.Case, *syntax.Choice:
		return true
	case *syntax.Prim:
		return n.Op == syntax.Choose
	}
	return false
}

// viaVariable has each branch of e assign to a variable: that one, or else a new one.
func (w *writer) viaVariable(b *block, e syntax.Expr, name *variable) value {
	s := w.typeOf(e)
	if w.isEmptyStruct(s) {
		w.translateInto(b, e, destination{})
		return unitOf(s)
	}
	if name == nil {
		name = w.temp(w.tempNameFor(s))
	}
	b.add("var § §", name.name, s)
	b.allowUnused(name)
	w.translateInto(b, e, destination{variable: name})
	return named(name, s)
}

// isEmptyStruct reports whether s is struct{} in Go.
func (w *writer) isEmptyStruct(s flowType) bool {
	return s.Kind == types.Unit || s.Kind == types.Var && w.typeParams[s.ID] == nil
}

func unitOf(s flowType) value {
	v := unitValue
	v.typ = s
	return v
}

func (w *writer) primitive(b *block, n *syntax.Prim) value {
	s := w.typeOf(n)
	if n.Op == syntax.Fork {
		w.fork(b, n, n.Args[0])
		return unitValue
	}
	args := w.operands(b, n.Args...)
	switch n.Op {
	case syntax.Inl, syntax.Inr:
		return w.construct(b, w.dataType(s.Type).constructors[n.Op.String()], s, args[0])
	case syntax.Roll:
		inner := pureCall(s, inferring("pointerTo", []flowType{args[0].typ}, args[0]), args[0])
		rolled := compound(s, fill("§{§}", s, inner.text), inner)
		rolled.prec = precComposite
		return rolled
	case syntax.Unroll:
		return prefix(s, "*", args[0].part("Roll", s))
	case syntax.NewCh, syntax.NewChOf:
		return w.newChannel(s, args...)
	case syntax.Take:
		return w.take(args[0])
	case syntax.Give:
		w.give(b, n, args[0], args[1])
		return unitValue
	}
	panic(unhandled(n))
}

// construct returns what c makes of a payload, as a value of type s.
func (w *writer) construct(b *block, c *constructor, s flowType, payload value) value {
	fields := w.spread(b, []value{payload}, []int{len(c.fields)})
	for i, field := range fields {
		if w.isBoxed(c, i) {
			fields[i] = field.exact()
		}
	}
	v := compound(s, fill("§{§}", w.structType(c, s), c.elements(fields)), fields...)
	v.prec = precComposite
	v.inexact = !c.of.record
	v.stable = len(fields) == 0
	return v
}

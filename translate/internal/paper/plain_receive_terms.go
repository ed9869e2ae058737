package paper

import (
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// A yield says what a translated term evaluates to.
type yield bool

const (
	withQueue yield = true  // the pair of its value and the queue
	alone     yield = false // just its value
)

// touches reports whether running e may use the queue: whether it receives, or calls a function
// that might. Other terms keep their direct style.
func (t *plainReceive) touches(e syntax.Node) bool {
	switch e := e.(type) {
	case *syntax.Select:
		return true
	case *syntax.Var, *syntax.Fun, *syntax.Rec, syntax.Pattern, syntax.Type:
		return false
	case *syntax.Prim:
		if e.Op == syntax.Receive || e.Op.Does(syntax.Starts) {
			return e.Op == syntax.Receive
		}
	case *syntax.Apply:
		if !t.IsPrimitiveFunction(e.Fn) {
			return true
		}
	case *syntax.Arm:
		return t.touches(e.Body) || t.losesGuard(e)
	}
	touches, known := t.touching[e]
	if !known {
		syntax.Children(e, func(child syntax.Node) { touches = touches || t.touches(child) })
		t.touching[e] = touches
	}
	return touches
}

// mb refers to the queue, and gives it its name.
func (t *plainReceive) mb() syntax.Expr {
	if t.queue == nil {
		return List()
	}
	mb := t.Fresh("mb")
	*t.queue = Bind(mb)
	return Variable(mb)
}

// term is ⟦M⟧mb.
func (t *plainReceive) term(m syntax.Expr, want yield) syntax.Expr {
	outer := t.queue
	defer func() { t.queue = outer }()
	var b Block
	for {
		switch n := syntax.Unparen(m).(type) {
		case *syntax.Let: // ⟦let x = M in N⟧mb = let (x, mb) = ⟦M⟧mb in ⟦N⟧mb
			value, got := t.step(&b, n.Value, withQueue)
			binding := t.bind(&b, Translated(t.node, n.Pattern), value, got)
			binding.Span = n.Span
			binding.Sign = n.Sign
			m = n.Body
		case *syntax.Seq:
			if first, got := t.step(&b, n.First, withQueue); got == withQueue {
				From(n, t.bind(&b, Wildcard(), first, got))
			} else {
				b.Add(From(n, Seq(first, nil)))
			}
			m = n.Rest
		default:
			return b.End(t.last(&b, n, want))
		}
	}
}

// last translates the term that ends a block. A call stays a tail call if the queue is wanted.
func (t *plainReceive) last(b *Block, m syntax.Expr, want yield) syntax.Expr {
	result, got := t.step(b, m, want)
	switch got {
	case want:
		return result
	case alone: // ⟦return V⟧mb = (⟦V⟧, mb)
		return From(m, Tuple(result, t.mb()))
	}
	return t.name(b, m, result, got)
}

// bind adds "let pattern = value in", which also rebinds the queue if value comes with one.
func (t *plainReceive) bind(b *Block, pattern syntax.Pattern, value syntax.Expr, got yield) *syntax.Let {
	if got == withQueue {
		both := BindTuple(pattern, Wildcard())
		both.Span = syntax.Span{Start: pattern.Pos().Start, End: pattern.Pos().Start} // the checker finds duplicates by place
		pattern = both
		if t.queue != nil {
			t.queue = &both.Items[1]
		}
	}
	binding := Let(pattern, value, nil)
	b.Add(binding)
	return binding
}

// name binds value, the translation of m, to a new variable.
func (t *plainReceive) name(b *Block, m, value syntax.Expr, got yield) syntax.Expr {
	x := t.Temp()
	From(m, t.bind(b, Bind(x), value, got))
	return From(m, Variable(x))
}

// step translates m, after running in b whatever must come first.
// Terms that branch yield what is preferred; others yield what comes naturally.
func (t *plainReceive) step(b *Block, m syntax.Expr, prefer yield) (syntax.Expr, yield) {
	if !t.touches(m) {
		return t.Expr(m), alone
	}
	switch n := syntax.Unparen(m).(type) {
	case *syntax.Let, *syntax.Seq:
		return t.term(n, prefer), prefer
	case *syntax.Select:
		if n.After != nil {
			return t.timeout(b, n, prefer)
		}
		return t.selective(b, n, prefer)
	case *syntax.If:
		return t.conditional(b, n, prefer)
	case *syntax.Case:
		return t.match(b, n, prefer)
	case *syntax.Binary:
		if (n.Op == syntax.And || n.Op == syntax.Or) && t.touches(n.Y) {
			return t.conditional(b, AsConditional(n), prefer)
		}
	case *syntax.Annotated:
		x, got := t.step(b, n.X, prefer)
		if got == withQueue {
			return &syntax.Annotated{Span: n.Span, X: x, Type: t.pairType(n.Type, nil)}, got
		}
		return &syntax.Annotated{Span: n.Span, X: x, Type: t.Type(n.Type)}, got
	case *syntax.Apply: // ⟦V W⟧mb = ⟦V⟧ ⟦W⟧ mb
		if t.IsPrimitiveFunction(n.Fn) {
			return &syntax.Apply{Span: n.Span, Fn: Clone(n.Fn), Arg: t.operand(b, n.Arg), Style: n.Style}, alone
		}
		return &syntax.Apply{Span: n.Span, Fn: t.operands(b, n), Arg: t.mb(), Style: n.Style}, withQueue
	case *syntax.Prim:
		switch n.Op {
		case syntax.Return:
			return t.step(b, n.Args[0], prefer)
		case syntax.Receive:
			return From(n, t.Helpers.Call("next", t.mb())), withQueue
		}
	case *syntax.Tuple, *syntax.List, *syntax.Negate, *syntax.Record, *syntax.Access: // each part is an operand
	default:
		panic(Unhandled(n))
	}
	return t.posted(t.operands(b, syntax.Unparen(m))), alone
}

// conditional translates an "if". Its branches yield the queue only if one of them touches it.
func (t *plainReceive) conditional(b *Block, n *syntax.If, prefer yield) (syntax.Expr, yield) {
	got := alone
	if t.touches(n.Then) || t.touches(n.Else) {
		got = prefer
	}
	return &syntax.If{Span: n.Span, Cond: t.operand(b, n.Cond), Then: t.term(n.Then, got), Else: t.term(n.Else, got), When: n.When}, got
}

// operand returns an expression for m's value that does not touch the queue.
func (t *plainReceive) operand(b *Block, m syntax.Expr) syntax.Expr {
	value, got := t.step(b, m, withQueue)
	if got == withQueue {
		return t.name(b, m, value, got)
	}
	return value
}

// operands translates those of n. Moving one into b must not let it overtake
// an earlier one that prints, sends or faults, so those go there first.
func (t *plainReceive) operands(b *Block, n syntax.Expr) syntax.Expr {
	moving := 0
	syntax.Children(n, func(child syntax.Node) {
		if t.touches(child) {
			moving++
		}
	})
	return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
		if t.touches(child) {
			moving--
		}
		m, isOperand := child.(syntax.Expr)
		if !isOperand { // the name of a constructor or a field
			return Clone(child)
		}
		value := t.operand(b, m)
		if moving > 0 && !t.values.IsValue(value) {
			return t.name(b, m, value, alone)
		}
		return value
	})
}

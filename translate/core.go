package translate

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// core elaborates into the fine-grain call-by-value form of §3 and §4:
// every operand is a value, and a value becomes a computation only by "return".
type core struct {
	*pass
	values  *values
	guarded bool // the declaration at hand has a guard
}

func toCore(r *program) (*program, error) {
	t := &core{pass: newPass(r, library{}), values: newValues(r)}
	return t.run(r.File.Calculus, t.node)
}

func hasGuard(n syntax.Node) bool {
	clause, ok := n.(*syntax.Arm)
	return ok && clause.Guard != nil
}

// node finds the computations in a declaration. A constant or a buffer's content
// has no room for a "let", so it keeps its operators; only its functions change.
func (t *core) node(n syntax.Node) syntax.Node {
	if _, starts := n.(syntax.Decl); starts {
		t.guarded = contains(n, hasGuard)
	}
	var body syntax.Expr
	switch n := n.(type) {
	case *syntax.Def:
		if len(n.Params) > 0 || t.isMain() {
			body = n.Body
		}
	case *syntax.Fun:
		body = n.Body
	case *syntax.Rec:
		body = n.Body
	case *syntax.Thread:
		body = n.Body
	case *syntax.Actor:
		body = n.Body
	}
	return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
		if child == syntax.Node(body) {
			return t.computation(body)
		}
		return t.node(child)
	})
}

// computation elaborates m, with the "let"s that it needs.
func (t *core) computation(m syntax.Expr) syntax.Expr {
	var b block
	for {
		switch n := syntax.Unparen(m).(type) {
		case *syntax.Let:
			b.add(t.binding(&b, n))
			m = n.Body
		case *syntax.Seq:
			b.add(from(n, seq(t.step(&b, n.First), nil)))
			m = n.Rest
		default:
			return b.end(t.step(&b, n))
		}
	}
}

// binding is "let x <= M in", or the paper's "let (x, y) = V in" for taking a pair apart.
func (t *core) binding(b *block, n *syntax.Let) *syntax.Let {
	if is[*syntax.PatTuple](syntax.Unparen(n.Pattern)) && isConstruction(n.Value) && !isPrim(syntax.Return)(syntax.Unparen(n.Value)) {
		return from(n, let(clone(n.Pattern), t.value(b, n.Value), nil))
	}
	binding := from(n, let(clone(n.Pattern), nil, nil))
	if t.guarded && t.facts().TypeOf(n.Value).Kind == types.Func {
		// A guard is judged by the values of the functions that it names. An operand that was
		// named outside one would be a free variable of it, which may not hold a function.
		binding.Value = t.computation(n.Value)
	} else {
		binding.Value = t.step(b, n.Value)
	}
	if binding.Sign = "<="; n.Sign == "⇐" {
		binding.Sign = n.Sign
	}
	return binding
}

// step returns m as one computation, after naming its operands in b.
func (t *core) step(b *block, m syntax.Expr) syntax.Expr {
	m = syntax.Unparen(m)
	if isConstruction(m) {
		return from(m, prim(syntax.Return, t.construction(b, m)))
	}
	switch n := m.(type) {
	case *syntax.Let, *syntax.Seq:
		return t.computation(n)
	case *syntax.Annotated:
		return &syntax.Annotated{Span: n.Span, X: t.step(b, n.X), Type: clone(n.Type)}
	case *syntax.If:
		return &syntax.If{Span: n.Span, Cond: t.value(b, n.Cond), Then: t.computation(n.Then), Else: t.computation(n.Else)}
	case *syntax.Binary:
		if n.Op == syntax.And || n.Op == syntax.Or {
			return t.step(b, asConditional(n))
		}
	case *syntax.Prim:
		if n.Op == syntax.Return {
			return t.step(b, n.Args[0])
		} else if n.Op.Does(syntax.Starts) {
			return from(n, prim(n.Op, t.computation(n.Args[0])))
		}
	case *syntax.Apply, *syntax.Negate, *syntax.Case, *syntax.Select, *syntax.Choice, *syntax.Hole: // each part is an operand or an arm
	default:
		panic(unhandled(n))
	}
	return t.operands(b, m)
}

// operands replaces each operand of n by a value, from left to right.
func (t *core) operands(b *block, n syntax.Expr) syntax.Expr {
	return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
		switch child := child.(type) {
		case syntax.Expr:
			return t.value(b, child)
		case *syntax.Arm:
			return t.arm(child)
		case *syntax.Offer:
			return t.offer(b, child)
		}
		return clone(child)
	})
}

func (t *core) arm(n *syntax.Arm) *syntax.Arm {
	return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
		if m, ok := child.(syntax.Expr); ok {
			return t.computation(m)
		}
		return clone(child)
	})
}

// offer names its operands in b, since all of them are evaluated before any arm is chosen.
func (t *core) offer(b *block, n *syntax.Offer) *syntax.Offer {
	return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
		if child == syntax.Node(n.Body) {
			return t.computation(n.Body)
		} else if operand, ok := child.(syntax.Expr); ok {
			return t.value(b, operand)
		}
		return clone(child)
	})
}

// value returns a value for m, which it names in b unless m is one already.
func (t *core) value(b *block, m syntax.Expr) syntax.Expr {
	m = syntax.Unparen(m)
	if isConstruction(m) && !t.values.mayFault(m) {
		return t.construction(b, m)
	}
	step := t.step(b, m)
	x := t.temp()
	b.add(from(m, &syntax.Let{Pattern: bind(x), Sign: "<=", Value: step}))
	return from(m, variable(x))
}

// construction elaborates the parts of a form that builds a value.
func (t *core) construction(b *block, v syntax.Expr) syntax.Expr {
	switch v = syntax.Unparen(v); {
	case isFunction(v):
		return t.expr(v)
	case isPrim(syntax.Return)(v):
		return t.construction(b, v.(*syntax.Prim).Args[0])
	}
	return t.operands(b, v)
}

package paper

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// core elaborates into the fine-grain call-by-value form of §3 and §4:
// every operand is a value, and a value becomes a computation only by "return".
type core struct {
	*pass.Pass
	values  *pass.Values
	guarded bool // the declaration at hand has a guard
}

// Core elaborates a program of either calculus into its fine-grain form.
func Core(program *pass.Program) (*pass.Program, error) {
	t := &core{Pass: pass.New(program, nil), values: pass.NewValues(program)}
	return t.Run(program.File.Calculus, t.node)
}

// node finds the computations in a declaration. A constant or a buffer's content
// has no room for a "let", so it keeps its operators; only its functions change.
func (t *core) node(n syntax.Node) syntax.Node {
	if _, starts := n.(syntax.Decl); starts {
		t.guarded = Contains(n, HasGuard)
	}
	var body syntax.Expr
	switch n := n.(type) {
	case *syntax.Def:
		if len(n.Params) > 0 || t.IsMain() {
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
	var b Block
	for {
		switch n := syntax.Unparen(m).(type) {
		case *syntax.Let:
			b.Add(t.binding(&b, n))
			m = n.Body
		case *syntax.Seq:
			b.Add(From(n, Seq(t.step(&b, n.First), nil)))
			m = n.Rest
		default:
			return b.End(t.step(&b, n))
		}
	}
}

// binding is "let x <= M in", or the paper's "let (x, y) = V in" for taking a pair apart.
func (t *core) binding(b *Block, n *syntax.Let) *syntax.Let {
	isValue := pass.IsConstruction(n.Value) && !IsPrim(syntax.Return)(syntax.Unparen(n.Value))
	if isValue && Is[*syntax.PatTuple](syntax.Unparen(n.Pattern)) {
		return From(n, Let(Clone(n.Pattern), t.value(b, n.Value), nil))
	}
	binding := From(n, Let(Clone(n.Pattern), nil, nil))
	if t.guarded && t.Facts().TypeOf(n.Value).Kind == types.Func {
		// A guard is judged by the values of the functions that it names. An operand that was
		// named outside one would be a free variable of it, which may not hold a function.
		binding.Value = t.computation(n.Value)
	} else {
		binding.Value = t.step(b, n.Value)
	}
	binding.Sign = "<="
	if n.Sign == "⇐" {
		binding.Sign = n.Sign
	}
	return binding
}

// step returns m as one computation, after naming its operands in b.
func (t *core) step(b *Block, m syntax.Expr) syntax.Expr {
	m = syntax.Unparen(m)
	if pass.IsConstruction(m) {
		return From(m, Prim(syntax.Return, t.construction(b, m)))
	}
	switch n := m.(type) {
	case *syntax.Let, *syntax.Seq:
		return t.computation(n)
	case *syntax.Annotated:
		return &syntax.Annotated{Span: n.Span, X: t.step(b, n.X), Type: Clone(n.Type)}
	case *syntax.If:
		return &syntax.If{Span: n.Span, Cond: t.value(b, n.Cond), Then: t.computation(n.Then), Else: t.computation(n.Else)}
	case *syntax.Binary:
		if n.Op == syntax.And || n.Op == syntax.Or {
			return t.step(b, AsConditional(n))
		}
	case *syntax.Prim:
		if n.Op == syntax.Return {
			return t.step(b, n.Args[0])
		} else if n.Op.Does(syntax.Starts) {
			return From(n, Prim(n.Op, t.computation(n.Args[0])))
		}
	case *syntax.Apply, *syntax.Negate, *syntax.Case, *syntax.Select, *syntax.Choice, *syntax.Hole: // each part is an operand or an arm
	default:
		panic(Unhandled(n))
	}
	return t.operands(b, m)
}

// operands replaces each operand of n by a value, from left to right.
func (t *core) operands(b *Block, n syntax.Expr) syntax.Expr {
	return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
		switch child := child.(type) {
		case syntax.Expr:
			return t.value(b, child)
		case *syntax.Arm:
			return t.arm(child)
		case *syntax.Offer:
			return t.offer(b, child)
		}
		return Clone(child)
	})
}

func (t *core) arm(n *syntax.Arm) *syntax.Arm {
	return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
		if m, ok := child.(syntax.Expr); ok {
			return t.computation(m)
		}
		return Clone(child)
	})
}

// offer names its operands in b, since all of them are evaluated before any arm is chosen.
func (t *core) offer(b *Block, n *syntax.Offer) *syntax.Offer {
	return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
		if child == syntax.Node(n.Body) {
			return t.computation(n.Body)
		} else if operand, ok := child.(syntax.Expr); ok {
			return t.value(b, operand)
		}
		return Clone(child)
	})
}

// value returns a value for m, which it names in b unless m is one already.
func (t *core) value(b *Block, m syntax.Expr) syntax.Expr {
	m = syntax.Unparen(m)
	if pass.IsConstruction(m) && !t.values.MayFault(m) {
		return t.construction(b, m)
	}
	step := t.step(b, m)
	x := t.Temp()
	b.Add(From(m, &syntax.Let{Pattern: Bind(x), Sign: "<=", Value: step}))
	return From(m, Variable(x))
}

// construction elaborates the parts of a form that builds a value.
func (t *core) construction(b *Block, v syntax.Expr) syntax.Expr {
	v = syntax.Unparen(v)
	switch {
	case IsFunction(v):
		return t.Expr(v)
	case IsPrim(syntax.Return)(v):
		return t.construction(b, v.(*syntax.Prim).Args[0])
	}
	return t.operands(b, v)
}

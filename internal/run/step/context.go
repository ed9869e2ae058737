package step

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// An evalContext is the paper's E, as the terms around the hole from the innermost outwards.
//
// The paper has only E ::= [ ] | let x ⇐ E in M, since its operands are values. Ours may be
// computations, so a hole may also be at the first of a term's operands that is not a value.
type evalContext []frame

type frame struct{ term, hole syntax.Expr }

// operands returns the parts of a term that run before it does, in order.
func operands(m syntax.Expr) []syntax.Expr {
	switch m := m.(type) {
	case *syntax.Let:
		return []syntax.Expr{m.Value}
	case *syntax.Seq:
		return []syntax.Expr{m.First}
	case *syntax.If:
		return []syntax.Expr{m.Cond}
	case *syntax.Case:
		return []syntax.Expr{m.Subject}
	case *syntax.Apply:
		return []syntax.Expr{m.Fn, m.Arg}
	case *syntax.Tuple:
		return m.Items
	case *syntax.List:
		return m.Items
	case *syntax.Annotated:
		return []syntax.Expr{m.X}
	case *syntax.Negate:
		return []syntax.Expr{m.X}
	case *syntax.Binary:
		if m.Op == syntax.And || m.Op == syntax.Or {
			return []syntax.Expr{m.X}
		}
		return []syntax.Expr{m.X, m.Y}
	case *syntax.Prim:
		if !m.Op.Does(syntax.Starts) {
			return m.Args
		}
	case *syntax.Select:
		if m.After != nil {
			return m.After.Args
		}
	case *syntax.Choice:
		var all []syntax.Expr
		for _, arm := range m.Offers {
			all = append(all, arm.Args...)
		}
		return all
	case *syntax.Int, *syntax.String, *syntax.Bool, *syntax.Var, *syntax.Ctor, *syntax.Fun, *syntax.Rec:
	default:
		panic(noRule(m))
	}
	return nil
}

// isNormal reports whether m is a normal form once its operands are. That asks more than being
// free of effects: "return V", "V :: W" and the name of a constant each still take a step.
func (p *program) isNormal(m syntax.Expr) bool {
	switch m := m.(type) {
	case *syntax.Int, *syntax.String, *syntax.Bool, *syntax.Ctor, *syntax.Fun, *syntax.Rec,
		*syntax.Tuple, *syntax.List, *syntax.Annotated:
		return true
	case *syntax.Var:
		def, _ := p.def(m.Name)
		if def == nil {
			return !p.isNewSession(m)
		}
		return len(def.Params) > 0
	case *syntax.Apply:
		_, constructs := m.Fn.(*syntax.Ctor)
		return constructs
	case *syntax.Prim:
		return m.Op != syntax.Return && m.Op.Primitive().Notation == syntax.Keyword && !m.Op.Does(syntax.Computes)
	}
	return false
}

// decompose writes m as E[redex]. The redex is nil if m is a value.
func (p *program) decompose(m syntax.Expr) (e evalContext, redex syntax.Expr) {
	for _, operand := range operands(m) {
		if e, redex := p.decompose(operand); redex != nil {
			if len(e) == 0 && isReturn(redex) && sequences(m) {
				break // let x ⇐ return V in M is one redex
			}
			return append(e, frame{m, operand}), redex
		}
	}
	if fun := p.recovering(m); fun != nil {
		if e, redex := p.decompose(fun.Body); redex != nil {
			return append(e, frame{fun, fun.Body}, frame{m, fun}), redex
		}
	}
	if p.isNormal(m) {
		return nil, nil
	}
	return nil, m
}

// plug returns E[m].
func (e evalContext) plug(m syntax.Expr) syntax.Expr {
	for _, f := range e {
		filling := m
		filled := false
		var fill func(syntax.Node) syntax.Node
		fill = func(child syntax.Node) syntax.Node {
			if arm, ok := child.(*syntax.Offer); ok && slices.Contains(arm.Args, f.hole) {
				return syntax.Rewrite(arm, fill)
			}
			if filled || child != f.hole {
				return child
			}
			filled = true // a later operand may be the same node
			return filling
		}
		m = rebuild(f.term, fill)
	}
	return m
}

// plugReturn returns E[return v]. The "return" is written only where the source is in the paper's
// fine-grain style, under a "let x ⇐".
func (e evalContext) plugReturn(v syntax.Expr) syntax.Expr {
	if len(e) > 0 {
		if let, ok := e[0].term.(*syntax.Let); ok && syntax.ASCII(let.Sign) == "<=" {
			v = primitive(syntax.Return, v)
		}
	}
	return e.plug(v)
}

func sequences(m syntax.Expr) bool {
	switch m.(type) {
	case *syntax.Let, *syntax.Seq:
		return true
	}
	return false
}

func isReturn(m syntax.Expr) bool {
	prim, ok := m.(*syntax.Prim)
	return ok && prim.Op == syntax.Return
}

func withoutReturn(m syntax.Expr) syntax.Expr {
	if isReturn(m) {
		return m.(*syntax.Prim).Args[0]
	}
	return m
}

func primitive(op syntax.Op, args ...syntax.Expr) syntax.Expr {
	return &syntax.Prim{Op: op, Args: args}
}

// annotate gives m a type, unless it has one.
func annotate(m syntax.Expr, t syntax.Type) syntax.Expr {
	if _, ok := m.(*syntax.Annotated); ok {
		return m
	}
	return &syntax.Annotated{X: m, Type: t}
}

// rebuild replaces the children of a term, and lets no annotation stand on another.
func rebuild(m syntax.Expr, replace func(syntax.Node) syntax.Node) syntax.Expr {
	if annotated, ok := m.(*syntax.Annotated); ok {
		return annotate(replace(annotated.X).(syntax.Expr), annotated.Type)
	}
	return syntax.Rewrite(m, replace)
}

// noRule is the panic for a node or an Op that was added to the language, but not here.
func noRule(form any) string {
	if op, ok := form.(syntax.Op); ok {
		return "step: no rule for " + op.String()
	}
	return fmt.Sprintf("step: no rule for %T", form)
}

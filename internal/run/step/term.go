package step

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// reduce is reduction on terms, M ⟶M M′, for a redex that does not communicate.
func (p *program) reduce(redex syntax.Expr) (syntax.Expr, error) {
	switch m := redex.(type) {
	case *syntax.Apply:
		if op, ok := p.builtin(m.Fn); ok {
			return applyBuiltin(op, m)
		}
		return p.apply(m.Fn, m.Arg), nil
	case *syntax.Let: // let x ⇐ return V in M ⟶ M{V/x}
		return bind(m.Pattern, withoutReturn(m.Value)).apply(m.Body), nil
	case *syntax.Seq:
		return m.Rest, nil
	case *syntax.If:
		if isTrue(m.Cond) {
			return m.Then, nil
		}
		return m.Else, nil
	case *syntax.Case: // case inl V {inl x ↦ M; inr y ↦ N} ⟶ M{V/x}
		for i, arm := range m.Arms {
			sub := substitution{}
			if sub.match(arm.Pattern, m.Subject) {
				if arm.Guard != nil {
					return guarded(m, i, sub), nil
				}
				return sub.apply(arm.Body), nil
			}
		}
	case *syntax.Var: // a constant
		return p.unfold(m), nil
	case *syntax.Negate:
		return arithmetic(m.Span, syntax.Sub, 0, m.X.(*syntax.Int).Value)
	case *syntax.Binary:
		return p.operate(m)
	case *syntax.Prim:
		switch m.Op {
		case syntax.Unroll: // unroll (roll V) ⟶ return V
			return m.Args[0].(*syntax.Annotated).X.(*syntax.Prim).Args[0], nil
		case syntax.Return: // as an operand, it is V
			return m.Args[0], nil
		}
		panic(noRule(m.Op))
	default:
		panic(noRule(m))
	}
	return nil, fmt.Errorf("no arm fits in `%s`", syntax.PrintNode(redex, oneLine))
}

// apply is β-reduction. The name of a def stands for its function.
func (p *program) apply(fn, v syntax.Expr) syntax.Expr {
	switch fn := fn.(type) {
	case *syntax.Fun: // (λx.M) V ⟶ M{V/x}
		body := fn.Body
		if len(fn.Params) > 1 {
			body = &syntax.Fun{Keyword: fn.Keyword, Arrow: fn.Arrow, Params: fn.Params[1:], Body: body}
		}
		return bind(fn.Params[0], v).apply(body)
	case *syntax.Rec: // (rec f(x).M) V ⟶ M{(rec f(x).M)/f, V/x}
		sub := substitution{fn.Name.Name: fn}
		sub.match(fn.Param, v)
		return sub.apply(fn.Body)
	}
	return p.apply(p.unfold(fn.(*syntax.Var)), v)
}

func isTrue(v syntax.Expr) bool { return v.(*syntax.Bool).Value }

// evaluate is M ⟶M* return V, for a pure term such as a guard.
func (p *program) evaluate(m syntax.Expr) (syntax.Expr, error) {
	for work := maxGuardWork; work > 0; {
		e, redex := p.decompose(m)
		if redex == nil {
			return m, nil
		}
		reduced, err := p.reduce(redex)
		if err != nil {
			return nil, err
		}
		m = e.plug(reduced)
		work -= workPerStep + size(m, work)
	}
	return nil, fmt.Errorf("%w: a guard or constant takes too long to compute", ErrLimit)
}

// guarded is the reduction of a case whose i-th arm is the first to match, and has a guard:
// case V {… P when G ↦ M …} ⟶ if G{W/x} then M{W/x} else case V {… …}.
// A guarded arm covers nothing, so the case is whole without it.
func guarded(m *syntax.Case, i int, sub substitution) syntax.Expr {
	rest := &syntax.Case{Subject: m.Subject, Arms: slices.Concat(m.Arms[:i], m.Arms[i+1:])}
	return &syntax.If{Cond: sub.apply(m.Arms[i].Guard), Then: sub.apply(m.Arms[i].Body), Else: rest}
}

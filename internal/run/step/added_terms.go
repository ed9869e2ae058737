package step

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// This file has the reductions on terms that the paper lacks.

// The constructors of the built-in Ending. A term holds these very nodes, so that they can be told
// from a file's own of the same names.
var returnedCtor, failedCtor = &syntax.Ctor{Name: "Returned"}, &syntax.Ctor{Name: "Failed"}

func returned(v syntax.Expr) syntax.Expr { return &syntax.Apply{Fn: returnedCtor, Arg: v} }

func failed(why *fault) syntax.Expr {
	reason := why.reason
	if why.overflows {
		reason = "overflow"
	}
	return &syntax.Apply{Fn: failedCtor, Arg: &syntax.String{Value: reason}}
}

// recovering returns the λ().M of recover(λ().M), or nil for another term.
// It adds to the evaluation contexts: E ::= … | recover(λ().E).
func (p *program) recovering(m syntax.Expr) *syntax.Fun {
	call, ok := m.(*syntax.Apply)
	if !ok || !p.isBuiltin(call.Fn, syntax.Recover) {
		return nil
	}
	if fun, ok := call.Arg.(*syntax.Fun); ok && len(fun.Params) == 1 {
		if _, isUnit := fun.Params[0].(*syntax.PatTuple); isUnit {
			return fun
		}
	}
	return nil
}

// innermostRecover writes e as E[recover(λ().E′)], where E′ has no recover. The call is nil if e has none.
func (p *program) innermostRecover(e evalContext) (outside evalContext, call syntax.Expr) {
	i := slices.IndexFunc(e, func(f frame) bool { return p.recovering(f.term) != nil })
	if i < 0 {
		return nil, nil
	}
	return e[i+1:], e[i].term
}

func thunk(body syntax.Expr) syntax.Expr {
	return &syntax.Fun{Params: []syntax.Pattern{&syntax.PatTuple{}}, Body: body}
}

// applyAdded applies one of the built-in functions that came with faults.
func applyAdded(op syntax.Op, call *syntax.Apply) (syntax.Expr, error) {
	switch op {
	case syntax.Fail: // fail(r) faults with r
		return nil, &fault{Span: call.Fn.Pos(), reason: call.Arg.(*syntax.String).Value}
	case syntax.Assert: // assert(true) ⟶ (), and assert(false) faults
		if !isTrue(call.Arg) {
			return nil, &fault{Span: call.Fn.Pos(), reason: schedule.AssertionFailed}
		}
		return &syntax.Tuple{}, nil
	case syntax.Recover: // recover(V) ⟶ recover(λ().V()) if V is not λ().M
		return &syntax.Apply{Fn: call.Fn, Arg: thunk(&syntax.Apply{Fn: call.Arg, Arg: &syntax.Tuple{}})}, nil
	}
	panic(noRule(op))
}

// guarded is the reduction of a case whose i-th arm is the first to match, and has a guard:
// case V {… P when G ↦ M …} ⟶ if G{W/x} then M{W/x} else case V {… …}.
// A guarded arm covers nothing, so the case is whole without it.
func guarded(m *syntax.Case, i int, sub substitution) syntax.Expr {
	rest := &syntax.Case{Subject: m.Subject, Arms: slices.Concat(m.Arms[:i], m.Arms[i+1:])}
	return &syntax.If{Cond: sub.apply(m.Arms[i].Guard), Then: sub.apply(m.Arms[i].Body), Else: rest}
}

// matchAny is matching for P | Q: the first alternative that fits binds the names.
// All bind the same ones, so it overwrites whatever an earlier one has left.
func (sub substitution) matchAny(pattern *syntax.PatOr, v syntax.Expr) bool {
	return slices.ContainsFunc(pattern.Items, func(item syntax.Pattern) bool { return sub.match(item, v) })
}

// compare is V == W and V != W. It goes from left to right and depth first, stops at the first
// difference, and faults if it comes to two functions.
func (p *program) compare(at syntax.Span, op syntax.Op, v, w syntax.Expr) (syntax.Expr, error) {
	for pending := [][2]syntax.Expr{{v, w}}; len(pending) > 0; {
		pair := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		var differ bool
		switch pair[0].(type) {
		case nil: // the part that a shape lacks
		case *syntax.Int, *syntax.String, *syntax.Bool:
			differ = literal(pair[0]) != literal(pair[1])
		default:
			x, y := p.shapeOf(pair[0]), p.shapeOf(pair[1])
			if x.Text == schedule.Function {
				return nil, &fault{Span: at, reason: schedule.ComparedFunctions}
			}
			if x.Text == schedule.Reference {
				x.Text, y.Text = pair[0].(*syntax.Var).Name, pair[1].(*syntax.Var).Name
			}
			differ = x.Form != y.Form || x.Text != y.Text
			pending = append(pending, [2]syntax.Expr{x.Rest, y.Rest}, [2]syntax.Expr{x.First, y.First})
		}
		if differ {
			return &syntax.Bool{Value: op == syntax.NotEq}, nil
		}
	}
	return &syntax.Bool{Value: op == syntax.Eq}, nil
}

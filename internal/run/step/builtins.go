package step

import (
	"strconv"

	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// This file has the rules for the built-in functions. The paper has none of them.

// builtinRules returns the steps of a call, unless it is a step on terms or no built-in function is called.
func (f focus) builtinRules(m *syntax.Apply) ([]Step, bool) {
	op, ok := f.program.builtin(m.Fn)
	if !ok {
		return nil, false
	}
	switch op {
	case syntax.PrintLine: // Print: E[print(s)] ⟶ E[return ()], and s is printed
		step := f.proceeds(Print)
		step.Next.printed = &history[string]{f.printed, m.Arg.(*syntax.String).Value}
		return []Step{step}, true
	case syntax.Sleep: // Sleep: E[sleep(n)] ⟶ E[return ()]
		return []Step{f.proceeds(Sleep)}, true
	case syntax.Recover: // Recover: E[recover(λ().V)] ⟶ E[return Returned(V)]
		if fun := f.program.recovering(m); fun != nil {
			return []Step{f.returns(Recover, returned(fun.Body))}, true
		}
	case syntax.Close:
		return []Step{f.close(m)}, true
	case syntax.Watch:
		return f.watch(m.Arg), true
	}
	return nil, false
}

// applyBuiltin is reduction on terms for a call of a built-in function.
func applyBuiltin(op syntax.Op, call *syntax.Apply) (syntax.Expr, error) {
	switch op {
	case syntax.Not:
		return &syntax.Bool{Value: !isTrue(call.Arg)}, nil
	case syntax.IntToString:
		return &syntax.String{Value: strconv.FormatInt(call.Arg.(*syntax.Int).Value, 10)}, nil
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

// builtin returns the built-in that fn names, unless the file hides it. A redex is under no binder, so the name is global.
func (p *program) builtin(fn syntax.Expr) (syntax.Op, bool) {
	name, ok := fn.(*syntax.Var)
	if !ok {
		return 0, false
	}
	symbol, ok := p.Value(name.Name)
	if !ok {
		return 0, false
	}
	return resolved.BuiltinOf(symbol)
}

func (p *program) isBuiltin(fn syntax.Expr, op syntax.Op) bool {
	named, ok := p.builtin(fn)
	return ok && named == op
}

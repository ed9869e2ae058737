package translate

import (
	"reflect"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// Builders for the right-hand sides of the figures. What they build has no span of its own,
// so in the source map it belongs to the nearest node around it that has one.

func variable(name string) syntax.Expr { return &syntax.Var{Name: name} }

func constructor(name string) syntax.Expr { return &syntax.Ctor{Name: name} }

func tuple(items ...syntax.Expr) *syntax.Tuple { return &syntax.Tuple{Items: items} }

func unit() syntax.Expr { return tuple() }

func list(items ...syntax.Expr) syntax.Expr { return &syntax.List{Items: items} }

func call(fn, arg syntax.Expr) *syntax.Apply { return &syntax.Apply{Fn: fn, Arg: arg} }

func prim(op syntax.Op, args ...syntax.Expr) *syntax.Prim { return &syntax.Prim{Op: op, Args: args} }

func let(pattern syntax.Pattern, value, body syntax.Expr) *syntax.Let {
	return &syntax.Let{Pattern: pattern, Value: value, Body: body}
}

func seq(first, rest syntax.Expr) *syntax.Seq { return &syntax.Seq{First: first, Rest: rest} }

func fun(param syntax.Pattern, body syntax.Expr) *syntax.Fun {
	return &syntax.Fun{Params: []syntax.Pattern{param}, Body: body}
}

func caseOf(subject syntax.Expr, arms ...*syntax.Arm) *syntax.Case {
	return &syntax.Case{Subject: subject, Arms: arms}
}

func arm(pattern syntax.Pattern, body syntax.Expr) *syntax.Arm {
	return &syntax.Arm{Pattern: pattern, Body: body}
}

func bind(name string) syntax.Pattern { return &syntax.PatVar{Name: name} }

func wildcard() syntax.Pattern { return &syntax.PatWild{} }

func bindTuple(items ...syntax.Pattern) *syntax.PatTuple { return &syntax.PatTuple{Items: items} }

func bindInjection(side syntax.Op, arg syntax.Pattern) syntax.Pattern {
	return &syntax.PatInject{Op: side, Arg: arg}
}

// typed annotates pattern, unless t is nil.
func typed(pattern syntax.Pattern, t syntax.Type) syntax.Pattern {
	if t == nil {
		return pattern
	}
	return &syntax.PatTyped{X: pattern, Type: t}
}

func ident(name string) *syntax.Ident { return &syntax.Ident{Name: name} }

func named(name string, args ...syntax.Type) *syntax.TypeName {
	return &syntax.TypeName{Name: ident(name), Args: args}
}

func inferred() syntax.Type { return &syntax.TypeWild{} }

func buffer(name string, values ...syntax.Expr) *syntax.Buffer {
	return &syntax.Buffer{Name: ident(name), Values: values}
}

// parallel is "left || right", grouped to the right as the grammar has it.
func parallel(left, right syntax.Process) syntax.Process {
	if par, ok := left.(*syntax.Par); ok {
		return &syntax.Par{Span: par.Span, Left: par.Left, Right: parallel(par.Right, right)}
	}
	return &syntax.Par{Left: left, Right: right}
}

// from gives a built node the span of the source node that it stands for.
func from[N syntax.Node](source syntax.Node, built N) N {
	reflect.ValueOf(built).Elem().FieldByName("Span").Set(reflect.ValueOf(source.Pos()))
	return built
}

// A block collects the "let"s and ";"s that come before an expression, in the order they run.
type block struct{ steps []syntax.Expr }

// add appends a [syntax.Let] or [syntax.Seq] whose continuation is still missing.
func (b *block) add(step syntax.Expr) { b.steps = append(b.steps, step) }

// end returns the steps, followed by last.
func (b *block) end(last syntax.Expr) syntax.Expr {
	for _, step := range slices.Backward(b.steps) {
		switch step := step.(type) {
		case *syntax.Let:
			step.Body = last
		case *syntax.Seq:
			step.Rest = last
		}
		last = step
	}
	return last
}

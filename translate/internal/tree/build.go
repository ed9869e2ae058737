// Package tree builds, copies and tests syntax trees. It is imported with a dot, so that a translation's rule
// reads like the right-hand side of its figure.
package tree

import (
	"reflect"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// Builders for the right-hand sides of the figures. What they build has no span of its own,
// so in the source map it belongs to the nearest node around it that has one.

func Variable(name string) syntax.Expr { return &syntax.Var{Name: name} }

func Constructor(name string) syntax.Expr { return &syntax.Ctor{Name: name} }

func Tuple(items ...syntax.Expr) *syntax.Tuple { return &syntax.Tuple{Items: items} }

func Unit() syntax.Expr { return Tuple() }

func List(items ...syntax.Expr) syntax.Expr { return &syntax.List{Items: items} }

func Call(fn, arg syntax.Expr) *syntax.Apply { return &syntax.Apply{Fn: fn, Arg: arg} }

// Prim is a keyword with its operands, such as give V W.
func Prim(op syntax.Op, args ...syntax.Expr) *syntax.Prim { return &syntax.Prim{Op: op, Args: args} }

func Let(pattern syntax.Pattern, value, body syntax.Expr) *syntax.Let {
	return &syntax.Let{Pattern: pattern, Value: value, Body: body}
}

func Seq(first, rest syntax.Expr) *syntax.Seq { return &syntax.Seq{First: first, Rest: rest} }

func Fun(param syntax.Pattern, body syntax.Expr) *syntax.Fun {
	return &syntax.Fun{Params: []syntax.Pattern{param}, Body: body}
}

func CaseOf(subject syntax.Expr, arms ...*syntax.Arm) *syntax.Case {
	return &syntax.Case{Subject: subject, Arms: arms}
}

func Arm(pattern syntax.Pattern, body syntax.Expr) *syntax.Arm {
	return &syntax.Arm{Pattern: pattern, Body: body}
}

// Bind is the pattern that is one variable.
func Bind(name string) syntax.Pattern { return &syntax.PatVar{Name: name} }

func Wildcard() syntax.Pattern { return &syntax.PatWild{} }

func BindTuple(items ...syntax.Pattern) *syntax.PatTuple { return &syntax.PatTuple{Items: items} }

func BindInjection(side syntax.Op, arg syntax.Pattern) syntax.Pattern {
	return &syntax.PatInject{Op: side, Arg: arg}
}

// Typed annotates pattern, unless t is nil.
func Typed(pattern syntax.Pattern, t syntax.Type) syntax.Pattern {
	if t == nil {
		return pattern
	}
	return &syntax.PatTyped{X: pattern, Type: t}
}

func Ident(name string) *syntax.Ident { return &syntax.Ident{Name: name} }

// Named is a type such as List(A).
func Named(name string, args ...syntax.Type) *syntax.TypeName {
	return &syntax.TypeName{Name: Ident(name), Args: args}
}

// Inferred is the type "_".
func Inferred() syntax.Type { return &syntax.TypeWild{} }

func Buffer(name string, values ...syntax.Expr) *syntax.Buffer {
	return &syntax.Buffer{Name: Ident(name), Values: values}
}

// Parallel is "left || right", grouped to the right as the grammar has it.
func Parallel(left, right syntax.Process) syntax.Process {
	if par, ok := left.(*syntax.Par); ok {
		return &syntax.Par{Span: par.Span, Left: par.Left, Right: Parallel(par.Right, right)}
	}
	return &syntax.Par{Left: left, Right: right}
}

// From gives a built node the span of the source node that it stands for.
func From[N syntax.Node](source syntax.Node, built N) N {
	reflect.ValueOf(built).Elem().FieldByName("Span").Set(reflect.ValueOf(source.Pos()))
	return built
}

// Spell writes a type as source.
func Spell(t *types.Type) syntax.Type { return types.NewPrinter(t).Syntax(t) }

// AsFunction wraps a built-in function or constructor that is used as a value: "fun x -> f(x)".
func AsFunction(f syntax.Expr) *syntax.Fun {
	return From(f, Fun(Bind("x"), Call(f, Variable("x"))))
}

func NumberPattern(n int) syntax.Pattern {
	return &syntax.PatLiteral{Value: &syntax.Int{Value: int64(n)}}
}

// CallWith calls a function by name, with one argument or a tuple of them.
func CallWith(name string, args ...syntax.Expr) *syntax.Apply {
	if len(args) == 1 {
		return Call(Variable(name), args[0])
	}
	return Call(Variable(name), Tuple(args...))
}

func Integer(n int64) syntax.Expr { return &syntax.Int{Value: n} }

// AsConditional rewrites "X && Y" or "X || Y" as the "if" that it means.
func AsConditional(n *syntax.Binary) *syntax.If {
	if n.Op == syntax.And {
		return &syntax.If{Span: n.Span, Cond: n.X, Then: n.Y, Else: &syntax.Bool{Value: false}}
	}
	return &syntax.If{Span: n.Span, Cond: n.X, Then: &syntax.Bool{Value: true}, Else: n.Y}
}

// Injections returns the inl and inr that tell one of so many alternatives from the others.
// It halves them until one is left, so that there are few even among thousands.
func Injections(index, count int) (innermostFirst []syntax.Op) {
	half := count / 2
	switch {
	case half == 0:
		return nil
	case index < half:
		return append(Injections(index, half), syntax.Inl)
	}
	return append(Injections(index-half, count-half), syntax.Inr)
}

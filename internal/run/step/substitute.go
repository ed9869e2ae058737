package step

import (
	"maps"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A substitution is the paper's {V / x}. It need not rename: see [program.nameOf].
type substitution map[string]syntax.Expr

func (sub substitution) apply(m syntax.Expr) syntax.Expr { return sub.node(m).(syntax.Expr) }

func (sub substitution) node(n syntax.Node) syntax.Node {
	if len(sub) == 0 {
		return n
	}
	switch n := n.(type) {
	case *syntax.Var:
		if v, ok := sub[n.Name]; ok {
			return v
		}
		return n
	case *syntax.Let:
		return &syntax.Let{Pattern: n.Pattern, Sign: n.Sign, Value: sub.apply(n.Value), Body: sub.under(n.Pattern).apply(n.Body)}
	case *syntax.Fun:
		return syntax.Rewrite(n, sub.under(n.Params...).node)
	case *syntax.Rec:
		return syntax.Rewrite(n, sub.under(&syntax.PatVar{Name: n.Name.Name}, n.Param).node)
	case *syntax.Arm:
		return syntax.Rewrite(n, sub.under(n.Pattern).node)
	case *syntax.Offer:
		arm := syntax.Rewrite(&syntax.Offer{Span: n.Span, Op: n.Op, Args: n.Args}, sub.node)
		arm.Pattern, arm.Arrow, arm.Body = n.Pattern, n.Arrow, sub.under(n.Pattern).apply(n.Body)
		return arm
	case *syntax.Int, *syntax.String, *syntax.Bool, *syntax.Ctor:
		return n
	case syntax.Expr:
		return rebuild(n, sub.node)
	}
	return n
}

// under returns sub without the names that the patterns bind.
func (sub substitution) under(patterns ...syntax.Pattern) substitution {
	inner, copied := sub, false
	for _, pattern := range patterns {
		syntax.Inspect(pattern, func(n syntax.Node) bool {
			if bound, ok := n.(*syntax.PatVar); ok && inner[bound.Name] != nil {
				if !copied {
					inner, copied = maps.Clone(sub), true
				}
				delete(inner, bound.Name)
			}
			return true
		})
	}
	return inner
}

// bind returns the substitution for a pattern that cannot fail.
func bind(pattern syntax.Pattern, v syntax.Expr) substitution {
	sub := substitution{}
	sub.match(pattern, v)
	return sub
}

// match reports whether a value has the pattern's shape, and adds the pattern's names to sub.
func (sub substitution) match(pattern syntax.Pattern, v syntax.Expr) bool {
	switch pattern := pattern.(type) {
	case *syntax.PatVar:
		sub[pattern.Name] = v
	case *syntax.PatLiteral:
		return literal(pattern.Value) == literal(v)
	case *syntax.PatTuple:
		for i, item := range pattern.Items {
			part := v
			if i < len(pattern.Items)-1 {
				part, v = components(v)
			}
			if !sub.match(item, part) {
				return false
			}
		}
	case *syntax.PatList:
		items := v.(*syntax.List).Items
		return slices.EqualFunc(pattern.Items, items, sub.match)
	case *syntax.PatCons:
		items := v.(*syntax.List).Items
		return len(items) > 0 && sub.match(pattern.Head, items[0]) && sub.match(pattern.Tail, &syntax.List{Items: items[1:]})
	case *syntax.PatInject:
		injected := v.(*syntax.Prim)
		return injected.Op == pattern.Op && sub.match(pattern.Arg, injected.Args[0])
	case *syntax.PatCtor:
		var payload syntax.Expr
		if applied, ok := v.(*syntax.Apply); ok {
			v, payload = applied.Fn, applied.Arg
		}
		return v.(*syntax.Ctor).Name == pattern.Name.Name && sub.match(pattern.Arg, payload)
	case *syntax.PatOr:
		return sub.matchAny(pattern, v)
	case *syntax.PatWild, nil:
	default:
		panic(noRule(pattern))
	}
	return true
}

// components takes a pair apart: (a, b, c) is (a, (b, c)).
func components(pair syntax.Expr) (first, second syntax.Expr) {
	items := pair.(*syntax.Tuple).Items
	if len(items) == 2 {
		return items[0], items[1]
	}
	return items[0], &syntax.Tuple{Items: items[1:]}
}

// literal returns the Go value of an integer, string or boolean.
func literal(v syntax.Expr) any {
	switch v := v.(type) {
	case *syntax.Int:
		return v.Value
	case *syntax.String:
		return v.Value
	}
	return v.(*syntax.Bool).Value
}

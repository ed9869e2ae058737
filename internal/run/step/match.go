package step

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// This file matches values against patterns.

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
		if len(items) == 0 {
			return false
		}
		return sub.match(pattern.Head, items[0]) && sub.match(pattern.Tail, &syntax.List{Items: items[1:]})
	case *syntax.PatInject:
		injected := v.(*syntax.Prim)
		return injected.Op == pattern.Op && sub.match(pattern.Arg, injected.Args[0])
	case *syntax.PatCtor:
		var payload syntax.Expr
		if applied, ok := v.(*syntax.Apply); ok {
			v = applied.Fn
			payload = applied.Arg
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

// matchAny is matching for P | Q: the first alternative that fits binds the names.
// All bind the same ones, so it overwrites whatever an earlier one has left.
func (sub substitution) matchAny(pattern *syntax.PatOr, v syntax.Expr) bool {
	return slices.ContainsFunc(pattern.Items, func(item syntax.Pattern) bool { return sub.match(item, v) })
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

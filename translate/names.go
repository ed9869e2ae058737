package translate

import (
	"strconv"

	"github.com/metaphor/metaphor/syntax"
)

// names is a set of names that are taken, whether by values, constructors or types.
type names map[string]bool

// collect adds every name that n binds or mentions.
func (taken names) collect(n syntax.Node) {
	syntax.Inspect(n, func(n syntax.Node) bool {
		if name := nameOf(n); name != nil {
			taken[*name] = true
		}
		return true
	})
}

// nameOf returns the place where n keeps its name, or nil if n is not a name.
func nameOf(n syntax.Node) *string {
	switch n := n.(type) {
	case *syntax.Ident:
		return &n.Name
	case *syntax.Var:
		return &n.Name
	case *syntax.Ctor:
		return &n.Name
	case *syntax.PatVar:
		return &n.Name
	}
	return nil
}

// primed returns name with as many primes as it takes to differ from all that are taken.
func (taken names) primed(name string) string {
	for taken[name] {
		name += "'"
	}
	return name
}

// claim is primed, and takes the result.
func (taken names) claim(name string) string {
	name = taken.primed(name)
	taken[name] = true
	return name
}

// A series hands out names that are wanted many times over, where primes would pile up.
type series map[string]int

// next claims base1, then base2, and so on.
func (s series) next(taken names, base string) string {
	s[base]++
	return taken.claim(base + strconv.Itoa(s[base]))
}

// distinct claims base, then base2, and so on.
func (s series) distinct(taken names, base string) string {
	if s[base] == 0 {
		s[base]++
		return taken.claim(base)
	}
	return s.next(taken, base)
}

// mapped copies n from the leaves up, and replaces each copy by what rule makes of it.
func mapped[N syntax.Node](n N, rule func(source, copied syntax.Node) syntax.Node) N {
	return rule(n, syntax.Rewrite(n, func(child syntax.Node) syntax.Node { return mapped(child, rule) })).(N)
}

// clone returns a copy of n that shares no node with it, as the checker requires.
func clone[N syntax.Node](n N) N { return syntax.Rewrite(n, clone[syntax.Node]) }

package tree

import (
	"fmt"

	"github.com/metaphor/metaphor/syntax"
)

// Mapped copies n from the leaves up, and replaces each copy by what rule makes of it.
func Mapped[N syntax.Node](n N, rule func(source, copied syntax.Node) syntax.Node) N {
	return rule(n, syntax.Rewrite(n, func(child syntax.Node) syntax.Node { return Mapped(child, rule) })).(N)
}

// Clone returns a copy of n that shares no node with it, as the checker requires.
func Clone[N syntax.Node](n N) N { return syntax.Rewrite(n, Clone[syntax.Node]) }

// Unhandled is the panic for a form that a translation has no rule for.
func Unhandled(n syntax.Node) string {
	return fmt.Sprintf("translate: no rule for the %T %s", n, syntax.PrintNode(n, 0))
}

// Translated is rule(n), for a rule that keeps a node's sort. A missing node stays missing.
func Translated[N syntax.Node](rule func(syntax.Node) syntax.Node, n N) N {
	if syntax.Node(n) == nil {
		return n
	}
	return rule(n).(N)
}

// TranslatedAll is [Translated] for each of some nodes.
func TranslatedAll[N syntax.Node](rule func(syntax.Node) syntax.Node, nodes []N) []N {
	results := make([]N, len(nodes))
	for i, n := range nodes {
		results[i] = Translated(rule, n)
	}
	return results
}

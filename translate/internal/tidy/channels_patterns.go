package tidy

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// maxGuardsInGuards bounds the copies of copies of a guard that holds a function with a receive in it.
const maxGuardsInGuards = 6

// test builds the function that says whether some arm accepts a message.
func (t *tidyChannels) test(n *syntax.Select) syntax.Expr {
	t.guards++
	if t.guards > maxGuardsInGuards {
		t.err = fmt.Errorf("%w: more than %d receives are nested in each other's guards", code.ErrLimit, maxGuardsInGuards)
	}
	defer func() { t.guards-- }()
	if t.err != nil {
		return Unit()
	}
	msg := t.Fresh("msg")
	only := n.Arms[0]
	if value := constantOf(only); value != nil && len(n.Arms) == 1 {
		return t.Helpers.Call("equalTo", value)
	}
	if len(n.Arms) == 1 && t.matchesAll(only.Pattern) {
		return Fun(t.patternFor(only.Guard, only.Pattern), t.Expr(only.Guard))
	}
	match := CaseOf(Variable(msg))
	for i, a := range n.Arms {
		if pattern := t.patternFor(a.Guard, a.Pattern); i > 0 && a.Guard == nil && n.Arms[i-1].Guard == nil {
			last := match.Arms[len(match.Arms)-1]
			last.Pattern = &syntax.PatOr{Items: append(syntax.Alternatives(last.Pattern), syntax.Alternatives(pattern)...)}
		} else {
			match.Arms = append(match.Arms, &syntax.Arm{Pattern: pattern, Guard: t.Expr(a.Guard), Body: &syntax.Bool{Value: true}})
		}
	}
	match.Arms = append(match.Arms, Arm(Wildcard(), &syntax.Bool{Value: false}))
	return Fun(Bind(msg), match)
}

// constantOf returns the one value that an arm accepts, or nil if it is not so simple.
func constantOf(a *syntax.Arm) syntax.Expr {
	if a.Guard != nil {
		return nil
	}
	return matchedConstant(a.Pattern)
}

func matchedConstant(p syntax.Pattern) syntax.Expr {
	switch p := syntax.Unparen(p).(type) {
	case *syntax.PatLiteral:
		return Clone(p.Value)
	case *syntax.PatCtor:
		constructor := From(p.Name, Constructor(p.Name.Name))
		if p.Arg == nil {
			return constructor
		}
		if payload := matchedConstant(p.Arg); payload != nil {
			return From(p, Call(constructor, payload))
		}
	}
	return nil
}

// variablesFor returns the variables of an arm's pattern that a part of the arm uses.
func (t *tidyChannels) variablesFor(part syntax.Expr, p syntax.Pattern) (names []string) {
	binders := map[syntax.Node]bool{}
	syntax.Inspect(part, func(n syntax.Node) bool {
		binders[t.Current.Binder(n)] = true
		return true
	})
	syntax.Inspect(p, func(n syntax.Node) bool {
		if v, ok := n.(*syntax.PatVar); ok && binders[v] && !slices.Contains(names, v.Name) {
			names = append(names, v.Name)
		}
		return true
	})
	return names
}

// patternFor translates an arm's pattern, with "_" for each variable that a part of the arm does not use.
func (t *tidyChannels) patternFor(part syntax.Expr, p syntax.Pattern) syntax.Pattern {
	needed := t.variablesFor(part, p)
	return Mapped(Translated(t.node, p), func(_, n syntax.Node) syntax.Node {
		if v, ok := n.(*syntax.PatVar); ok && !slices.Contains(needed, v.Name) {
			return From(v, Wildcard())
		}
		return n
	})
}

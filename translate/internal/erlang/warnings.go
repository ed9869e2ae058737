package erlang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// The compiler folds constants, and then warns of arms that are never taken, funs that are dropped and division by zero.
// A source may well have those. Only the module of one that might gets the option that allows them.
const (
	neverMatches = "nowarn_nomatch"
	alwaysFails  = "nowarn_failed"
	neverCalled  = "nowarn_ignored"
)

// isKnown reports whether the compiler may be able to tell something of e's value. It looks only so deep.
func (w *writer) isKnown(e syntax.Expr, depth int) bool {
	known := func(part syntax.Expr) bool { return depth > 6 || w.isKnown(part, depth+1) }
	switch e := syntax.Bare(e).(type) {
	case *syntax.Var:
		if v := w.scope.Lookup(e.Name); v != nil {
			return v.known
		}
		return w.defs[e.Name] == nil || w.function(e) != nil
	case *syntax.Tuple:
		return len(e.Items) == 0 || slices.ContainsFunc(e.Items, known)
	case *syntax.Prim:
		if e.Op == syntax.Unroll {
			return known(e.Args[0])
		}
		return e.Op == syntax.Inl || e.Op == syntax.Inr || e.Op == syntax.Roll || e.Op == syntax.Send
	case *syntax.Apply:
		if op, ok := w.builtin(e.Fn); ok {
			return (op == syntax.Not || op == syntax.IntToString) && known(e.Arg)
		}
		return w.function(e.Fn) == nil && known(e.Fn)
	case *syntax.Binary:
		x, isVar := syntax.Bare(e.X).(*syntax.Var)
		if y, ok := syntax.Bare(e.Y).(*syntax.Var); ok && isVar && x.Name == y.Name || e.Op == syntax.Cons {
			return true
		}
		if e.Op == syntax.And || e.Op == syntax.Or || e.Op == syntax.Append {
			return known(e.X) || known(e.Y)
		}
		return known(e.X) && known(e.Y)
	}
	return true
}

// noteTest is for a value that decides which way to go.
func (w *writer) noteTest(e syntax.Expr) (known bool) {
	if known = w.isKnown(e, 0); known {
		w.excused[neverMatches] = true
	}
	return known
}

// markKnown marks the names that p has just bound.
func (w *writer) markKnown(p syntax.Pattern, known bool) {
	for _, name := range namesIn(p) {
		v := w.scope.Lookup(name)
		v.known = v.known || known
	}
}

// noteArms is for arms that may hide each other.
func (w *writer) noteArms(arms []*syntax.Arm) {
	hidden, seen := false, map[string]bool{}
	for _, a := range arms {
		for _, p := range syntax.Alternatives(a.Pattern) {
			shape := shapeOf(p)
			if hidden || seen[shape] {
				w.excused[neverMatches] = true
			}
			if a.Guard == nil {
				hidden, seen[shape] = hidden || matchesAll(p), true
			}
		}
	}
}

// shapeOf spells a pattern without its names.
func shapeOf(p syntax.Pattern) string {
	var blank func(syntax.Node) syntax.Node
	blank = func(n syntax.Node) syntax.Node {
		if is[*syntax.PatVar](n) {
			return &syntax.PatWild{}
		}
		return syntax.Rewrite(n, blank)
	}
	return syntax.PrintNode(blank(p), 0)
}

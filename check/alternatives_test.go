package check_test

import (
	"slices"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

func TestAlternativesShareTheFirstBinder(t *testing.T) {
	r := checked("def f(p) = case p { (x, 0) | (0, x) | (x, _) -> x }", syntax.Channels)
	var names []check.Name
	check.Resolve(r.File.Items[0].Decl, func(n check.Name) { names = append(names, n) })
	names = slices.DeleteFunc(names, func(n check.Name) bool { return n.Text != "x" })
	if len(names) != 4 {
		t.Fatalf("got %v", names)
	}
	for i, n := range names {
		if s, _ := r.Facts(0).Symbol(n.Node); n.Binder != names[0].Node || s.Node != n.Binder || s.Type.String() != "Int" || n.Declares != (i < 3) {
			t.Errorf("occurrence %d is %+v, with the symbol %+v", i, n, s)
		}
	}
}

func TestExhaustiveCountsAlternatives(t *testing.T) {
	r := checked("def f(o) = case o { Some(true) | None -> 0 | Some(false) -> 1 }", syntax.Channels)
	arms := r.File.Items[0].Decl.(*syntax.Def).Body.(*syntax.Case).Arms
	both := []syntax.Pattern{arms[0].Pattern, arms[1].Pattern}
	if !r.Exhaustive(both) || r.Exhaustive(both[:1]) {
		t.Error("only the two arms together cover Option(Bool)")
	}
}

package check_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
)

// The typing rules extend Γ for themselves, as the paper's do, so they have to be held to the resolver.
func TestTheRulesAgreeWithTheResolver(t *testing.T) {
	programs := append(allCases(), cases.Case{Text: `
		alias A(a) = mu X. a * (mu X. X) * X * (mu Unit. 1)
		def f(x) = let (y: a, x) = ((x : a), rec x y -> x(y)) in (x, y)`})
	for seed := range uint64(20) {
		calculus := syntax.Calculus(seed % 2)
		programs = append(programs, cases.Case{Calculus: calculus, Text: generate.Program(seed, calculus)},
			cases.Case{Calculus: calculus, Text: generate.Extended(seed, calculus)})
	}
	for _, c := range programs {
		r := checked(c.Text, c.Calculus)
		for i, item := range r.File.Items {
			resolved := map[syntax.Node]check.Name{}
			check.Resolve(item.Decl, func(n check.Name) { resolved[n.Node] = n })
			if item.Decl == nil || len(item.Errors) > 0 {
				continue
			}
			syntax.Inspect(item.Decl, func(n syntax.Node) bool {
				s, known := r.Facts(i).Symbol(n)
				known = known && s.Kind != check.Field // types tell those, and not scopes
				if s.Kind != check.Local && s.Kind != check.TypeVariable {
					s.Node = nil
				}
				if got := resolved[n]; known && (got.Text != s.Name || got.Binder != s.Node && !got.Declares) {
					t.Errorf("%s: at %v the checker has %+v, and the resolver %+v", c.Name, item.Place(n), s, got)
				}
				return true
			})
		}
	}
}

func TestASharedNodeIsResolvedInEachPlace(t *testing.T) {
	x, chain := &syntax.Var{Name: "x"}, syntax.Expr(&syntax.Tuple{})
	var want, got []syntax.Node
	for range 100_000 {
		binder := &syntax.PatVar{Name: "x"}
		want, chain = append(want, binder), &syntax.Let{Pattern: binder, Value: x, Body: chain}
	}
	want = append(want[1:], nil)
	slices.Reverse(want)
	check.Resolve(chain, func(n check.Name) {
		if !n.Declares {
			got = append(got, n.Binder)
		}
	})
	if !slices.Equal(got, want) {
		t.Error("some x is not the one of the let before it")
	}
}

func TestAScopeIsAStackOfNames(t *testing.T) {
	var scope check.Scope[int]
	var stack []string
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		name := strconv.Itoa(random.IntN(30))
		want := len(stack)
		for want > 0 && stack[want-1] != name {
			want--
		}
		if got := scope.Lookup(name); got != want || scope.Depth() != len(stack) {
			t.Fatalf("%s in %v is %d, at depth %d", name, stack, got, scope.Depth())
		}
		stack = append(stack, name)
		if scope.Bind(name, len(stack)); random.IntN(20) == 0 {
			stack = stack[:random.IntN(len(stack))]
			scope.Leave(len(stack))
		}
	}
}

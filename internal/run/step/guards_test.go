package step

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

const guardHelpers = `
type Box(a) = Box(a)
type Job = Job(Int -{Int}-> Bool)
alias Seq(a) = mu X. Unit + a * X
alias Stream = mu X. Int -{Int}-> X
def always(_) = true
def id(x) = x
def first(a, _) = a
def apply(f, x) = f(x)
def ignoring(x) = fun n -> always(x) && n > 0
def count(xs) = case xs { [] -> 0 | _ :: rest -> 1 + count(rest) }
def small(n) = n < 10
def noisy(n) = print("called"); n > 0
def loud = [noisy]
def stream(n: Int): Stream = print("called"); roll stream
`

// Each is the body of a def whose x and y may have any type.
var polymorphicGuards = []string{
	"receive { n when always(x) && always(if n > 0 then x else y) && count([x, y]) == 2 -> n }",
	"let z = id(x) in let both = Box([z, y]) in receive { n when case both { Box(zs) -> count(zs) > n } -> n }",
	"let test = fun n -> always((x, y)) && small(n) in let other = ignoring(x) in receive { n when test(n) && other(n) -> n }",
	"let s: Seq(_) = roll (inr (x, roll (inl ()))) in receive { n when case unroll s { inl _ -> false | inr (z, _) -> always([z, y]) } -> n }",
	"wait (let p = spawn receive { (n, z) when count([z, y]) > n -> n } in send (1, x) p; p)",
	"receive { n when (rec go (k, z) -> k == 0 || go(k - 1, id(z)))(n, (x : _)) && (fun _ -> always(y))(x) -> n }",
}

var guardArguments = []string{
	"small, noisy",
	"print, fun s -> send 2 self",
	"Some, fun k -> receive { n when n > k -> Some(n) }",
	"[small], loud",
	"Job(small), Job(rec go k -> go(receive))",
	"(inl small, 1), (inl noisy, 2)",
	"(roll stream : Stream), id((roll stream : Stream))",
}

func TestStatesOfPolymorphicGuardsCheck(t *testing.T) {
	for _, body := range polymorphicGuards {
		for _, arguments := range guardArguments {
			text := guardHelpers + "def await(x: a, y: a) = " + body + "\ndef main = send 1 self; await(" + arguments + ")"
			if last := finish(t, lact, text); last != "1" && !strings.HasSuffix(last, "] 1") {
				t.Errorf("%s with %s ends in %s", body, arguments, last)
			}
		}
	}
}

// Forms of a Bool, a Function, a Job and a Sequence of functions. The first of each has no parts.
var guardForms = map[string][]string{
	"$B": {
		"true", "always($F)", "always($J)", "always($S)", "$F(n)", "apply($F, n)", "($B && $B)", "(count([$F, $F]) > 0)",
		"(case $J { Job(f) -> $B })", "(let f = $F in $B)", "(fun f -> $B)($F)",
		"(case unroll $S { inl _ -> true | inr (f, _) -> $B })",
	},
	"$F": {
		"f", "small", "noisy", "g", "(fun k -> $B)", "(fun k -> print(\"called\"); true)", "id($F)", "first($F, $F)",
		"first($F, $J)", "ignoring($F)", "(if $B then $F else $F)", "(case Box($F) { Box(f) -> $F })",
	},
	"$J": {"Job(f)", "Job($F)", "apply(Job, $F)", "first($J, $S)"},
	"$S": {"(roll (inl ()) : Seq(Int -> Bool))", "(roll (inr ($F, $S)) : Seq(_))", "id($S)"},
}

var guardPart = regexp.MustCompile(`\$\w`)

func randomGuard(r *rand.Rand, form string, depth int) string {
	return guardPart.ReplaceAllStringFunc(form, func(part string) string {
		forms := guardForms[part]
		if depth == 0 {
			return forms[0]
		}
		return randomGuard(r, forms[r.IntN(len(forms))], depth-1)
	})
}

func TestGuardsThatCheckArePureInEveryState(t *testing.T) {
	const programs = 100
	r, accepted := rand.New(rand.NewPCG(1, 2)), 0
	for range programs {
		text := guardHelpers + "def await(n, f: Int -> Bool, g: Int -> Bool) = " +
			randomGuard(r, "let g = $F in receive { n when $B || true -> n }", 3) +
			"\ndef main = send 1 self; await(1, noisy, noisy)"
		if result := check.File(syntax.Parse(text, lact), nil); !result.OK() {
			for _, d := range result.Diagnostics {
				if !d.Warning && d.Code != "impure-guard" {
					t.Fatalf("%+v in\n%s", d, text)
				}
			}
			continue
		}
		accepted++
		// The stepper has no rule for a guard that prints, and would fail here.
		finish(t, lact, text)
	}
	if accepted < programs/4 || accepted > programs*3/4 {
		t.Errorf("%d of %d programs check", accepted, programs)
	}
}

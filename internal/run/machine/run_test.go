package machine_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

const lch, lact = syntax.Channels, syntax.Actors

func compiled(t testing.TB, calculus syntax.Calculus, text string) *code.Program {
	t.Helper()
	checked := check.File(syntax.Parse(text, calculus), nil)
	p, err := compile.File(checked)
	if err != nil {
		t.Fatalf("%v: %v\n%.2000s", err, checked.Diagnostics, text)
	}
	return p
}

func run(t *testing.T, calculus syntax.Calculus, text string, options machine.Options) *machine.Result {
	t.Helper()
	r, err := machine.Run(t.Context(), compiled(t, calculus, text), options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func within(steps, memory int) machine.Options {
	return machine.Options{Limits: machine.Limits{Steps: steps, Memory: memory}}
}

func TestValues(t *testing.T) {
	const declarations = `
type T = A | B(Int) | C(Int, String) | D(Unit) | E(T)
def ten = five + five
def five = 5
def add(x)(y) = x + y
def swap(x, y) = (y, x)
def three(x, y, z) = x * 100 + y * 10 + z
def twice(f)(x) = f(f(x))
def say(s) = print(s); s
`
	for _, test := range [][2]string{
		{`(7 / 2, -7 / 2, 7 % -2, -7 % 2, - ten)`, `(3, -3, 1, -1, -10)`},
		{`(1 < 2, 2 <= 2, 1 > 2, 1 >= 2, "a" == "a", true != true)`, `(true, true, false, false, true, false)`},
		{`(false && 1 / 0 == 0, true || 1 / 0 == 0)`, `(false, true)`},
		{`[A, B(-1), C(1, "a"), D(()), E(E(A))]`, `[A, B(-1), C(1, "a"), D(), E(E(A))]`},
		{`(Some((1, "a")), inl (inr 2), inr (-1), ((1, 2), 3), [[], [()]])`, `(Some(1, "a"), inl (inr 2), inr (-1), ((1, 2), 3), [[], [()]])`},
		{`(roll (inl ()) : mu X. 1 + X)`, `roll (inl ())`},
		{`(add, newCh, "a\n\"\\\u{1}é")`, `(<fun>, <ref>, "a\n\"\\\u{1}é")`},
		{`0 :: [1] ++ [] ++ [2, 3]`, `[0, 1, 2, 3]`},
		{`(twice(add(3))(1), twice(twice)(add(1))(0), twice(E)(A), twice(not)(true))`, `(7, 4, E(E(A)), true)`},
		{`let p = (2, 3) in (three(1, p), swap(p), swap(1, 2, 3))`, `(123, (3, 2), (2, 3), 1)`},
		{`let x = 1 in let f = fun y z -> x + y + z in let x = 10 in f x 100`, `111`},
		{`let (x, y) = (1, 2) in let (x, y) = (y, x) in (x, y)`, `(2, 1)`},
		{`let k = 2 in (rec f n -> if n == 0 then 1 else k * f(n - 1)) 10`, `1024`},
		{`case (C(1, "b"), [1, 2]) { (C(1, "a"), _) -> 1 | (C(_, _), [_]) -> 2 | (C(n, _), _ :: [m]) -> n + m | _ -> 4 }`, `3`},
		{`(print("f"); fun x -> x)(say("a") ^ say("b"))`, `prints ["f", "a", "b"] "ab"`},
		{`say("a") == "a" && intToString(1) == "1"`, `prints ["a"] true`},
		{`-9223372036854775807 - 1`, `-9223372036854775808`},
		{`(-9223372036854775807 - 1) % -1`, `0`},
		{`9223372036854775807 + 1`, `stuck with a fault`},
		{`-9223372036854775807 - 2`, `stuck with a fault`},
		{`4294967296 * 2147483648`, `stuck with a fault`},
		{`(-9223372036854775807 - 1) / -1`, `stuck with a fault`},
		{`-1 * (-9223372036854775807 - 1)`, `stuck with a fault`},
		{`-(-9223372036854775807 - 1)`, `stuck with a fault`},
		{`1 % 0`, `stuck with a fault`},
	} {
		if got := run(t, lch, declarations+"def main = "+test[0], machine.Options{}).Outcome.String(); got != test[1] {
			t.Errorf("%s\ngot  %s\nwant %s", test[0], got, test[1])
		}
	}
}

func TestSeededRunsRepeatAndGiveEveryListedOutcome(t *testing.T) {
	for _, c := range cases.Run() {
		p, got := compiled(t, c.Calculus, c.Text), map[string]bool{}
		for seed := range uint64(200) {
			first, _ := machine.Run(t.Context(), p, machine.Options{Seed: &seed, Record: true})
			again, _ := machine.Run(t.Context(), p, machine.Options{Seed: &seed, Record: true})
			replayed, err := machine.Run(t.Context(), p, machine.Options{Schedule: first.Schedule})
			if err != nil || !slices.Equal(first.Schedule, again.Schedule) || replayed.Outcome.String() != first.Outcome.String() {
				t.Fatalf("%s: seed %d does not repeat or replay: %v", c.Name, seed, err)
			}
			got[first.Outcome.String()] = true
		}
		if !slices.Equal(slices.Sorted(maps.Keys(got)), c.Outcomes()) {
			t.Errorf("%s: got %v, want %v", c.Name, got, c.Outcomes())
		}
	}
}

func TestNobodyStarves(t *testing.T) {
	for name, test := range map[string]struct {
		calculus syntax.Calculus
		text     string
	}{
		"a silent loop": {lch, `def spin() = spin()
def main = let c = newCh in fork spin(); fork give 1 c; take c`},
		"a looping guard": {lact, `def spin() = spin()
def main = let me = self in send 0 (spawn receive { _ when spin() -> () }); let _ = spawn send 1 me in receive`},
		"a greedy taker": {lch, `def hog(c) = give (take c) c; hog(c)
def main = let c = newCh in fork hog(c); fork hog(c); give 1 c; fork hog(c); take c`},
		"a busy side of a choose": {lch, `def loop(a, b) = case choose a b { inl () -> give () a; loop(a, b) | inr n -> n }
def main = let (a, b) = (newCh, newCh) in give () a; give 1 b; loop(a, b)`},
	} {
		for seed := range uint64(10) {
			options := within(100_000, 0)
			if seed > 0 {
				options.Seed = &seed
			}
			if r := run(t, test.calculus, test.text, options); r.Outcome.Value != "1" {
				t.Errorf("%s, seed %d: %s", name, seed, r.Outcome)
			}
		}
	}
}

func TestSpaceIsGivenBack(t *testing.T) {
	for name, loop := range map[string]string{
		"tail calls":            `loop(n - 1)`,
		"tail calls of values":  `(fun f -> f(n - 1))(loop)`,
		"tail calls in clauses": `send n self; receive { m when m > 0 -> loop(m - 1) }`,
		"finished actors":       `loop(wait spawn (n - 1))`,
		"abandoned actors":      `let _ = spawn (receive + 1) in loop(n - 1)`,
		"mail for the dead":     `let p = spawn () in send [n, n] p; loop(n - 1)`,
	} {
		text := "def loop(n) = if n == 0 then () else " + loop + "\ndef main = loop(200000)"
		if r := run(t, lact, text, within(0, 1<<20)); r.Limit != machine.NoLimit || !r.Outcome.Finished {
			t.Errorf("%s: limit %d, outcome %s", name, r.Limit, r.Outcome)
		}
	}
}

func TestDeepRecursionAndDeepValues(t *testing.T) {
	r := run(t, lch, `type N = Z | S(N)
def build(n) = if n == 0 then Z else S(build(n - 1))
def main = build(1000000)`, machine.Options{})
	if want := strings.Repeat("S(", 1e6) + "Z" + strings.Repeat(")", 1e6); r.Outcome.Value != want {
		t.Errorf("got %.40s, limit %d", r.Outcome.Value, r.Limit)
	}
}

func TestLongChains(t *testing.T) {
	const links = 20_000
	var lets, tests strings.Builder
	for i := range links {
		fmt.Fprintf(&lets, "let x%d = x%d + 1 in\n", i+1, i)
		fmt.Fprintf(&tests, "if n == %d then n else\n", i)
	}
	for name, body := range map[string]string{
		"let":     fmt.Sprintf("let x0 = 0 in\n%sx%d", &lets, links),
		"else if": fmt.Sprintf("let n = %d in\n%sn", links, &tests),
		"plus":    "0" + strings.Repeat(" + 1", links),
		"cons":    "sum(" + strings.Repeat("1 :: ", links) + "[])",
		"list":    "sum([" + strings.Repeat("1, ", links) + "0])",
	} {
		text := "def sum(xs) = case xs { [] -> 0 | x :: rest -> x + sum(rest) }\ndef main = " + body
		if got := run(t, lch, text, machine.Options{}).Outcome.Value; got != fmt.Sprint(links) {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestBudgets(t *testing.T) {
	for text, want := range map[string]machine.Limit{
		"def f(n) = f(n)\ndef main = f(0)":                                                                 machine.StepLimit,
		"def f(n) = 1 + f(n)\ndef main = f(0)":                                                             machine.StackLimit,
		"def f(xs) = f(0 :: xs)\ndef main = f([])":                                                         machine.MemoryLimit,
		"def f(xs) = f(xs ++ xs)\ndef main = f([0])":                                                       machine.MemoryLimit,
		"def f(s) = f(s ^ s)\ndef main = f(\"a\")":                                                         machine.MemoryLimit,
		"def f(c) = give 0 c; f(c)\ndef main = f(newCh)":                                                   machine.MemoryLimit,
		"def f() = fork f(); f()\ndef main = f()":                                                          machine.MemoryLimit,
		"type T = L | N(T, T)\ndef f(n, t) = if n == 0 then t else f(n - 1, N(t, t))\ndef main = f(99, L)": machine.MemoryLimit,
	} {
		if r := run(t, lch, text, within(1_000_000, 1<<20)); r.Limit != want || r.Outcome.Finished {
			t.Errorf("%s\ngot limit %d, want %d", text, r.Limit, want)
		}
	}
}

func TestARunCanBeStopped(t *testing.T) {
	p := compiled(t, lch, "def f() = print(\"x\"); f()\ndef main = f()")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if r, err := machine.Run(ctx, p, machine.Options{Progress: func(int) { cancel() }}); err != nil || r.Limit != machine.Cancelled {
		t.Errorf("cancelling gave %v, %v", r, err)
	}
	full := errors.New("the disk is full")
	if _, err := machine.Run(t.Context(), p, machine.Options{Print: func(string) error { return full }}); !errors.Is(err, full) {
		t.Errorf("a failed print gave %v", err)
	}
}

func TestSchedulesThatDoNotFit(t *testing.T) {
	p := compiled(t, lch, `def main = let (a, b) = (newCh, newCh) in fork give 1 a; choose a b`)
	for text, want := range map[string]string{
		"1":       "move 1 is for process 1, which does not exist",
		"0x2":     "move 2 is for process 0, which is blocked",
		"0.1x2":   "move 3 is for process 1, which has ended",
		"0l":      "is not at a `choose`",
		"0.1.0r":  "finds that side of its `choose` empty",
		"0..1":    "cannot read",
		"0x0":     "cannot read",
		"-1":      "cannot read",
		"0x1e100": "cannot read",
	} {
		moves, err := schedule.Parse(text)
		if err == nil {
			_, err = machine.Run(t.Context(), p, machine.Options{Schedule: moves})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

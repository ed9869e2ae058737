package step

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

const (
	lch  = syntax.Channels
	lact = syntax.Actors
)

func start(t testing.TB, c syntax.Calculus, text string) *State {
	t.Helper()
	s, err := Start(alone.MustCheck(t, text, c))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// replay follows the scheduler of `metaphor run`, after some fixed moves.
func replay(t testing.TB, s *State, fixed schedule.Schedule, visit func(Step)) (Run, error) {
	t.Helper()
	program, err := compile.File(s.program.Result)
	if err != nil {
		t.Fatal(err)
	}
	r := NewRun(s, fixed, machine.Scheduler(t.Context(), program))
	err = r.Finish(t.Context(), 20_000, func(step Step) error { visit(step); return nil })
	return r, err
}

// leaves returns a state's processes and buffers on one line.
func leaves(s *State) string {
	var words []string
	for line := range strings.Lines(strings.TrimPrefix(s.Config(), "config")) {
		if line, _, _ = strings.Cut(line, "//"); !strings.HasPrefix(line, "  new ") {
			words = append(words, strings.Fields(line)...)
		}
	}
	return strings.Join(words, " ")
}

func TestEachRule(t *testing.T) {
	for _, test := range []struct {
		calculus syntax.Calculus
		config   string
		steps    []string
	}{
		{lch, "new a in main { give 2 a } || buffer a [1]", []string{"Give: main { () } || buffer a [1, 2]"}},
		{lch, "new a in main { 1 + take a } || buffer a [2, 3]", []string{"Take: main { 1 + 2 } || buffer a [3]"}},
		{lch, "new a in main { 1 + take a } || buffer a []", nil},
		{lch, "main { fork print(\"a\") }", []string{`Fork: main { () } || thread { print("a") }`}},
		{lch, "main { let x <= newCh in x }", []string{"NewCh: main { let x <= return x1 in x } || buffer x1 []"}},
		{lch, "main { let x <= return 1 in (x, x) }", []string{"LiftM: main { (1, 1) }"}},
		{lch, "main { return 1 }", nil},
		{lch, "new a in new b in main { choose a b } || buffer a [1] || buffer b [true]", []string{
			"Choose: main { inl 1 } || buffer a [] || buffer b [true]",
			"Choose: main { inr true } || buffer a [1] || buffer b []",
		}},
		{lch, "main { (fun x y -> x) 1 } || thread { print(\"a\") }", []string{
			`LiftM: main { fun y -> 1 } || thread { print("a") }`,
			"Print: main { (fun x y -> x) 1 } || thread { () }",
		}},
		{lch, "main { 1 / 0 }", nil},

		{lact, "new m in main m { spawn () }", []string{"Spawn: main m { a1 } [] || actor a1 { () } []"}},
		{lact, "new a in new b in main a { send 2 b } || actor b { () } [1]", []string{"Send: main a { () } [] || actor b { () } [1, 2]"}},
		{lact, "new a in main a { send 2 a } [1]", []string{"SendSelf: main a { () } [1, 2]"}},
		{lact, "new a in main a { self }", []string{"Self: main a { a } []"}},
		{lact, "new a in main a { receive } [1, 2]", []string{"Receive: main a { 1 } [2]"}},
		{lact, "new a in main a { receive { 3 -> 0 | n when n > 1 -> n } } [1, 2, 3]", []string{"SelRecv: main a { 2 } [1, 3]"}},
		{lact, "new a in main a { receive { 3 -> 0 } } [1]", nil},
		{lact, "new a in new b in main a { wait b } || actor b { 7 }", []string{"Wait: main a { 7 } [] || actor b { 7 } []"}},
		{lact, "new a in new b in main a { 7 } || actor b { wait a }", []string{"Wait: main a { 7 } [] || actor b { () } []"}},
		{lact, "new a in new b in main a { wait b } || actor b { receive }", nil},
	} {
		steps, err := start(t, test.calculus, "config "+test.config).Steps()
		var got []string
		for _, step := range steps {
			got = append(got, string(step.Rule)+": "+leaves(step.Next))
		}
		if err != nil || !slices.Equal(got, test.steps) {
			t.Errorf("%s\ngot  %q, %v\nwant %q", test.config, got, err, test.steps)
		}
	}
}

// finish runs a program by the default schedule, and returns its outcome.
// Each state on the way must check as a program, unless there are sessions.
func finish(t *testing.T, c syntax.Calculus, text string) string {
	t.Helper()
	first := start(t, c, text)
	checks := func(s *State) {
		if !s.program.used[syntax.NewSession.String()] {
			alone.MustCheck(t, s.Program(), c)
		}
	}
	checks(first)
	last, err := replay(t, first, nil, func(step Step) { checks(step.Next) })
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return last.Outcome().String()
}

func TestKnownOutcomes(t *testing.T) {
	for _, c := range slices.Concat(cases.Run(), cases.Concurrency()) {
		got := finish(t, c.Calculus, c.Text)
		if !slices.ContainsFunc(c.Marks("outcome"), func(m cases.Mark) bool { return m.Answer == got }) {
			t.Errorf("%s ends with %s", c.Name, got)
		}
	}
}

func TestASessionIsNotReadBackAsChannels(t *testing.T) {
	first := start(t, lch, "def main = let (c: !Int. end, s) = newSession in give 1 c; take s")
	last, err := replay(t, first, nil, func(Step) {})
	if want := "config\n  new c1, s2 in\n  main { 1 }\n  || buffer c1 []\n  || buffer s2 []\n"; err != nil || last.Config() != want {
		t.Fatalf("%v, in\n%s", err, last.Config())
	}
	if len(syntax.Parse(last.Program(), lch).Errors()) == 0 {
		t.Error("the state parses")
	}
}

func TestStatesStayPrograms(t *testing.T) {
	for _, test := range []struct {
		name       string
		calculus   syntax.Calculus
		text, want string
	}{
		{"a local hides a def", lch, "def f(x) = x + 1\ndef main = (fun g -> fun f -> g(f)) f 2", "3"},
		{"a local hides a built-in", lch, "def main = (fun g -> fun not -> g(not)) not true", "false"},
		{"a local has a fresh name", lch, "def main = let c = newCh in (fun c1 -> give c1 c; take c) 4", "4"},
		{"a def has a fresh name", lact, "def a0 = 1\ndef a1 = 2\ndef main = wait spawn (a0 + a1)", "3"},
		{"a name hides a def", lch, "def a = 1\ndef f() = a\nconfig new a in main { f() + take a } || buffer a [2]", "3"},
		{"two names are alike", lch, "config (new a in main { take a } || buffer a [1]) || (new a in buffer a [true])", "1"},
		{"roll in a polymorphic def", lch, "alias L(a) = mu X. Unit + a * X\ndef one(x: a): L(a) = roll (inr (x, roll (inl ())))\n" +
			"def main = (one(1), unroll one(true))", "(roll (inr (1, roll (inl ()))), inr (true, roll (inl ())))"},
		{"an annotation names a variable", lch, "def f(x: a) = (fun (y: a) -> y) x\ndef main = (f(1), f(true))", "(1, true)"},
		{"only an annotation makes strings", lch, "def same(x: String)(y) = x == y\ndef main = let f = same in f \"a\" \"b\"", "false"},
		{"a negative operand", lch, "def main = let n = 0 - 1 in (-n, 1 - n, inl n, intToString n)", `(1, 2, inl (-1), "-1")`},
		{"the least integer", lch, "def main = let n = -9223372036854775807 - 1 in print(intToString n); -n", `prints ["-9223372036854775808"] stuck with a fault`},
		{"a receive as a subject", lact, "def f() = receive { n -> n }\ndef main = send 1 self; case f() { n -> n }", "1"},
		{"a receive before braces", lact, "def f() = receive\ndef main = send 1 self; 1 + (case 2 + f() { n -> n })", "4"},
		{"a constant in a buffer", lch, "def k = 1 + 2\nconfig new a in main { take a } || buffer a [k]", "3"},
		{"a guard calls a function", lact, "def main = let big = fun n -> n > 1 in send 1 self; send 2 self; receive { n when big(n) -> n }", "2"},
		{"a guard faults", lact, "def main = send 0 self; receive { n when 1 / n > 0 -> n }", "stuck with a fault"},
		{"no main", lch, "config thread { print(\"a\") }", `prints ["a"] ()`},
	} {
		t.Run(test.name, func(t *testing.T) {
			if got := finish(t, test.calculus, test.text); got != test.want {
				t.Errorf("got %s, want %s", got, test.want)
			}
		})
	}
}

func TestALoopStarvesNobody(t *testing.T) {
	s := start(t, lch, "def spin() = spin()\ndef main = fork spin(); fork print(\"a\"); 1")
	last, err := replay(t, s, nil, func(Step) {})
	if got := last.Outcome().String(); !errors.Is(err, ErrLimit) || got != `prints ["a"] 1` {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestASchedulesMisfitIsExplained(t *testing.T) {
	s := start(t, lch, "def main = let c = newCh in fork give 1 c; take c")
	for text, want := range map[string]string{
		"1":         "move 1 is for process 1, which does not exist",
		"0x2":       "move 2 is for process 0, which is blocked",
		"0.1x2":     "move 3 is for process 1, which has ended",
		"0.1.0l":    "move 3 is for process 0, which is not at a `choose`",
		"999999999": "which does not exist",
	} {
		moves, _ := schedule.Parse(text)
		if _, err := replay(t, s, moves, func(Step) {}); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

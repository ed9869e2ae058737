package step

import (
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/syntax"
)

func TestEachRuleThatThePaperLacks(t *testing.T) {
	const caught = ` || thread { let _ = recover(fun () -> fail("a")) in () }`
	for _, test := range []struct {
		calculus syntax.Calculus
		config   string
		steps    []string
	}{
		{lch, "main { newCh(2) }", []string{"NewChBounded 0: main { c1 } || buffer c1(2) []"}},
		{lch, "main { newCh(-1) }", nil},
		{lch, "new a in main { give 2 a } || buffer a(2) [1]", []string{"GiveBounded 0: main { () } || buffer a(2) [1, 2]"}},
		{lch, "new a in main { give 2 a } || buffer a(1) [1]", nil},
		{lch, "new a in main { give 2 a } || closed buffer a(1) [1]", []string{"GiveClosed 0: main { give 2 a } || closed buffer a(1) [1]"}},
		{lch, "new a in main { take a } || closed buffer a [1]", []string{"Take 0: main { 1 } || closed buffer a []"}},
		{lch, "new a in main { take a } || closed buffer a []", nil},
		{lch, "new a in main { close(a) } || buffer a [1]", []string{"Close 0: main { () } || closed buffer a [1]"}},
		{lch, "new a in main { close(a) } || closed buffer a []", []string{"CloseClosed 0: main { close(a) } || closed buffer a []"}},
		{lch, "main { sleep(5) }", []string{"Sleep 0: main { () }"}},

		{lch, "new a in main { take a } || thread { give 1 a } || buffer a(0) []", []string{"Meet 1+0: main { 1 } || thread { () } || buffer a(0) []"}},
		{lch, "new a in main { choose a a } || thread { give 1 a } || buffer a(0) []", []string{
			"Meet 1+0l: main { inl 1 } || thread { () } || buffer a(0) []",
			"Meet 1+0r: main { inr 1 } || thread { () } || buffer a(0) []",
		}},
		{lch, "new a in main { choose { give 1 a -> 1 | take a -> 2 } } || buffer a(0) []", nil},
		{lch, "new a in main { choose { else -> 0 | take a as x -> x } } || thread { give 1 a } || buffer a(0) []", []string{
			"Else 0t: main { 0 } || thread { give 1 a } || buffer a(0) []",
			"Meet 1+0a2: main { 1 } || thread { () } || buffer a(0) []",
		}},
		{lch, "new a in main { choose { take a -> 1 | else -> 0 } } || thread { choose { give 1 a -> () | else -> () } } || buffer a(0) []", []string{
			"Else 0t: main { 0 } || thread { choose { give 1 a -> () | else -> () } } || buffer a(0) []",
			"Else 1t: main { choose { take a -> 1 | else -> 0 } } || thread { () } || buffer a(0) []",
		}},
		{lch, "new a in main { choose { take a as x -> x | give 2 a -> 0 | closed a -> 3 | after 1 -> 4 } } || buffer a [1]", []string{
			"ChooseTake 0a1: main { 1 } || buffer a []",
			"ChooseGive 0a2: main { 0 } || buffer a [1, 2]",
		}},
		{lch, "new a in main { choose { give 2 a -> 0 | closed a -> 3 } } || closed buffer a []", []string{
			"GiveClosed 0a1: main { give 2 a; 0 } || closed buffer a []",
			"Closed 0a2: main { 3 } || closed buffer a []",
		}},
		{lch, "new a in main { choose { take a -> 1 | after 1 + 1 -> 0 } } || buffer a [1]", []string{
			"LiftM 0: main { choose { take a -> 1 | after 2 -> 0 } } || buffer a [1]",
		}},

		{lch, "main { recover(fun _ -> 1) }", []string{"LiftM 0: main { recover(fun () -> (fun _ -> 1)()) }"}},
		{lch, "main { recover(fun () -> 1 + 1) }", []string{"LiftM 0: main { recover(fun () -> 2) }"}},
		{lch, "main { recover(fun () -> 2) }", []string{"Recover 0: main { Returned(2) }"}},
		{lch, `main { recover(fun () -> recover(fun () -> 1 + fail("a"))) }`, []string{`Catch 0: main { recover(fun () -> Failed("a")) }` + caught}},
		{lch, "main { case 1 { 2 | 1 when false -> 0 | n -> n } }", []string{"LiftM 0: main { if false then 0 else case 1 { n -> n } }"}},

		{lact, "new a in main a { receive { 3 -> 0 | after 5 -> 1 } } [1]", []string{"Timeout 0t: main a { 1 } [1]"}},
		{lact, "new a in main a { receive { 3 -> 0 | after 0 -> 1 } } [3]", []string{"SelRecv 0: main a { 0 } []"}},
		{lact, "new a in new b in main a { watch(b) } || actor b { 7 }", []string{"Watch 0: main a { Returned(7) } [] || actor b { 7 } []"}},
		{lact, "new a in new b in main a { watch(b) } || actor b { assert(false) }", []string{
			`Watch 0: main a { Failed("assertion failed") } [] || actor b { assert(false) } []`,
		}},
		{lact, "new a in new b in main a { let _ = watch(b) in () } || actor b { let _ = watch(a) in () }", nil},
	} {
		steps, err := start(t, test.calculus, "config "+test.config).Steps()
		var got []string
		for _, step := range steps {
			got = append(got, string(step.Rule)+" "+step.String()+": "+strings.ReplaceAll(leaves(step.Next), "{ | ", "{ "))
		}
		if err != nil || !slices.Equal(got, test.steps) {
			t.Errorf("%s\ngot  %q, %v\nwant %q", test.config, got, err, test.steps)
		}
	}
}

// Each program has one outcome and prints nothing, so every state must run on to just that.
func TestStatesWithAddedFormsRunOn(t *testing.T) {
	const same = "def same(x, y) = x == y\ndef differ(x) = [x] != [x]\n"
	for _, test := range []struct {
		name       string
		calculus   syntax.Calculus
		text, want string
	}{
		{"a fault was caught", lch, "def main = let _ = recover(fun () -> 1 / 0) in 1", "1 with a fault"},
		{"a give faults", lch, "def main = let c = newCh(0) in fork give 1 c; close(c); 1", "1 with a fault"},
		{"an arm faults", lch, "def main = let c = newCh in close(c); recover(fun () -> choose { give 1 c -> 2 })", `Failed("give to a closed channel") with a fault`},
		{"a caught close is forgotten", lch, "def main = let c = newCh in close(c); (recover(fun () -> close(c)), 1 + 1)", `(Failed("close of a closed channel"), 2) with a fault`},
		{"a negative capacity", lch, "def main = recover(fun () -> newCh(0 - 1))", `Failed("negative capacity") with a fault`},
		{"a fork leaves its recover", lch, `def main = recover(fun () -> fork fail("a"))`, "Returned() with a fault"},
		{"a reason like an overflow", lch, `def main = recover(fun () -> fail("integer overflow"))`, `Failed("integer overflow") with a fault`},
		{"a guard recovers", lch, "def main = case 0 { n when recover(fun () -> 1 / n) == Returned(1) -> 1 | _ -> 2 }", "2 with a fault"},
		{"a guard is tried once", lch, "def main = case (1, 2) { (x, 2) | (1, x) when x == 2 -> x | _ -> 0 }", "0"},
		{"an arm's pattern leaves its channel", lch, "def main = let c = newCh in give 1 c; choose { take c as c -> c }", "1"},
		{"built-ins as values", lch, "def main = let (shut, try) = (close, recover) in let c = newCh in shut(c); try(fun _ -> c == c)", "Returned(true)"},
		{"a name like a built-in", lch, "config new close in main { (close, close == close) } || buffer close []", "(<ref>, true)"},
		{"a local hides fail", lch, "def main = (fun fail -> (recover(fun () -> 1 / 0), fail)) 1", `(Failed("division by zero"), 1) with a fault`},
		{"a fault is watched later", lact, "def main = let p = spawn (1 / 0) in sleep(5); watch(p)", `Failed("division by zero") with a fault`},
		{"a faulted guard is watched", lact, "def main = let p = spawn receive { n when 1 / n > 0 -> n } in send 0 p; watch(p)", `Failed("division by zero") with a fault`},

		{
			"Ending is hidden", lch, "type Ending = Returned | Failed(Int)\ndef fail(x) = Failed(x)\n" +
				"def main = (recover(fun () -> 1 / 0), recover(fun () -> Returned), fail(1))",
			`(Failed("division by zero"), Returned(Returned), Failed(1)) with a fault`,
		},
		{
			"a hidden Ending is in a buffer", lch, "type T = Failed\ndef via(x) = let c = newCh in give [x] c; take c\n" +
				"def main = (via(recover(fun () -> 1 / 0)), Failed == Failed)",
			`([Failed("division by zero")], true) with a fault`,
		},
		{
			"Ending is hidden from watch", lact, "type Ending = Returned | Failed(Int)\ndef code(e) = case e { Returned -> 0 | Failed(n) -> n }\n" +
				"def main = send watch(spawn (1 / 0)) self; (receive, watch(spawn 1), code(Failed(2)))",
			`(Failed("division by zero"), Returned(1), 2) with a fault`,
		},
		{
			"main returns its own Failed, and the built-in", lact, "type T = Failed(Int)\ndef main = let e = watch(spawn (1 / 0)) in (e, Failed(1))",
			`(Failed("division by zero"), Failed(1)) with a fault`,
		},
		{
			"both are in a mailbox", lact, "type T = Returned | Failed(Int)\ndef fail(x) = Failed(x)\n" +
				"def main = let p = spawn (receive, receive) in let e = watch(spawn watch(spawn (1 / 0))) in\n" +
				"send (e, fail(1)) p; send (e, Returned) p; wait p",
			`((Returned(Failed("division by zero")), Failed(1)), Returned(Failed("division by zero")), Returned) with a fault`,
		},
		{
			"a hidden Ending is in a guard, and in a function that is sent", lact, "type T = Returned\n" +
				"def main = let e = watch(spawn 1) in let p = spawn (let _f = receive in 2) in send (fun () -> e) p;\n" +
				"send 0 self; receive { 0 when e == e -> (wait p, e, Returned) }",
			"(2, Returned(1), Returned)",
		},
		{
			"both are in a buffer that is closed", lch, "type T = Failed(Int)\n" +
				"def main = let c = newCh(1) in fork (); give (recover(fun () -> 1 / 0), Failed(1)) c; close(c); (take c, choose { closed c -> 2 })",
			`((Failed("division by zero"), Failed(1)), 2) with a fault`,
		},
		{
			"a hidden Ending is in a function in a buffer", lch, "type T = Returned\n" +
				"def main = let (c, e) = (newCh, recover(fun () -> 1)) in give (fun () -> e) c; ((take c)(), Returned)",
			"(Returned(1), Returned)",
		},

		{"functions are compared", lch, same + "def main = same(not, not)", "stuck with a fault"},
		{"a difference comes first", lch, same + "def main = (same((1, not), (2, not)), same([], [not]))", "(false, false)"},
		{"through another def", lact, same + "type Job = Job(Bool -{Int}-> Bool)\ndef via(x) = differ(Some(x))\ndef main = via(Job(not))", "stuck with a fault"},
		{"in a guard", lact, "def f(x) = receive { n when (n, x) == (0, x) -> 1 | _ -> 2 }\ndef main = send 1 self; f(not)", "2"},
	} {
		t.Run(test.name, func(t *testing.T) {
			runsOn := func(s *State) {
				program, _ := compile.File(alone.MustCheck(t, s.Program(), test.calculus))
				if ran, err := machine.Run(t.Context(), program, machine.Options{}); err != nil || ran.Outcome.String() != test.want {
					t.Fatalf("%s, %v from\n%s", ran.Outcome, err, s.Program())
				}
			}
			first := start(t, test.calculus, test.text)
			runsOn(first)
			last, err := replay(t, first, nil, func(step Step) { runsOn(step.Next) })
			if got := last.Outcome().String(); err != nil || got != test.want {
				t.Errorf("got %s, %v; want %s", got, err, test.want)
			}
		})
	}
}

func TestOnlyProgramsThatNeedItAreRespelt(t *testing.T) {
	const declarations = "type T = Failed\n\ndef has(key, (k, _)) = key == k\n\n"
	s := start(t, lch, declarations+"def main = fun (close, fail) -> has(1, (2, not))")
	if want := declarations + "config\n  main { fun (close, fail) -> has(1, (2, not)) }\n"; s.Program() != want {
		t.Errorf("got\n%s", s.Program())
	}
}

func TestSchedulesNameArmsPartnersAndTimeouts(t *testing.T) {
	s := start(t, lch, `def id(x) = x
def main =
  let (c, d) = (newCh(0), newCh(0)) in
  fork give id(1) c;
  fork give id(2) c;
  choose { take d -> 0 | take id(c) as x -> x | after id(5) -> 9 }`)
	for text, want := range map[string]string{
		"0x2.1+0a2": "1", "0x2.2+0": "2", "0x2.2": "2", "0x2.0a2": "1", "0x2.0t": "9",
		"0x2.0a1":  "move 3 is for process 0, which cannot take that arm",
		"0x2.1+2":  "move 3 is for process 1, which cannot meet process 2 in that way",
		"0x2.1+7":  "move 3 is for process 7, which does not exist",
		"0t":       "move 1 is for process 0, which cannot time out there",
		"0x2.0t.1": "move 4 is for process 1, which is blocked",
	} {
		moves, _ := schedule.Parse(text)
		last, err := replay(t, s, moves, func(Step) {})
		if got := last.Outcome().String(); err == nil && got != want || err != nil && !strings.HasSuffix(err.Error(), "program: "+want) {
			t.Errorf("%s: got %s, %v", text, got, err)
		}
	}
}

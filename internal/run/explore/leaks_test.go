package explore_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

func checkMarks(t *testing.T, c cases.Case, options explore.Options) {
	t.Helper()
	r := search(t, compiled(t, c.Calculus, c.Text), options)
	line := func(span syntax.Span) int { return 1 + strings.Count(c.Text[:span.Start], "\n") }
	var leaks, idle []int
	for _, leak := range r.Leaks {
		leaks = append(leaks, line(leak.Span))
	}
	for _, span := range r.Idle {
		idle = append(idle, line(span))
	}
	if !r.Complete() || !slices.Equal(leaks, c.Lines("leak")) || !slices.Equal(idle, c.Lines("idle")) {
		t.Errorf("%s: limit %d, leaks on lines %v, idle on %v\n%s", c.Name, r.Limit, leaks, idle, c.Text)
	}
}

func TestListedLeaks(t *testing.T) {
	for _, c := range cases.Concurrency() {
		checkMarks(t, c, explore.Options{})
		checkMarks(t, c, explore.Options{Unreduced: true})
	}
}

func TestIdleOrLeaked(t *testing.T) {
	const start = "\ndef main = let (a, b) = (newCh, newCh(0)) in give 1 a; fork f(a, b)"
	for name, text := range map[string]string{
		"through helpers":      "def get(c) = take c // idle\ndef next(c) = print(\"x\"); get(c)\ndef f(a, b) = next(a); f(a, b)",
		"late in a helper":     "def get(c) = take c // leak\ndef both(a, b) = take a; get(b)\ndef f(a, b) = both(a, b); f(a, b)",
		"late in the loop":     "def f(a, b) = take a;\ntake b; // leak\nf(a, b)",
		"before the loop":      "def loop(a) = take a; loop(a)\ndef f(a, b) = take b; loop(a) // leak",
		"mutual recursion":     "def f(a, b) = take a; g(a, b)\ndef g(a, b) = take b; f(a, b) // idle",
		"rec":                  "def f(a, b) = (rec go c -> take c; go(c))(a) // idle",
		"curried rec":          "def f(a, b) = let go = rec go c -> fun n -> go(c)(n + take c) in go(a)(0) // idle",
		"a loop as a function": "def forever(g) = g(); forever(g)\ndef f(a, b) = forever(fun () -> take a) // idle",
		"a way to return":      "def f(a, b) = if take a == 0 then () else f(a, b) // leak",
		"a way to fail":        "def f(a, b) = if take a == 0 then fail(\"no\") else f(a, b) // idle",
		"no loop":              "def f(a, b) = take b; fail(\"no\") // leak",
		"never closed":         "def f(a, b) = choose { take a -> f(a, b) | closed a -> () } // leak",
		"a choice":             "def f(a, b) = choose { take a -> f(a, b) | give 1 b -> f(a, b) } // idle",
		"a giver":              "def f(a, b) = give 1 b; f(a, b) // leak",
		"under recover":        "def loop(a) = take a; loop(a) // idle\ndef f(a, b) = let _ = recover(fun () -> loop(a)) in ()",
		"one of a crowd":       "def crowd(n) = if n == 0 then () else (fork take newCh; crowd(n - 1)) // leak\ndef f(a, b) = crowd(500)",
	} {
		checkMarks(t, cases.Case{Name: name, Calculus: lch, Text: text + start}, explore.Options{})
	}
	const serve = "def serve() = receive { 1 -> serve() } // idle\n"
	for name, text := range map[string]string{
		"watchers":       serve + "def guard(p) = let _ = watch(p) in () // idle\ndef main = let _ = spawn guard(spawn guard(spawn serve())) in ()",
		"a late watcher": serve + "def guard(p) = let _ = receive in let _ = watch(p) in () // idle\ndef main = let g = spawn guard(spawn serve()) in let _ = spawn send 1 g in send 2 g",
		"a waiter":       serve + "def main = let _ = spawn wait (spawn serve()) in () // leak",
		"of a leak":      "def one() = receive + 1 // leak\ndef main = let _ = spawn watch(spawn one()) in () // leak",
		"of itself":      "def main = let _ = spawn (let _ = watch(self) in ()) in () // leak",
		"main is stuck":  "def main = let _ = spawn (receive + 1) in receive + 1",
	} {
		for _, unreduced := range []bool{false, true} {
			checkMarks(t, cases.Case{Name: name, Calculus: lact, Text: text}, explore.Options{Unreduced: unreduced})
		}
	}
}

func TestTimeoutsLast(t *testing.T) {
	for main, want := range map[string][]string{
		"fork (sleep(20); give 1 c); choose { take c as n -> n | after 10 -> 0 }":          {"0"},
		"fork (sleep(5); give 1 c); choose { take c as n -> n | after 10 -> 0 }":           {"1"},
		"fork (sleep(4); sleep(6); give 1 c); choose { take c as n -> n | after 10 -> 0 }": {"0", "1"},
		"fork give 1 c; choose { take c as n -> n | after -1 -> 0 }":                       {"0", "1"},
		"fork (sleep(9223372036854775807); give 2 c); fork (sleep(1); give 1 c); take c":   {"1"},
	} {
		r := search(t, compiled(t, lch, "def main = let c = newCh(1) in "+main), explore.Options{Timeouts: explore.TimeoutsLast})
		if got := texts(r.Outcomes); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", main, got, want)
		}
	}
	const ticker = "def tick(c) = choose { take c -> () | after 3 -> tick(c) }\ndef main = let c = newCh in fork tick(newCh); tick(c)"
	if r := search(t, compiled(t, lch, ticker), explore.Options{Timeouts: explore.TimeoutsLast}); !r.Complete() || len(r.Endless) != 1 {
		t.Errorf("states differ by the time alone: limit %d after %d", r.Limit, r.States)
	}
}

func TestOnlyUncaughtFaultsAreTroubles(t *testing.T) {
	const crash = "def crash(): Int = fail(\"x\")\ndef spin() = spin()\n"
	for text, want := range map[string]int{
		"def main = watch(spawn crash())":                                                              0,
		"def main = let p = spawn crash() in let _ = spawn crash() in watch(p)":                        1,
		"def main = let p = spawn crash() in receive { 1 -> watch(p) | after 0 -> Returned(1) }":       1,
		"def loop() = let _ = watch(spawn crash()) in loop()\ndef main = loop()":                       0,
		"def loop(p) = receive { 1 -> watch(p) | after 1 -> loop(p) }\ndef main = loop(spawn crash())": 1,
		"def main = let _ = watch(spawn crash()) in let _ = spawn crash() in spin()":                   1,
	} {
		r := search(t, compiled(t, lact, crash+text), explore.Options{})
		faults := slices.DeleteFunc(r.Troubles, func(t explore.Trouble) bool { return t.Kind != machine.Uncaught })
		if len(faults) != want {
			t.Errorf("%s\n%s", text, findings(r))
		}
	}
}

package explore_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/syntax"
)

const locks = `def lock() = let l = newCh in give () l; l
def both(a, b) = take a; take b; give () b; give () a
def main = let (a, b, done) = (lock(), lock(), newCh) in fork (both(ORDER); give 1 done); both(a, b); take done`

func TestWarnings(t *testing.T) {
	for name, test := range map[string]struct {
		calculus   syntax.Calculus
		text, want string
	}{
		"locks in opposite orders": {lch, strings.Replace(locks, "ORDER", "b, a", 1),
			"deadlock at take b: `main` gets stuck here (sometimes, depending on the schedule): it waits to take from `b`\n" +
				"  both(a, b): `main` is in this call\n  take b: `both` waits to take from `b` (made as `a`)\n  both(b, a): `both` is in this call\n"},
		"a leak": {lch, "def main = let c = newCh(0) in fork give 1 c; choose { take c -> () | after 5 -> () }",
			"leak at give 1 c: `thread` leaks here (sometimes, depending on the schedule): after `main` returns, it still waits to give to `c`\n"},
		"a supervised crash": {lact, "def loop() = let _ = watch(spawn (1 / 0)) in loop()\ndef main = loop()", ""},
		"a recovered fault":  {lch, "def main = recover(fun () -> assert(false))", ""},
		"locks in one order": {lch, strings.Replace(locks, "ORDER", "a, b", 1), ""},
		"an idle server":     {lact, "def serve() = receive; serve()\ndef main = send () (spawn serve())", ""},
		"no main":            {lch, "config new c: Int in buffer c [] || thread { take c; () }", ""},
		"no clause matches": {lact, "def main = send 1 self; receive { 2 -> () }",
			"deadlock at receive: `main` gets stuck here (always): it waits to receive a message that matches a clause\n"},
		"a wait for the faulted": {lact, "def main = let p = spawn (1 / 0) in wait p",
			"fault at 1 / 0: division by zero stops `p` (always)\n" +
				"deadlock at wait p: `main` gets stuck here (always): it waits for `p` to finish\n"},
		"a fault in a race": {lch, "def main = let c = newCh in fork give 0 c; give 1 c; 1 / take c",
			"fault at 1 / take c: division by zero stops `main` (sometimes, depending on the schedule)\n"},
		"stuck beside a loop": {lch, "def spin() = spin()\ndef main = let (a, b) = (newCh, newCh) in fork spin(); choose a b",
			"deadlock at choose a b: `main` gets stuck here (always): it waits to choose from `a` or `b`\n"},
		"stuck beside a counter": {lch, "def tick(n) = tick(n + 1)\ndef main = let c = newCh in fork tick(0); take c",
			"deadlock at take c: `main` gets stuck here (on some schedules, and perhaps on all): it waits to take from `c`\n"},
		"a slow giver": {lch, `def slow(n, c) = if n == 0 then give 1 c else slow(n - 1, c)
def main = let c = newCh in fork slow(1000000000000, c); take c`, ""},
		"endless growth":    {lch, "def f(xs) = f(xs ++ xs)\ndef main = f([0])", ""},
		"endless processes": {lch, "def f() = fork f(); f()\ndef main = f()", ""},
	} {
		got := ""
		for _, w := range explore.Warnings(t.Context(), checked(t, test.calculus, test.text)) {
			got += fmt.Sprintf("%s at %s: %s\n", w.Code, test.text[w.Start:w.End], w.Message)
			for _, related := range w.Related {
				got += fmt.Sprintf("  %s: %s\n", test.text[related.Start:related.End], related.Message)
			}
		}
		if got != test.want {
			t.Errorf("%s:\ngot  %s\nwant %s", name, got, test.want)
		}
	}
}

func TestNoWarningsWithoutAFinishedSearch(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if got := explore.Warnings(cancelled, checked(t, lact, "def main = receive + 1")); got != nil {
		t.Errorf("cancelled: %v", got)
	}
	for _, text := range []string{"def main = receive +", "def f() = receive"} {
		if got := explore.Warnings(t.Context(), check.File(syntax.Parse(text, lact), nil)); got != nil {
			t.Errorf("%s: %v", text, got)
		}
	}
}

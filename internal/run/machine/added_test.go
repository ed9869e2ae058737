package machine_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

func TestAddedForms(t *testing.T) {
	const declarations = `
type T = A(Int) | B(Int, Int) | C
def same(x, y) = x == y
def upTo(n) = if n == 0 then [] else n :: upTo(n - 1)
def try(f) = case recover(f) { Returned(_) -> "" | Failed(why) -> why }
def count(a, b, n, left) = if n == 0 then left else choose { give () a -> count(a, b, n - 1, left + 1) | give () b -> count(a, b, n - 1, left) }
def poll(c) = choose { take c as x -> x | else -> poll(c) }
`
	for _, test := range [][2]string{
		{`let c = newCh in (c == c, c == newCh, [A(1), C] != [A(1), C], (1, "a") == (1, "b"), upTo(500000) == upTo(500000))`, `(true, false, false, false, true)`},
		{`same((1, not), (2, not))`, `false`},
		{`let x = [(1, not)] in try(fun () -> same(x, x))`, `"comparison of functions" with a fault`},
		{`case B(1, 2) { B(x, _) | B(_, x) when x == 2 -> 0 | A(x) | B(_, x) -> x | C -> 9 }`, `2`},
		{`case (3, 1) { (1, x) | (x, 1) when x > 5 -> (0, 0) | p -> p }`, `(3, 1)`},
		{`(try(fun () -> 9223372036854775807 + 1), try(fun () -> fail("integer overflow")), try(fun () -> newCh(-1)), try(fun () -> assert(false)))`,
			`("overflow", "integer overflow", "negative capacity", "assertion failed") with a fault`},
		{`recover(fun () -> (try(fun () -> 1 / 0), 1 + fail("outer")))`, `Failed("outer") with a fault`},
		{`let c = newCh(0) in fork close(c); try(fun () -> give 1 c)`, `"give to a closed channel" with a fault`},
		{`let c = newCh(9223372036854775807) in give 1 c; let f = close in f(c); (take c, try(fun () -> f(c)))`, `(1, "close of a closed channel") with a fault`},
		{`let c = newCh(0) in choose { give 1 c -> 1 | take c -> 2 | else -> 3 }`, `3`},
		{`let c = newCh(0) in fork give 7 c; choose { else -> 0 | take c as x -> x }`, `7`},
		{`let c = newCh(0) in fork give 7 c; choose (newCh) c`, `inr 7`},
		{`let n = count(newCh, newCh, 1000, 0) in 400 < n && n < 600`, `true`},
		{`fork (sleep(30); print("c")); fork (sleep(10); print("a"); sleep(10); print("b")); sleep(1000000000000)`, `prints ["a", "b", "c"] ()`},
		{`let c = newCh in fork (sleep(20); give 1 c); poll(c)`, `1`},
	} {
		if got := run(t, lch, declarations+"def main = "+test[0], machine.Options{}).Outcome.String(); got != test[1] {
			t.Errorf("%s\ngot  %s\nwant %s", test[0], got, test[1])
		}
	}
}

func TestACrowdOnOneChannelTakesLinearWork(t *testing.T) {
	const crowd = 20_000
	for _, channel := range []string{"newCh(0)", "newCh(1)"} {
		for _, roles := range [][2]string{
			{"give 1 c", "take c"}, {"take c", "give 1 c"}, {"choose { take c -> 1 | closed c -> 0 | after 9999 -> 2 }", "give 1 c"},
		} {
			text := fmt.Sprintf(`def times(n, f) = if n == 0 then () else (let _ = f() in times(n - 1, f))
def main = let c = %s in times(%d, fun () -> fork (let _ = %s in ())); times(%[2]d, fun () -> %[4]s)`, channel, crowd, roles[0], roles[1])
			if r := run(t, lch, text, machine.Options{Limits: machine.Limits{Work: 50 * crowd}}); !r.Outcome.Finished || r.Limit != machine.NoLimit {
				t.Errorf("%s\nlimit %d, outcome %s", text, r.Limit, r.Outcome)
			}
		}
	}
}

func TestAnEndlessRunReportsOnlyTheFaultsThatNobodyWatches(t *testing.T) {
	var heard []string
	options := within(500_000, 1<<20)
	options.Judge = explore.Judge
	options.Fault = func(f machine.Fault) { heard = append(heard, fmt.Sprint(f.Reason, " ", f.Pending)) }
	run(t, lact, `def loop(p) = case watch(spawn (fail("supervised") + 1)) { Failed(_) -> loop(p) | Returned(_) -> watch(p) }
def main = let _ = spawn fail("lost") in loop(spawn fail("put off"))`, options)
	if got, want := strings.Join(heard, ", "), "lost false, put off false"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSchedulesWithArmsPartnersAndTimeouts(t *testing.T) {
	p := compiled(t, lch, `def main = let (a, b) = (newCh(0), newCh(1)) in
  fork give 1 a; fork give 2 a; fork give 3 b; choose { take a as x -> x | after 5 -> 0 | take b as x -> x }`)
	for text, want := range map[string]string{
		"0x3.2+0a1":   "2",
		"0x3.2":       "2",
		"0x3.0a1":     "1",
		"0x3.3.0a3":   "3",
		"0x3.0t":      "0",
		"0x3.3.0t":    "has an arm that is ready",
		"0x3.0a3":     "finds that arm of its `choose` not ready",
		"0x3.0a2":     "has no arm `a2`",
		"0x3.0l":      "has no arm `l`",
		"0x3.0+1":     "cannot give to process 1",
		"0x3.1+7":     "process 7, which does not exist",
		"0t":          "is not at an `after` or an `else`",
		"0x3.1+0.2":   "process 2, which is blocked",
		"0x3.1a1+0a1": "is not at a `choose`",
	} {
		moves, _ := schedule.Parse(text)
		r, err := machine.Run(t.Context(), p, machine.Options{Schedule: moves})
		if err == nil && r.Outcome.Value != want || err != nil && (len(want) == 1 || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %v and %v, want %q", text, r, err, want)
		}
	}
}

func TestALeakOutlivesTheCensus(t *testing.T) {
	options := within(0, 1<<20)
	options.Leaks = true
	r := run(t, lact, `def serve() = let _ = receive + 1 in serve()
def crowd(n) = if n == 0 then () else let _ = spawn serve() in crowd(n - 1)
def main = crowd(20000); let _ = spawn (receive + 1) in crowd(20000)`, options)
	if len(r.Leaks()) != 1 || len(r.Left.Waiters)+r.Left.More != 40001 {
		t.Errorf("got %v, with %d more", r.Leaks(), r.Left.More)
	}
}

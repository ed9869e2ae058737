package report

import (
	"testing"

	"github.com/metaphor/metaphor/internal/run/machine"
)

func TestAWaitComesWithItsCalls(t *testing.T) {
	ran, err := Run(t.Context(), file(`def lock(m) = take m
def second(a, b) = lock(a); lock(b)
def even(n, a, b) = if n == 0 then second(a, b) else odd(n - 1, a, b)
def odd(n, a, b) = even(n - 1, a, b)
def main = let (a, b) = (newCh, newCh) in give () a; close(b); even(1000, a, b); 1`), machine.Options{})
	const want = "main is stuck:\n" +
		"  a.lch:1:15: `main` waits to take from `b`, which is closed\n" +
		"    in `lock(b)` at a.lch:2:29\n" +
		"    in `second(a, b)` at a.lch:3:36\n" +
		"    in `even(n - 1, a, b)` at a.lch:4:20\n" +
		"    in `odd(n - 1, a, b)` at a.lch:3:54\n" +
		"    in `even(1000, a, b)` at a.lch:5:64\n"
	if err != nil || ran.Notes != want {
		t.Errorf("got %v and\n%s", err, ran.Notes)
	}
}

func TestLeaksAreReportedOnlyWhereAskedFor(t *testing.T) {
	s := file(`def serve(c) = take c; serve(c)
def main = let out = newCh(1) in fork serve(newCh); fork (give 1 out; give 2 out)`)
	const waiting = ", still waiting after main returns:\n  a.lch:2:71: `thread` waits to give to `out` (full)\n  a.lch:1:16: `serve` is idle\n"
	for leaks, want := range map[bool]Report{false: {}, true: {Notes: "`thread` leaks" + waiting, Status: Stuck}} {
		if ran, err := Run(t.Context(), s, machine.Options{Leaks: leaks}); err != nil || ran.Report != want {
			t.Errorf("got %v and %+v, want %+v", err, ran.Report, want)
		}
	}
	explored, err := Explore(t.Context(), s, Bounds{})
	want := "`thread` leaks on every schedule" + waiting + "idle after main returns, which is no leak: a.lch:1:16\n"
	if err != nil || explored.Notes != want || explored.Status != Fine ||
		len(explored.Leaks) != 1 || explored.Leaks[0] != (Leak{"thread", "a.lch", 2, 71, "default"}) {
		t.Errorf("got %v, %v and\n%s", err, explored.Leaks, explored.Notes)
	}
}

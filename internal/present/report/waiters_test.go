package report

import (
	"strings"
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
		"  a.lch:1:15: `main` waits to take from `m` (made as `b`), which is closed\n" +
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
	const waiting = ", still waiting after main returns:\n  a.lch:2:71: `thread` waits to give to `out` (full)\n" +
		"    because of a.lch:2:59: `thread` itself filled the channel here\n"
	for leaks, want := range map[bool]Report{false: {}, true: {Notes: "`thread` leaks" + waiting + "  a.lch:1:16: `serve` is idle\n", Status: Stuck}} {
		if ran, err := Run(t.Context(), s, machine.Options{Leaks: leaks}); err != nil || ran.Report != want {
			t.Errorf("got %v and %+v, want %+v", err, ran.Report, want)
		}
	}
	explored, err := Explore(t.Context(), s, Bounds{}, Wanted{})
	want := "`thread` leaks on every schedule" + waiting + "idle after main returns, which is no leak: a.lch:1:16\n"
	if err != nil || explored.Notes != want || explored.Status != Fine ||
		len(explored.Leaks) != 1 || explored.Leaks[0] != (Finding{"thread", "a.lch", 2, 71, "default", ""}) {
		t.Errorf("got %v, %v and\n%s", err, explored.Leaks, explored.Notes)
	}
}

func TestReportsSayWhy(t *testing.T) {
	for main, want := range map[string]string{
		"let m = sync.mutex() in let d = newCh in fork (sync.lock(m); give () d); take d; sync.lock(m)":          "a.lch:2:59: `thread` took the lock here, and has since returned",
		"let m = sync.mutex() in sync.lock(m); sync.withLock(m, fun () -> ())":                                   "`main` itself took the lock here",
		"let m = sync.rwMutex() in sync.readLock(m); sync.writeLock(m)":                                          "a.lch:2:38: `main` itself took the read lock here",
		"let m = sync.rwMutex() in sync.writeLock(m); sync.readLock(m)":                                          "`main` itself asked for the write lock",
		"let c = sync.cell(0) in sync.update(c, fun n -> sync.get(c))":                                           "a.lch:2:36: `main` itself began to use it here",
		"let g = sync.waitGroup() in sync.add(g, 2); sync.done(g); sync.await(g)":                                "the group's counter is still 1",
		"let (events, _) = (fun () -> (newCh(0), 1))() in give 1 events":                                         "waits to give to `events`",
		"let m = sync.mutex() in let c = sync.condition(m) in sync.signal(c); sync.lock(m); sync.awaitSignal(c)": "a.lch:2:65: `main` itself gave the last signal",
		"let n = 3 in assert(n + 1 == 5)":                                                                        "assertion failed: 4 == 5 is false, which stops `main`",
	} {
		s := file("import std/sync\ndef main = " + main)
		explored, err := Explore(t.Context(), s, Bounds{}, Wanted{})
		if err != nil || !strings.Contains(explored.Notes, want) {
			t.Errorf("%s\ngot %v and\n%s\nwant %q", main, err, explored.Notes, want)
		}
	}
}

func TestATrapIsMentionedBesideTrouble(t *testing.T) {
	s := file("def tell(c) =\n  if true then print(\"a\") else print(\"b\");\n  give 1 c\ndef main = let c = newCh in tell(c); take c")
	explored, err := Explore(t.Context(), s, Bounds{}, Wanted{})
	if err != nil || !strings.Contains(explored.Notes, "this may be the cause") || !strings.Contains(explored.Notes, "[long-else]") {
		t.Errorf("got %v and\n%s", err, explored.Notes)
	}
}

func TestARunThatNeverEndsReportsItsTrouble(t *testing.T) {
	const leak = "def main = fork tick(0); fork give 1 newCh(0)"
	ran, err := Run(t.Context(), file("def tick(n) = sleep(1); tick(n)\n"+leak), machine.Options{Leaks: true})
	if err != nil || ran.Status != Stuck || !strings.HasSuffix(ran.Notes, "stopped: the run can never end\n") {
		t.Errorf("got %v and %+v", err, ran.Report)
	}

	// Nothing can tell that this one never ends, so it goes on.
	counting, told := file("def tick(n) = sleep(1); tick(n + 1)\n"+leak), ""
	counting.Tell = func(notes string) { told += notes }
	ran, err = Run(t.Context(), counting, machine.Options{Leaks: true, Limits: machine.Limits{Steps: 100_000}})
	if err != nil || ran.Status != Stuck || strings.Count(told, "leaks") != 1 || !strings.HasPrefix(ran.Notes, "stopped at the limit of 100,000 steps") {
		t.Errorf("got %v and %+v, after %q", err, ran.Report, told)
	}
}

func TestALongComparisonCountsAsSteps(t *testing.T) {
	s := file("type T = L | N(T, T)\ndef tree(n) = if n == 0 then L else let t = tree(n - 1) in N(t, t)\ndef main = tree(60) == tree(60)")
	ran, err := Run(t.Context(), s, machine.Options{Limits: machine.Limits{Steps: 10_000}})
	if err != nil || ran.Status != Limited {
		t.Errorf("got %v and %+v", err, ran.Report)
	}
}

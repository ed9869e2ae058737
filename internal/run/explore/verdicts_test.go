package explore_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/testing/cases"
)

var marks = map[machine.Kind]string{
	machine.Deadlocked: "deadlock", machine.Livelocked: "livelock", machine.Uncaught: "fault", machine.Leaked: "leak", machine.Runaway: "leak",
}

// checkVerdicts claims that the search, and the editor, report just the lines that are marked.
func checkVerdicts(t *testing.T, c cases.Case) {
	t.Helper()
	line := func(offset int) int { return 1 + strings.Count(c.Text[:offset], "\n") }
	r := search(t, compiled(t, c.Calculus, c.Text), explore.Options{Work: 2_000_000})
	if r.Complete() == strings.Contains(c.Text, "// incomplete") {
		t.Errorf("%s: limit %d", c.Name, r.Limit)
	}
	searched, warned := map[string][]int{}, map[string][]int{}
	for _, found := range slices.Concat(r.Troubles, r.Leaks) {
		searched[marks[found.Kind]] = append(searched[marks[found.Kind]], line(found.Start))
	}
	for _, w := range explore.Warnings(t.Context(), checked(t, c.Calculus, c.Text)) {
		warned[w.Code] = append(warned[w.Code], line(w.Start))
	}
	for _, mark := range []string{"deadlock", "livelock", "fault", "leak"} {
		if want := c.Lines(mark); !slices.Equal(searched[mark], want) || !slices.Equal(warned[mark], want) {
			t.Errorf("%s: %s on lines %v, and in the editor on %v; want %v\n%s", c.Name, mark, searched[mark], warned[mark], want, c.Text)
		}
	}
}

func TestListedVerdicts(t *testing.T) {
	for _, c := range cases.Verdicts() {
		checkVerdicts(t, c)
	}
}

func TestVerdictsWithChannels(t *testing.T) {
	const tick = "import std/sync\ndef tick() = sleep(1); tick()\n"
	for name, text := range map[string]string{
		"main waits beside a ticker":       "def main = fork tick(); take (newCh : ChanRef(Int)) // deadlock",
		"the victims of a deadlock":        "def main = let c = newCh(0) in fork tick(); fork give 1 c;\ngive 2 c // deadlock",
		"a group that is never done":       "def main = let g = sync.waitGroup() in sync.add(g, 1); fork (tick(); sync.done(g));\nsync.await(g) // deadlock",
		"a lock is never idle":             "def f(m) = sync.lock(m); f(m) // leak\ndef main = fork f(sync.mutex())",
		"nor is a cell":                    "def f(c) = let _ = sync.get(c) in f(c) // leak\ndef main = let c = sync.cell(0) in\nfork sync.update(c, fun n -> fork f(c); take newCh) // leak",
		"a server whose channel may close": "def f(c) = take c; f(c) // leak\ndef main = let c = newCh(0) in fork f(c); give () c; choose { take c -> () | after 1 -> close(c) }",
		"one channel of two is closed":     "def f(c, d) = choose { take c -> f(c, d) | take d -> f(c, d) }\ndef main = let c = newCh in fork f(c, newCh); close(c)",
		"a poll through a helper":          "def ready(c) = choose { take c -> true | else -> false } // livelock\ndef poll(c) =\n  if ready(c) then () else (sleep(1); poll(c))\ndef main = poll(newCh)",
		"a poll of a cell":                 "def poll(c) =\n  if sync.get(c) then () else poll(c) // livelock\ndef main = poll(sync.cell(false))",
		"a poll that ends":                 "def poll(c) = if sync.get(c) then () else poll(c)\ndef main = let c = sync.cell(false) in fork sync.set(c, true); poll(c)",
		"a loop that only sleeps":          "def nap(n) =\n  sleep(1);\n  if n == 0 then () else\n  nap(n) // livelock\ndef main = nap(1)",
		"a silent loop inside a server":    "def f(n) = if n == 0 then () else f(n) // livelock\ndef serve() = sleep(1); f(1); serve()\ndef main = serve()",
		"a silent thread":                  "def spin() = spin() // leak\ndef main = fork spin()",
		"one that polls beside main":       "def poll(c) = choose { take c -> () | else -> poll(c) }\ndef main = fork poll(newCh); tick()",
		"a leak beside a livelock":         "def poll(c) = choose { take c -> () | else -> poll(c) } // livelock\ndef main = fork give 1 newCh(0); // leak\npoll(newCh)",
		"workers that nobody waits for":    "def serve() = let c = newCh(0) in fork give 1 c; fork (let _ = take c in ()); sleep(1); serve()\ndef main = serve()",
		"workers that come and go":         "def serve() = let r = newCh(0) in fork give 1 r; let _ = take r in serve()\ndef main = fork serve()",
		"a blocked thread that is held":    "def hold(c) = choose { take newCh -> give 1 c | after 1 -> () }; hold(c)\ndef main = let c = newCh(0) in fork hold(c);\nfork (let _ = take c in ()) // leak",
		"main's fault has no leaks":        "def main = fork tick(); fork give 1 newCh(0);\nassert(1 == 2) // fault",
		"a long way to a leaky loop":       "def count(n) = if n == 0 then () else count(n - 1)\ndef serve() = fork give 1 newCh(0); serve() // leak\ndef main = count(100000); serve()",
		"a ticker and its server":          "def beat(c) = sleep(1); give 1 c; beat(c)\ndef log(c) = print(intToString(take c)); log(c)\ndef main = let c = newCh in fork beat(c); log(c)",
		"one that only signals":            "def beat(c) = sleep(1); give () c; beat(c)\ndef log(c) = take c; print(\"\"); log(c)\ndef main = let c = newCh in fork beat(c); log(c)",
		"a poll beside a counter":          "def poll(c) = choose { take c -> () | else -> poll(c) } // livelock\ndef count(n) = sleep(1); count(n + 1)\ndef main = fork count(0); poll(newCh) // incomplete",
		"a counter that may end it":        "def poll(c) = choose { take c -> () | else -> poll(c) }\ndef count(c, n) = sleep(1); if n < 0 then give () c else count(c, n + 1)\ndef main = let c = newCh in fork count(c, 0); poll(c) // incomplete",
		"a long way to a loop":             "def count(n) = if n == 0 then () else count(n - 1)\ndef main = count(300000); fork tick();\nfork give 1 newCh(0) // leak",
	} {
		checkVerdicts(t, cases.Case{Name: name, Calculus: lch, Text: tick + text})
	}
}

func TestVerdictsWithActors(t *testing.T) {
	const start = "import std/actor\ndef tick() = sleep(1); tick()\ndef serve() = receive { 1 -> serve() }\n"
	const crash = "type R = Get(actor.Caller(Int))\ndef broken() = receive { Get(_) -> sleep(5); fail(\"no\") }"
	for name, text := range map[string]string{
		"main waits for a ticker":          "def main = wait spawn tick()",
		"for a server, beside a ticker":    "def main = let _ = spawn tick() in wait spawn serve()",
		"for a server, and nothing moves":  "def main = wait spawn serve() // deadlock",
		"for a loop that could return":     "def poll() = receive { 1 -> () | after 0 -> poll() }\ndef main = wait spawn poll() // deadlock",
		"a watcher of a ticker":            "def main = let p = spawn tick() in let _ = spawn watch(p) in ()",
		"a waiter for one":                 "def main = let p = spawn tick() in let _ = spawn wait p in () // leak",
		"a call is given the fault":        crash + "\ndef ask(s) = case actor.call(s, Get, 1) { actor.TimedOut -> let _ = watch(s) in () | _ -> () }\ndef main = ask(spawn broken())",
		"unless it has timed out":          crash + " // fault\ndef main = actor.call(spawn broken(), Get, 100)",
		"a monitor's message is read":      "def main = actor.monitor(spawn (fail(\"no\") : Int), Some); receive",
		"or it is not":                     "def main = actor.monitor(spawn (fail(\"no\") : Int), Some) // fault",
		"a function of the user's gets it": "def main = actor.monitor(spawn (fail(\"no\") : Int), fun _ -> print(\"down\"))",
	} {
		checkVerdicts(t, cases.Case{Name: name, Calculus: lact, Text: start + text})
	}
}

// With time-outs last, time passes beside a loop that only it can end.
func TestTimePassesBesideABusyLoop(t *testing.T) {
	const text = "def poll(c) = choose { take c as n -> n | else -> poll(c) }\ndef main = let c = newCh in fork (sleep(5); give 7 c); poll(c)"
	r := search(t, compiled(t, lch, text), explore.Options{Timeouts: explore.TimeoutsLast})
	if !slices.Equal(texts(r.Outcomes), []string{"7"}) || len(r.Troubles)+len(r.Endless) > 0 {
		t.Error(findings(r))
	}
}

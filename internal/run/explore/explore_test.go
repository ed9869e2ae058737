package explore_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
)

var programs = flag.Uint64("programs", 100, "how many random programs of each kind to test the reduction on")

const lch, lact = syntax.Channels, syntax.Actors

func checked(t testing.TB, calculus syntax.Calculus, text string) *check.Result {
	t.Helper()
	r := alone.Check(text, calculus)
	if !r.OK() {
		t.Fatalf("%v\n%s", r.Diagnostics, text)
	}
	return r
}

func compiled(t testing.TB, calculus syntax.Calculus, text string) *code.Program {
	t.Helper()
	p, err := compile.File(checked(t, calculus, text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func texts(outcomes []explore.Outcome) []string {
	var all []string
	for _, o := range outcomes {
		all = append(all, o.String())
	}
	slices.Sort(all)
	return all
}

// search explores a program, and replays every schedule that it is given.
func search(t *testing.T, p *code.Program, options explore.Options) *explore.Result {
	t.Helper()
	r := explore.Program(t.Context(), p, options)
	for _, o := range r.Outcomes {
		moves, err := schedule.Parse(o.Schedule.String())
		if err != nil {
			t.Fatal(err)
		}
		if run, err := machine.Run(t.Context(), p, machine.Options{Schedule: moves}); err != nil || run.Outcome.String() != o.String() {
			t.Errorf("schedule %s does not give %s: %v, %v", moves, o.Outcome, run, err)
		}
	}
	for _, trouble := range slices.Concat(r.Troubles, r.Leaks, r.Unread) {
		if trouble.Replay(t.Context(), p, machine.Limits{Steps: 1_000_000}) == nil {
			t.Errorf("%v does not replay", trouble)
		}
	}
	return r
}

func TestListedOutcomes(t *testing.T) {
	for _, c := range slices.Concat(cases.Run(), cases.Concurrency(), cases.Runnable(cases.Protocols())) {
		t.Run(c.Name, func(t *testing.T) {
			want := c.Outcomes()
			r := search(t, compiled(t, c.Calculus, c.Text), explore.Options{})
			if got := texts(r.Outcomes); !r.Complete() || !slices.Equal(got, want) {
				t.Errorf("got %q (limit %d), want %q", got, r.Limit, want)
			}
		})
	}
}

func findings(r *explore.Result) string {
	var troubles []string
	for _, trouble := range slices.Concat(r.Troubles, r.Leaks) {
		troubles = append(troubles, fmt.Sprint(trouble.Trouble, trouble.Always))
	}
	for _, unread := range r.Unread {
		troubles = append(troubles, fmt.Sprint("unread ", unread.Always))
	}
	return fmt.Sprintf("outcomes %q\nendless %q\ntroubles %q\nidle %v", texts(r.Outcomes), texts(r.Endless), troubles, r.Idle)
}

func TestTheReductionLosesNothing(t *testing.T) {
	for name, write := range map[string]func(uint64, syntax.Calculus) string{
		"planned": generate.Program, "unruly": unruly, "extended": generate.Extended, "tangled": tangled,
		"crowded": crowded, "restless": restless,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var all tally
			for seed := range *programs {
				for _, calculus := range []syntax.Calculus{lch, lact} {
					text := write(seed, calculus)
					p := compiled(t, calculus, text)
					all.compare(t, text, p, explore.TimeoutsAny)
					if p.Timed() && name != "restless" { // beside a busy loop, the two let time pass at other points
						all.compare(t, text, p, explore.TimeoutsLast)
					}
				}
			}
			t.Logf("%+v", all)
			if name == "restless" && (all.endless < all.searches/2 || all.leaky < all.searches/10) {
				t.Errorf("too few of the programs run for ever, or leak")
			}
			if all.searches < int(*programs) || all.racy+all.endless < all.searches/10 || all.reducedStates > all.fullStates*2/3 {
				t.Errorf("the programs are too large or too tame, or the reduction does too little")
			}
		})
	}
}

type tally struct{ searches, tooLarge, racy, leaky, endless, reducedStates, fullStates int }

func (all *tally) compare(t *testing.T, text string, p *code.Program, mode explore.Timeouts) {
	full := explore.Program(t.Context(), p, explore.Options{
		Unreduced: true, Timeouts: mode, MaxStates: 5000, Wanted: func(schedule.Outcome) bool { return false },
	})
	if !full.Complete() {
		all.tooLarge++
		return
	}
	reduced := search(t, p, explore.Options{Timeouts: mode})
	if findings(reduced) != findings(full) || t.Failed() {
		t.Fatalf("mode %d, reduced:\n%s\nunreduced:\n%s\n%s", mode, findings(reduced), findings(full), text)
	}
	if all.searches%3 == 0 {
		eager := search(t, p, explore.Eager(explore.Options{Timeouts: mode}))
		if findings(eager) != findings(full) || t.Failed() {
			t.Fatalf("mode %d, with sprints:\n%s\nunreduced:\n%s\n%s", mode, findings(eager), findings(full), text)
		}
	}
	// Both searches save states in the same way, but a run saves none. It is too short for its clock to creep.
	for seed := range uint64(5) {
		run, _ := machine.Run(t.Context(), p, machine.Options{Seed: &seed, Leaks: true, Judge: explore.Judge, Limits: machine.Limits{Steps: 5000}})
		missed := slices.ContainsFunc(run.Troubles(), func(seen machine.Trouble) bool {
			return !slices.ContainsFunc(slices.Concat(reduced.Troubles, reduced.Leaks), func(found explore.Trouble) bool { return found.Trouble == seen })
		})
		if missed && mode == explore.TimeoutsAny || run.Limit == machine.NoLimit && (missed || !slices.Contains(texts(reduced.Outcomes), run.Outcome.String())) {
			t.Fatalf("mode %d: seed %d gives %s and %v, but the search found\n%s\n%s", mode, seed, run.Outcome, run.Troubles(), findings(reduced), text)
		}
	}
	all.searches++
	all.racy += min(len(full.Outcomes)/2, 1)
	all.leaky += min(len(full.Leaks), 1)
	all.endless += min(len(full.Endless), 1)
	all.reducedStates += reduced.States
	all.fullStates += full.States
}

// In each of these, a process comes by a reference in a roundabout way, and then races on it.
func TestRacesThroughPassedReferences(t *testing.T) {
	for _, test := range []struct {
		calculus syntax.Calculus
		main     string
	}{
		{lch, "let (c, d) = (newCh, newCh) in fork give 2 (take d); fork (print(\"\"); give c d); print(\"\"); give 1 c; take c"},
		{lch, "let (c, d) = (newCh, newCh) in fork give 2 (take d); fork give c d; give 1 c; take c"},
		{lch, "let (c, d) = (newCh, newCh) in fork (take d)(); fork give (fun () -> give 2 c) d; give 1 c; take c"},
		{lact, "let me = self in let p = spawn send 2 receive in let _ = spawn send me p in send 1 me; receive"},
		{lact, "let me = self in let p = spawn (receive; me) in let _ = spawn send 2 (wait p) in send () p; send 1 me; receive"},
	} {
		r := search(t, compiled(t, test.calculus, "def main = "+test.main), explore.Options{})
		if len(r.Outcomes) != 2 {
			t.Errorf("%s\n%s", test.main, findings(r))
		}
	}
}

func TestLoopsThroughFinitelyManyStatesFinish(t *testing.T) {
	for name, test := range map[string]struct {
		calculus          syntax.Calculus
		text              string
		outcomes, endless []string
	}{
		"a silent loop": {lch, "def spin() = spin()\ndef main = spin()", nil, []string{"stuck"}},
		"new channels each round": {lch, `def serve(c) = give () (take c); serve(c)
def ask(c) = let reply = newCh in give reply c; take reply; print("x"); ask(c)
def main = let c = newCh in fork serve(c); fork ask(c); fork ask(c); 1`, nil, []string{"1"}},
		"new actors each round": {lact, `def loop() = let me = self in let _ = spawn send () me in receive; loop()
def main = loop()`, nil, []string{"stuck"}},
		"a loop that can be left": {lch, `def loop(a, b) = case choose a b { inl () -> give () a; loop(a, b) | inr n -> n }
def main = let (a, b) = (newCh, newCh) in give () a; give 1 b; loop(a, b)`, []string{"1"}, nil},
		"a race beside a loop": {lch, `def spin() = spin()
def main = let c = newCh in fork spin(); fork give 0 c; fork give 1 c; 6 / take c`, nil, []string{"6", "stuck with a fault"}},
	} {
		r := search(t, compiled(t, test.calculus, test.text), explore.Options{})
		if !r.Complete() || !r.Loops || !slices.Equal(texts(r.Outcomes), test.outcomes) || !slices.Equal(texts(r.Endless), test.endless) {
			t.Errorf("%s: limit %d\n%s", name, r.Limit, findings(r))
		}
	}
}

func TestBoundsAreReported(t *testing.T) {
	const counter = `def loop(a, b, n) = case choose a b { inl () -> give () a; ROUND | inr () -> n }
def main = let (a, b) = (newCh, newCh) in give () a; give () b; loop(a, b, 0)`
	const chatter = `def say(s) = print(s); print(s); print(s); print(s)
def main = fork say("a"); fork say("b"); say("c")`
	for _, test := range []struct {
		text     string
		options  explore.Options
		want     machine.Limit
		outcomes bool
	}{
		{strings.Replace(counter, "ROUND", "loop(a, b, n + 1)", 1), explore.Options{MaxStates: 100}, machine.StateLimit, true},
		{strings.Replace(counter, "ROUND", "loop(a, b, n + 1)", 1), explore.Options{Memory: 50_000}, machine.MemoryLimit, true},
		{strings.Replace(counter, "ROUND", `print("x"); loop(a, b, n)`, 1), explore.Options{}, machine.EndlessOutcomes, true},
		{chatter, explore.Options{}, machine.OutcomeLimit, true},
		{"def f(n) = f(n + 1)\ndef main = f(0)", explore.Options{Work: 100_000}, machine.WorkLimit, false},
		{"def f(xs) = f(xs ++ xs)\ndef main = f([0])", explore.Options{Memory: 1 << 20}, machine.MemoryLimit, false},
	} {
		r := search(t, compiled(t, lch, test.text), test.options)
		if r.Limit != test.want || test.outcomes != (len(r.Outcomes) > 0) {
			t.Errorf("%s\ngot limit %d and %d outcomes, want limit %d", test.text, r.Limit, len(r.Outcomes), test.want)
		}
	}
}

func TestProgressAndCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := explore.Program(ctx, compiled(t, lch, "def f(n) = f(n + 1)\ndef main = f(0)"), explore.Options{Progress: func(explore.Progress) { cancel() }})
	if r.Limit != machine.Cancelled {
		t.Errorf("got limit %d", r.Limit)
	}
}

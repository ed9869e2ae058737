package simulation

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/effort"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

var (
	programs  = flag.Int("programs", effort.Of(10, 20), "how many programs to generate, half in each calculus")
	firstSeed = flag.Int("first", 0, "the number of the first")
	maxStates = flag.Int("states", effort.Of(150, 2000), "the bound on the states of each case and generated program")
)

func simulate(t testing.TB, r *check.Result, to translate.Target) *Simulation {
	t.Helper()
	s, err := New(t.Context(), r, to)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func example(t testing.TB, name string) *check.Result {
	t.Helper()
	all := cases.Load(os.DirFS("../../.."), "examples")
	c := all[slices.IndexFunc(all, func(c cases.Case) bool { return c.Name == name })]
	return alone.MustCheck(t, c.Text, c.Calculus)
}

func explain(f *Failure) string {
	return fmt.Sprintf("%s by %s is not matched after %s: %s\n%s\nreached\n%s\nexpected\n%s", f.Step.Rule, f.Step.Next.Who(f.Step.Process),
		f.Schedule, f.Difference, f.Before.Source.Config(), f.Reached.Config(), f.Next.Target.Config())
}

// A tally counts verifications by their target and how they ended.
type tally map[string]int

// verify fails the test if a step of a program is not matched, though a theorem covers it.
func (seen tally) verify(t *testing.T, name string, r *check.Result) {
	t.Helper()
	for _, to := range Targets(r) {
		s := simulate(t, r, to)
		v := s.Verify(t.Context(), *maxStates, nil)
		verdict := "whole"
		switch {
		case v.Failure != nil:
			verdict = "unmatched"
			t.Errorf("%s to %s: %s", name, to, explain(v.Failure))
		case errors.Is(v.Err, ErrNotCovered):
			verdict = "in part"
		case errors.Is(v.Err, step.ErrLimit):
			verdict = "cut short"
		case v.Err != nil:
			t.Errorf("%s to %s: %v", name, to, v.Err)
		}
		t.Logf("%s to %s: %d steps of %d states, %s", name, to, v.Steps, v.States, verdict)
		seen[string(to)+" "+verdict]++
		seen["steps"] += v.Steps
	}
}

func (seen tally) coversAllTheorems(t *testing.T) {
	t.Helper()
	t.Log(seen)
	for _, to := range []string{"channels", "actors", "actors-wait", "plain-receive"} {
		if seen[to+" whole"] == 0 {
			t.Errorf("no program was verified whole for %s", to)
		}
	}
}

func TestEveryStepOfTheExamplesAndCasesIsMatched(t *testing.T) {
	seen := tally{}
	for _, c := range slices.Concat(cases.Load(os.DirFS("../../.."), "examples"), cases.Run()) {
		r := alone.MustCheck(t, c.Text, c.Calculus)
		if !slices.Contains(translate.Targets(r), translate.PlainChannels) { // their locks have too many states
			t.Run(c.Name, func(t *testing.T) { seen.verify(t, c.Name, r) })
		}
	}
	seen.coversAllTheorems(t)
}

func TestEveryStepOfGeneratedProgramsIsMatched(t *testing.T) {
	seen := tally{}
	for n := *firstSeed; n < *firstSeed+*programs; n++ {
		calculus := syntax.Calculus(n % 2)
		seen.verify(t, fmt.Sprint("program ", n), alone.MustCheck(t, generate.Program(uint64(n/2), calculus), calculus))
	}
	seen.coversAllTheorems(t)
}

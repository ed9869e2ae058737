package verify_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/verify"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/effort"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

var programs = flag.Uint64("programs", effort.Of[uint64](6, 50), "how many generated programs of each kind to verify")

func TestEveryTranslationHasTheListedOutcomes(t *testing.T) {
	for _, c := range slices.Concat(cases.Run(), cases.Concurrency(), cases.Runnable(cases.Protocols()), cases.Load(os.DirFS("../../.."), "examples")) {
		t.Run(c.Name, func(t *testing.T) {
			want := c.Outcomes()
			checked := alone.Check(c.Text, c.Calculus)
			r, err := verify.File(t.Context(), checked, explore.Options{}, nil)
			if err != nil || len(r.Comparisons) != len(translate.Targets(checked)) {
				t.Fatal(r, err)
			}
			for _, comparison := range r.Comparisons {
				if comparison.Verdict != verify.Same {
					t.Fatalf("%+v", comparison)
				}
				var got []string
				for _, o := range comparison.Found.Outcomes {
					got = append(got, o.String())
				}
				if slices.Sort(got); !slices.Equal(got, want) {
					t.Errorf("%s: got %q, want %q", comparison.Target, got, want)
				}
			}
		})
	}
}

// Without knowing which actors are buffers, each search of actors would pass a million states.
func TestAPipelineIsDecided(t *testing.T) {
	text, err := os.ReadFile("../../tools/bench/searching/testdata/pipeline.lch")
	if err != nil {
		t.Fatal(err)
	}
	r, err := verify.File(t.Context(), alone.Check(string(text), syntax.Channels), explore.Options{MaxStates: 50_000}, nil)
	if err != nil || len(r.Source.Outcomes) != 2 || slices.ContainsFunc(r.Comparisons, func(c verify.Comparison) bool { return c.Verdict != verify.Same }) {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestKnowingOfBuffersLosesNoOutcome(t *testing.T) {
	const maxUndecided = 5 // percent
	verdicts := map[verify.Verdict]int{}
	for seed := range *programs {
		for _, write := range []func(uint64, syntax.Calculus) string{generate.Program, generate.Extended} {
			text := write(seed, syntax.Channels)
			r, err := verify.File(t.Context(), alone.Check(text, syntax.Channels), explore.Options{MaxStates: 2000}, nil)
			if err != nil || slices.ContainsFunc(r.Comparisons, func(c verify.Comparison) bool { return c.Verdict == verify.Different }) {
				t.Fatalf("seed %d: got %+v, %v for\n%s", seed, r, err, text)
			}
			for _, c := range r.Comparisons {
				verdicts[c.Verdict]++
			}
		}
	}
	all := verdicts[verify.Same] + verdicts[verify.Undecided]
	t.Logf("%d of %d comparisons are undecided", verdicts[verify.Undecided], all)
	if all == 0 || 100*verdicts[verify.Undecided] > maxUndecided*all {
		t.Errorf("over %d%% are undecided", maxUndecided)
	}
}

func compiled(t *testing.T, main string) *code.Program {
	t.Helper()
	const helpers = `def either(x, y) = let c = newCh in fork give x c; give y c; take c
def spin() = spin()
def atLeast(n) = if either(true, false) then n else atLeast(n + 1)
def main = `
	p, err := compile.File(check.File(syntax.Parse(helpers+main, syntax.Channels), nil))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestCompare(t *testing.T) {
	options := explore.Options{MaxStates: 50}
	for _, test := range []struct {
		source, other string
		verdict       verify.Verdict
		differences   string
	}{
		{"either(1, 2)", "either(2, 1)", verify.Same, "[] []"},
		{"either(1, 2)", "either(2, 3)", verify.Different, "[1] [3]"},
		{`print("a"); print("b")`, `print("b"); print("a")`, verify.Different, `[prints ["a", "b"] ()] [prints ["b", "a"] ()]`},
		{"1", "fork (let _ = 1 / 0 in ()); 1", verify.Different, "[1] [1 with a fault]"},
		{"1", "if either(true, false) then 1 else spin()", verify.Different, "[] [stuck]"},
		{"fork spin(); 1", "fork spin(); 2", verify.Different, "[1] [2]"},
		// A search that was cut short rules nothing out, but what it found is certain.
		{"atLeast(0)", "atLeast(0)", verify.Undecided, "[] []"},
		{"atLeast(0) * 0", "0", verify.Undecided, "[] []"},
		{"0", "atLeast(0) % 2", verify.Different, "[] [1]"},
	} {
		other := compiled(t, test.other)
		c := verify.Compare(t.Context(), explore.Program(t.Context(), compiled(t, test.source), options), other, options)
		if got := fmt.Sprint(c.Lost, c.Gained); c.Verdict != test.verdict || got != test.differences {
			t.Errorf("%s against %s: verdict %d, differences %s", test.source, test.other, c.Verdict, got)
		}
		for _, d := range c.Gained {
			run, err := machine.Run(t.Context(), other, machine.Options{Schedule: d.Schedule, Limits: machine.Limits{Steps: 10_000}})
			if err != nil || run.Outcome.String() != d.String() {
				t.Errorf("%s: schedule %s gives %v, %v", test.other, d.Schedule, run, err)
			}
		}
	}
}

// Each round leaves a closed channel in the common lock's ledger, and tosses a coin on a channel of its own.
const roundsOfClosing = `def coin() = let c = newCh(1) in give () c; choose { take c -> true | take c -> false }
def rounds(stop) =
  let done = newCh(0) in
  fork close(done);
  choose { closed stop -> 0 | closed done -> if coin() then rounds(stop) else 1 }
def main = let stop = newCh(0) in fork (if coin() then close(stop) else ()); rounds(stop)`

func TestBookkeepingKeepsNoStatesApart(t *testing.T) {
	r, err := verify.File(t.Context(), alone.Check(roundsOfClosing, syntax.Channels), explore.Options{MaxStates: 1000}, nil)
	if err != nil || len(r.Source.Outcomes) != 2 {
		t.Fatal(r, err)
	}
	for _, c := range r.Comparisons {
		if c.Verdict != verify.Same {
			t.Errorf("%s: got verdict %d, %v", c.Target, c.Verdict, c.Err)
		}
	}
}

// A diary notes the comparisons in the order in which they end.
type diary struct{ compared []verify.Comparison }

func (*diary) Progress(translate.Target, explore.Progress) {}
func (*diary) Long()                                       {}
func (d *diary) Compared(c verify.Comparison)              { d.compared = append(d.compared, c) }

func TestCheapTargetsComeFirstAndNoTextIsSearchedTwice(t *testing.T) {
	var heard diary
	checked := alone.Check(roundsOfClosing, syntax.Channels)
	r, err := verify.File(t.Context(), checked, explore.Options{}, &heard)
	if err != nil || len(heard.compared) != len(r.Comparisons) {
		t.Fatal(heard, err)
	}
	if first := heard.compared[0]; first.Found.States != r.Source.States {
		t.Errorf("%s came first, with %d states for the source's %d", first.Target, first.Found.States, r.Source.States)
	}
	for i, target := range translate.Targets(checked) {
		if r.Comparisons[i].Target != target {
			t.Errorf("comparison %d is of %s, not %s", i, r.Comparisons[i].Target, target)
		}
	}

	r, err = verify.File(t.Context(), alone.Check("def main = 1", syntax.Channels), explore.Options{}, nil)
	if err != nil || r.Comparisons[0].Found != r.Comparisons[1].Found {
		t.Errorf("equal translations were searched apart: %+v, %v", r, err)
	}
}

package trace

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

const (
	lch  = syntax.Channels
	lact = syntax.Actors
)

func written(t *testing.T, s *check.Result, format Format, o Options) (string, error) {
	var text strings.Builder
	err := Write(t.Context(), &text, s, format, o)
	return text.String(), err
}

type jsonStep struct{ Rule, Program string }

func stepsInJSON(t *testing.T, s *check.Result, o Options) ([]jsonStep, error) {
	t.Helper()
	text, err := written(t, s, Formats["json"], o)
	var steps []jsonStep
	if err := json.Unmarshal([]byte(text), &steps); err != nil {
		t.Fatalf("%v in %.2000s", err, text)
	}
	return steps, err
}

func TestSkippingHidesOnlyPureSteps(t *testing.T) {
	for _, c := range slices.Concat(cases.Run(), cases.Concurrency()) {
		summary := func(o Options) (rules, last string) {
			steps, err := stepsInJSON(t, alone.MustCheck(t, c.Text, c.Calculus), o)
			if err != nil {
				t.Fatal(err)
			}
			for i, step := range steps {
				if last = step.Program; step.Rule != "LiftM" {
					rules += step.Rule + " "
				} else if o.SkipPure && i > 0 {
					t.Errorf("%s: step %d is pure", c.Name, i)
				}
			}
			return rules, last
		}
		rules, last := summary(Options{})
		if got, gotLast := summary(Options{SkipPure: true}); got != rules || gotLast != last {
			t.Errorf("%s: got %s\n%s\nwant %s\n%s", c.Name, got, gotLast, rules, last)
		}
	}
}

func TestAddedFormsInEachFormat(t *testing.T) {
	program := alone.MustCheck(t, `def main =
  let c = newCh(0) in
  fork (give 5 c; close(c); give 6 c);
  fork fail("two\nlines");
  choose { take c as x -> x | after 10 -> 0 } + choose { closed c -> take c }`, lch)
	for format, parts := range map[string][]string{
		"text": {
			"Meet, thread 1: give 5 c1 with main: take c1", "Closed, main: closed c1", "GiveClosed, thread 1: give 6 c1 faults",
			"// thread 1 has faulted: give to a closed channel", "closed buffer c1(0) []", "only from a channel that is closed",
			"// thread 2 faulted at line 4: two␊lines.",
		},
		"json":  {`{"rule":"Meet","process":1,"taker":0,"takerArm":1,`, `"process":0,"arm":1,`, `"fault":"give to a closed channel"`},
		"latex": {`\mstep{Meet}`, `\mname{c1}$^{0\dagger}$($\epsilon$)`, `\mkeyword{as}`, `\mkeyword{after}`, `\mkeyword{closed}`},
	} {
		text, err := written(t, program, Formats[format], Options{})
		for _, part := range parts {
			if err != nil || !strings.Contains(text, part) {
				t.Fatalf("%v, and no %q in\n%s", err, part, text)
			}
		}
	}
}

func TestLimitsLeaveAWholeTraceOfPrograms(t *testing.T) {
	for _, test := range []struct {
		text, says string
		Options
	}{
		{"def f() = f()\ndef main = f()", "after 7 steps", Options{MaxSteps: 7}},
		{"def f(s) = f(s ^ s)\ndef main = f(\"a\")", "grown", Options{SkipPure: true}},
		{"def f(x) = f(fun () -> x(); x())\ndef main = f(fun () -> ())", "grown", Options{SkipPure: true}},
		{"def f(s) = f(s ^ \"" + strings.Repeat("a", 5000) + "\")\ndef main = f(\"\")", "1 MiB", Options{MaxBytes: 1 << 20}},
		{"def f() = " + strings.Repeat("not(", 700) + "f()" + strings.Repeat(")", 700) + "\ndef main = f()", "nesting", Options{}},
		{"def f(n) = f(n)\ndef main = send 1 self; receive { n when f(n) -> n }", "guard", Options{}},
		{"def f(s) = f(s)\ndef main = f(\"" + strings.Repeat("a", 5000) + "\")", "skipped", Options{SkipPure: true, MaxBytes: 1 << 20}},
	} {
		steps, err := stepsInJSON(t, alone.MustCheck(t, test.text, lact), test.Options)
		if !errors.Is(err, step.ErrLimit) || !strings.Contains(err.Error(), test.says) {
			t.Errorf("%.60s: got %v", test.text, err)
		}
		if len(steps) > 0 && !test.SkipPure {
			alone.MustCheck(t, steps[len(steps)-1].Program, lact)
		}
	}
}

func TestLongChains(t *testing.T) {
	const links = 5_000 // the command's own test has 100,000
	for _, main := range []string{
		strings.Repeat("let x = 1 in ", links) + "x",
		"0" + strings.Repeat(" + 1", links),
		strings.Repeat("1 :: ", links) + "[]",
		"[" + strings.Repeat("1 + 1, ", links) + "0]",
	} {
		steps, err := stepsInJSON(t, alone.MustCheck(t, "def main = "+main, lch), Options{MaxSteps: 1})
		if !errors.Is(err, step.ErrLimit) || len(steps) != 1 {
			t.Errorf("%.30s: %d steps, %v", main, len(steps), err)
		}
	}
}

func TestTrace(t *testing.T) {
	endless := alone.MustCheck(t, "def f() = f()\ndef main = f()", lch)
	text, err := String(t.Context(), endless, Options{MaxSteps: 2})
	if !errors.Is(err, step.ErrLimit) || !strings.Contains(text, "// 2. LiftM, main: f()\n") || !strings.Contains(text, "// Stopped after 2 steps") {
		t.Errorf("got %v\n%s", err, text)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := String(ctx, endless, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
	if _, err := String(t.Context(), alone.MustCheck(t, "def x = 1", lch), Options{}); err == nil {
		t.Error("a file without main has a trace")
	}
}

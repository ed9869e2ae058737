package report

import (
	"context"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/verify"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
	"github.com/metaphor/metaphor/translate"
)

func file(text string) Source {
	return Source{Name: "a.lch", Lines: source.NewLines(text), Checked: alone.Check(text, syntax.Channels)}
}

func TestARunKeepsBoundedOutput(t *testing.T) {
	ran, err := Run(t.Context(), file(`def f(n) = if n == 0 then 1 / n else print("123456789"); f(n - 1)
def main = f(200000)`), machine.Options{})
	want := "123456789\n… and 95,143 more lines\n\na.lch:1:27: fault: division by zero stops `main`\n"
	if text := ran.Text(); err != nil || ran.Status != Stuck || !strings.HasSuffix(text, want) {
		t.Errorf("got %v, status %d, and at the end %q", err, ran.Status, text[max(0, len(text)-100):])
	}
}

func TestProgressCanCancel(t *testing.T) {
	endless := file("def f(n) = f(n + 1)\ndef main = f(0)")
	for unit, do := range map[string]func(context.Context, func(string)) error{
		" steps": func(ctx context.Context, progress func(string)) error {
			_, err := Run(ctx, endless, machine.Options{Progress: Steps(progress)})
			return err
		},
		" state": func(ctx context.Context, progress func(string)) error {
			_, err := Explore(ctx, endless, Bounds{Progress: progress}, Wanted{})
			return err
		},
		"source: ": func(ctx context.Context, progress func(string)) error {
			_, err := Verify(ctx, endless, Bounds{Progress: progress})
			return err
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		shown := ""
		if err := do(ctx, func(line string) { shown = line; cancel() }); !errors.Is(err, context.Canceled) || !strings.Contains(shown, unit) {
			t.Errorf("got %v after %q, which should have %q", err, shown, unit)
		}
		cancel()
	}
}

func TestADifferenceComesWithItsSchedule(t *testing.T) {
	race := func(other string) *code.Program {
		p, err := compile.File(file("def main = let c = newCh in fork give 1 c; give " + other + " c; take c").Checked)
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	found := explore.Program(t.Context(), race("2"), explore.Options{})
	wrong := verify.Compare(t.Context(), found, race("3"), explore.Options{})
	wrong.Target = translate.Actors
	failed := verify.Comparison{Target: translate.Core, Verdict: verify.Undecided, Err: translate.ErrLimit}
	got := Source{}.verified(&verify.Result{Source: found, Comparisons: []verify.Comparison{wrong, failed}}, Bounds{})
	want := `program  outcomes  states  verdict
source   2         3       -
actors   2         3       DIFFERENT
core     -         -       undecided

Only the source, and not actors:
  2
    schedule: 0x2

Only actors, and not the source:
  3
    schedule: 0x2

core: ` + translate.ErrLimit.Error() + "\n"
	if got.Text() != want || got.Status != Wrong {
		t.Errorf("status %d\n%s", got.Status, got.Text())
	}
}

func TestAnInterruptedSearchReportsWhatItFound(t *testing.T) {
	const text = `def count(c, stop, n) = give n c; case choose stop c { inl _ -> 0 | inr _ -> count(c, stop, n + 1) }
def main = let stop = newCh in give () stop; count(newCh, stop, 0)`
	s := Source{Name: "a.lch", Lines: source.NewLines(text), Checked: alone.Check(text, syntax.Channels)}
	for want, do := range map[string]func(context.Context, Bounds) (Report, error){
		"1 outcome found before the search was cut short": func(ctx context.Context, b Bounds) (Report, error) {
			explored, err := Explore(ctx, s, b, Wanted{})
			return explored.Report, err
		},
		"1 so far": func(ctx context.Context, b Bounds) (Report, error) {
			verified, err := Verify(ctx, s, b)
			return verified.Report, err
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		afterAThousand := func(states string) {
			if strings.Contains(states, ",") {
				cancel()
			}
		}
		r, err := do(ctx, Bounds{Progress: afterAThousand, Linger: time.Minute})
		if !errors.Is(err, context.Canceled) || !strings.Contains(r.Results, want) || !strings.Contains(r.Notes, "interrupted") {
			t.Errorf("got %v and\n%s", err, r.Text())
		}
		cancel()
	}
}

func TestASearchThatGivesUpSaysWhatToShrink(t *testing.T) {
	for text, want := range map[string]string{
		"def start(c, n) = if n == 0 then () else fork give n c; start(c, n - 1)\ndef all(c, got) = all(c, take c :: got)\n" +
			"def main = let c = newCh in start(c, 9); all(c, [])": "processes race at a.lch:1:47",
		"def count(n) = count(n + 1)\ndef main = count(0)":                          "do not repeat",
		"def feed(c) = give 1 c; give 1 c; take c; feed(c)\ndef main = feed(newCh)": "messages pile up",
	} {
		explored, err := Explore(t.Context(), file(text), Bounds{MaxStates: 100, Memory: 1 << 18}, Wanted{})
		if err != nil || explored.Status != Limited || !strings.Contains(explored.Notes, want) {
			t.Errorf("%s\ngot %v:\n%s\nwant %q", text, err, explored.Notes, want)
		}
	}
}

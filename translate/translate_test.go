package translate_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/effort"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

var (
	update   = flag.Bool("update", false, "rewrite testdata/golden")
	programs = flag.Uint64("programs", effort.Of[uint64](20, 100), "how many generated programs of each calculus to translate")
)

func checked(t testing.TB, text string, c syntax.Calculus) *check.Result {
	t.Helper()
	r := check.File(syntax.Parse(text, c), nil)
	for _, d := range r.Diagnostics {
		if !d.Warning {
			t.Fatalf("%s at %q in\n%.5000s", d.Message, text[d.Start:d.End], text)
		}
	}
	return r
}

func translated(t testing.TB, r *check.Result, to translate.Target) *translate.Output {
	t.Helper()
	out, err := translate.File(r, to)
	if err != nil {
		t.Fatalf("to %s: %v, for\n%.5000s", to, err, r.File.Text)
	}
	return out
}

func has(f *syntax.File, test func(syntax.Node) bool) (found bool) {
	for _, item := range f.Items {
		if item.Decl != nil {
			syntax.Inspect(item.Decl, func(n syntax.Node) bool {
				found = found || test(n)
				return !found
			})
		}
	}
	return found
}

func comments(f *syntax.File) (all []string) {
	for _, item := range f.Items {
		for _, c := range item.Comments {
			all = append(all, strings.TrimSpace(item.Text[c.Start:c.End]))
		}
	}
	return all
}

// removes reports whether n is a construct that a target's output must be without.
func removes(to translate.Target, n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Select:
		return to != translate.Core && to != translate.TidyActors && to != translate.TidyActorsWait
	case *syntax.Prim:
		return n.Op == syntax.Wait && (to == translate.Actors || to == translate.TidyActors)
	}
	return false
}

func isAppliedOnTheSpot(n syntax.Node) bool {
	applied, ok := n.(*syntax.Apply)
	if ok {
		_, ok = syntax.Unparen(applied.Fn).(*syntax.Fun)
	}
	return ok
}

// wantSound checks all that is promised of any output, short of running it, and returns it checked.
func wantSound(t testing.TB, r *check.Result, to translate.Target, out *translate.Output) *check.Result {
	t.Helper()
	failf := func(format string, args ...any) {
		t.Helper()
		t.Fatalf("to %s: %s\n%s\n-- became --\n%s", to, fmt.Sprintf(format, args...), r.File.Text, out.Text)
	}
	result := check.File(syntax.Parse(out.Text, out.Calculus), nil)
	for _, d := range result.Diagnostics {
		old := slices.ContainsFunc(r.Diagnostics, func(old syntax.Diagnostic) bool { return old.Code == d.Code })
		if !old {
			failf("%s: %s, at %q", d.Code, d.Message, out.Text[d.Start:d.End])
		}
	}
	if again, _ := syntax.Print(result.File, 0); again != out.Text {
		failf("formatting changes the output:\n%s", cmp.Diff(out.Text, again))
	}
	if has(result.File, func(n syntax.Node) bool { return removes(to, n) }) {
		failf("a construct that should be gone is left")
	}
	if isTidy(to) && has(result.File, isAppliedOnTheSpot) && !has(r.File, isAppliedOnTheSpot) {
		failf("a function is applied on the spot")
	}
	kept := comments(result.File)
	for _, comment := range comments(r.File) {
		at := slices.Index(kept, comment)
		if at < 0 {
			failf("the comment %q is lost or out of order", comment)
		}
		kept = kept[at+1:]
	}
	for _, m := range out.Mappings {
		if m.Source.Start < 0 || m.Source.End > len(r.File.Text) || m.Output.Start < 0 || m.Output.End > len(out.Text) {
			failf("the mapping %v is out of bounds", m)
		}
	}
	if again := translated(t, checked(t, r.File.Text, r.File.Calculus), to); again.Text != out.Text || !slices.Equal(again.Mappings, out.Mappings) {
		failf("a second translation differs")
	}
	return result
}

// wantAllSound translates to every target, and at depth 2 each output again: a tidy one to the tidy targets,
// and any other to the rest, since all pairs would be slow.
func wantAllSound(t testing.TB, r *check.Result, depth int) {
	t.Helper()
	for _, to := range translate.Targets(r) {
		result := wantSound(t, r, to, translated(t, r, to))
		if depth == 1 {
			continue
		}
		for _, next := range translate.Targets(result) {
			if isTidy(next) == isTidy(to) {
				wantSound(t, result, next, translated(t, result, next))
			}
		}
	}
}

func isTidy(to translate.Target) bool { return strings.HasPrefix(string(to), "tidy-") }

// hardCases are the programs that the figures alone do not translate.
func hardCases() []cases.Case { return cases.Load(os.DirFS("testdata"), "hard") }

// allCases leaves out Go's channels, which have tests of their own.
func allCases() []cases.Case {
	erlang := slices.DeleteFunc(cases.Concurrency(), func(c cases.Case) bool { return c.Calculus != syntax.Actors })
	return slices.Concat(cases.Run(), erlang, hardCases())
}

func TestCasesAndTheirTranslations(t *testing.T) {
	for _, c := range allCases() {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			wantAllSound(t, checked(t, c.Text, c.Calculus), 2)
		})
	}
}

func TestGeneratedPrograms(t *testing.T) {
	for seed := range *programs {
		for _, c := range []syntax.Calculus{syntax.Channels, syntax.Actors} {
			t.Run(fmt.Sprintf("%d.%s", seed, c), func(t *testing.T) {
				t.Parallel()
				depth := 1
				if seed%10 == 0 {
					depth = 2
				}
				wantAllSound(t, checked(t, generate.Program(seed, c), c), depth)
				if c == syntax.Actors && seed < *programs/2 {
					wantAllSound(t, checked(t, generate.Extended(seed, c), c), 1)
				}
			})
		}
	}
}

// TestGolden compares testdata/golden/NAME.TARGET.EXT with the translation of the case NAME.
// To add one, create it empty and run with -update.
func TestGolden(t *testing.T) {
	sources := map[string]cases.Case{}
	for _, c := range allCases() {
		sources[c.Name] = c
	}
	for _, golden := range cases.Load(os.DirFS("testdata"), "golden") {
		t.Run(golden.Name, func(t *testing.T) {
			parts := strings.Split(golden.Name, ".")
			to, from := translate.Target(parts[1]), golden.Calculus
			switch to {
			case translate.Channels:
				from = syntax.Actors
			case translate.Actors, translate.ActorsWait:
				from = syntax.Channels
			}
			c, ok := sources[parts[0]+"."+from.String()]
			if !ok {
				t.Fatal("there is no such case")
			}
			got := translated(t, checked(t, c.Text, from), to).Text
			if *update {
				if err := os.WriteFile(filepath.Join("testdata", "golden", golden.Name), []byte(got), 0o666); err != nil {
					t.Fatal(err)
				}
			} else if diff := cmp.Diff(golden.Text, got); diff != "" {
				t.Errorf("-want +got:\n%s", diff)
			}
		})
	}
}

func TestRefusals(t *testing.T) {
	for _, test := range []struct {
		text string
		to   translate.Target
		says string
	}{
		{"def main = missing", translate.Actors, "has errors"},
		{"def main = 1", translate.Channels, "translates .lact programs"},
		{"def main = 1", "cobol", `no translation "cobol"`},
	} {
		_, err := translate.File(check.File(syntax.Parse(test.text, syntax.Channels), nil), test.to)
		if err == nil || errors.Is(err, translate.ErrLimit) || !strings.Contains(err.Error(), test.says) {
			t.Errorf("%s to %s: got %v, want %q", test.text, test.to, err, test.says)
		}
	}
}

func FuzzTranslate(f *testing.F) {
	for _, c := range allCases() {
		f.Add(c.Text, c.Calculus == syntax.Actors)
	}
	for seed := range uint64(5) {
		f.Add(generate.Program(seed, syntax.Channels), false)
		f.Add(generate.Program(seed, syntax.Actors), true)
	}
	f.Fuzz(func(t *testing.T, text string, actors bool) {
		calculus := syntax.Channels
		if actors {
			calculus = syntax.Actors
		}
		r := check.File(syntax.Parse(text, calculus), nil)
		for _, to := range translate.Targets(r) {
			switch out, err := translate.File(r, to); {
			case !r.OK() && err == nil:
				t.Fatalf("a program with errors was translated to %s", to)
			case err == nil:
				wantSound(t, r, to, out)
			case r.OK() && !errors.Is(err, translate.ErrLimit):
				t.Fatalf("to %s: %v", to, err)
			}
		}
	})
}

func TestProtocolsThatOverlapAreNamedInTheRefusal(t *testing.T) {
	const text = `type Ints = !Int. Ints
def first(s: !a. Ints, x: a) = give x s; rest(s)
def rest(s: Ints) = give 1 s; rest(s)
def both(s: Ints) = first(s, 1)`
	_, err := translate.File(checked(t, text, syntax.Channels), translate.PlainSessions)
	if !errors.Is(err, translate.ErrLimit) || !strings.Contains(err.Error(), "`!a. Ints` and `!Int. Ints`") {
		t.Errorf("got %v", err)
	}
}

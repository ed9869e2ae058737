package translate_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/verify"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// goCases are programs with Go's channels, and with recover.
func goCases() []cases.Case {
	return slices.DeleteFunc(append(cases.Concurrency(), cases.Load(os.DirFS("testdata"), "go")...),
		func(c cases.Case) bool { return c.Calculus != syntax.Channels })
}

// maxStates holds the protocol to its cost: no translation of these programs may need more.
const maxStates = 8000

func wantPlainAndSame(t *testing.T, text string) {
	t.Helper()
	r := checked(t, text, syntax.Channels)
	wantAllSound(t, r, 1)
	plain := checked(t, translated(t, r, translate.PlainChannels).Text, syntax.Channels)
	if slices.Contains(translate.Targets(plain), translate.PlainChannels) {
		t.Errorf("a capacity, a close or a choice is left in\n%s", plain.File.Text)
	}
	modes := []explore.Timeouts{explore.TimeoutsAny}
	if strings.Contains(text, "sleep") || strings.Contains(text, "after") {
		modes = append(modes, explore.TimeoutsLast)
	}
	for _, mode := range modes {
		verified, err := verify.File(t.Context(), r, explore.Options{MaxStates: maxStates, Timeouts: mode}, nil)
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range verified.Comparisons {
			if c.Verdict != verify.Same {
				t.Errorf("to %s, with time-outs %v: verdict %v, error %v, lost %v, gained %v, for\n%s", c.Target, mode, c.Verdict, c.Err, c.Lost, c.Gained, text)
			}
		}
	}
}

func TestGoChannelsKeepTheirOutcomes(t *testing.T) {
	for _, c := range goCases() {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			wantPlainAndSame(t, c.Text)
		})
	}
}

func TestGeneratedGoChannelsKeepTheirOutcomes(t *testing.T) {
	for seed := range *programs / 10 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			wantPlainAndSame(t, generate.Extended(seed, syntax.Channels))
		})
	}
}

func TestPlainChannelsAddsOnlyWhatIsNeeded(t *testing.T) {
	for _, test := range []struct{ text, has, lacks string }{
		{"def main = let (a, b) = (newCh, newCh(1)) in give 1 a; give 2 b", "give 1 a; giveBounded(2, b)", "Ledger"},
		{"def main = let c = newCh(0) in fork give 1 c; take c", "takeUnbuffered(c)", "Ledger"},
		{"def main = let c = newCh in choose { take c as n -> n + 1 | closed c -> 0 }", "newUnbounded(newLock())", "commonLock"},
		{"def main = choose { take newCh -> 1 | else -> 0 }", "selectElse", "sleep"},
		{"def f() = newCh def g(c) = choose { take c -> 1 | take f() -> 2 } def h(c) = close(c) def main = let c = f() in h(c); g(c)",
			"def g(commonLock)(c)", "h(commonLock)"},
	} {
		got := translated(t, checked(t, test.text, syntax.Channels), translate.PlainChannels).Text
		if !strings.Contains(got, test.has) || strings.Contains(got, test.lacks) {
			t.Errorf("want %q and no %q in\n%s", test.has, test.lacks, got)
		}
	}
}

package translate_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/verify"
)

// Package theorems does the same for the other cases, and for generated programs.
func TestHardCasesKeepTheirOutcomes(t *testing.T) {
	for _, c := range hardCases() {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			verified, err := verify.File(t.Context(), checked(t, c.Text, c.Calculus), explore.Options{}, nil)
			if err != nil {
				t.Fatal(err)
			}
			var got, want []string
			for _, outcome := range verified.Source.Outcomes {
				got = append(got, outcome.String())
			}
			for _, mark := range c.Marks("outcome") {
				want = append(want, mark.Answer)
			}
			slices.Sort(got)
			if slices.Sort(want); !slices.Equal(got, want) {
				t.Errorf("the source has the outcomes %q, want %q", got, want)
			}
			wantSame(t, verified)
		})
	}
}

func TestHardCasesKeepTheirOutcomesWhenTimePassesLast(t *testing.T) {
	for _, c := range hardCases() {
		if !strings.Contains(c.Text, "after ") && !strings.Contains(c.Text, "sleep") {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			verified, err := verify.File(t.Context(), checked(t, c.Text, c.Calculus), explore.Options{Timeouts: explore.TimeoutsLast}, nil)
			if err != nil {
				t.Fatal(err)
			}
			wantSame(t, verified)
		})
	}
}

func wantSame(t *testing.T, verified *verify.Result) {
	t.Helper()
	for _, comparison := range verified.Comparisons {
		if comparison.Verdict != verify.Same {
			t.Errorf("%+v", comparison)
		}
	}
}

package translate_test

import (
	"fmt"
	"os"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// outcomeOfRun gives the outcome on the default schedule, or "no end" if the program has starved an arm.
func outcomeOfRun(t *testing.T, r *check.Result) string {
	t.Helper()
	p, err := compile.File(r)
	if err != nil {
		t.Fatal(err)
	}
	ran, err := machine.Run(t.Context(), p, machine.Options{Limits: machine.Limits{Steps: 2_000_000}})
	if err != nil {
		t.Fatal(err)
	}
	if ran.Limit != machine.NoLimit {
		return "no end"
	}
	return ran.Outcome.String()
}

func wantAsFair(t *testing.T, text string) {
	t.Helper()
	r := checked(t, text, syntax.Channels)
	want := outcomeOfRun(t, r)
	if want == "no end" {
		t.Fatalf("the source does not end:\n%s", text)
	}
	for _, to := range translate.Targets(r) {
		out := translated(t, r, to)
		if got := outcomeOfRun(t, checked(t, out.Text, out.Calculus)); got != want {
			t.Errorf("to %s: got %s, want %s, for\n%s", to, got, want, text)
		}
	}
}

func TestATranslatedChoiceStarvesNoArm(t *testing.T) {
	for _, c := range cases.Load(os.DirFS("testdata"), "fair") {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			wantAsFair(t, c.Text)
		})
	}
	for seed := range *programs {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			wantAsFair(t, generate.Busy(seed))
		})
	}
}

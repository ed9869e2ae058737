package translate_test

import (
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

func TestOutputOfAMixedSource(t *testing.T) {
	for source, want := range map[string]string{
		"def f = λx. x\ndef g = fun y -> y": "def f = λx ch. x",
		"def f ≜ λx. x\ndef g ≜ fun y -> y": "def g ≜ λy ch. y",
	} {
		got := translated(t, checked(t, source, syntax.Actors), translate.Channels).Text
		if !strings.Contains(strings.ReplaceAll(got, "_ch", "ch"), want) {
			t.Errorf("%q became\n%s\nwant %q in it", source, got, want)
		}
	}
}

func TestThePapersRestrictionTranslates(t *testing.T) {
	for _, test := range []struct {
		calculus syntax.Calculus
		text     string
	}{
		{syntax.Channels, "config (νa)(νb: Int)(buffer a [1] ∥ buffer b [] ∥ main { take a }) ∥ (νa) buffer a [true]"},
		{syntax.Actors, "config (νa)(νb)(actor a { 1 } [()] ∥ main b { wait a }) ∥ (νa) actor a { () } [true]"},
	} {
		r := checked(t, test.text, test.calculus)
		wantAllSound(t, r, 2)
		for _, to := range translate.Targets(r) {
			if got := translated(t, r, to).Text; !strings.Contains(got, "(νa)") {
				t.Errorf("to %s, the restriction lost its form:\n%s", to, got)
			}
		}
	}
}

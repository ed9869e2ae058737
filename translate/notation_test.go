package translate_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/generate"
	"github.com/metaphor/metaphor/internal/ide"
	"github.com/metaphor/metaphor/internal/testcases"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

func respelt(text string, c syntax.Calculus, to ide.Notation) string {
	for _, edit := range slices.Backward(ide.Respell(syntax.Parse(text, c), to)) {
		text = text[:edit.Start] + edit.Text + text[edit.End:]
	}
	return text
}

// The editors' action is written apart from the translations, so it is a judge of their notation.
func TestOutputKeepsToTheSourcesNotation(t *testing.T) {
	cases := allCases()
	for seed := range uint64(20) {
		c := syntax.Calculus(seed % 2)
		cases = append(cases, testcases.Case{Name: fmt.Sprint(seed), Calculus: c, Text: generate.Program(seed, c)})
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			for _, notation := range []ide.Notation{ide.ASCII, ide.Paper} {
				r := checked(t, respelt(c.Text, c.Calculus, notation), c.Calculus)
				if notation == ide.Paper && !strings.ContainsAny(r.File.Text, "≜ν∥") {
					continue
				}
				for _, to := range translate.Targets(r) {
					out := translated(t, r, to)
					for _, edit := range ide.Respell(wantSound(t, r, to, out).File, notation) {
						// The core writes "let x <= M", which is ASCII too.
						if old := out.Text[edit.Start:edit.End]; old != "<=" || notation == ide.Paper {
							t.Fatalf("to %s: %q is in the other notation, in\n%s", to, old, out.Text)
						}
					}
				}
			}
		})
	}
}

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

package ide_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/lsp/internal/ide"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// The editors' action is written apart from the translations, so it is a judge of their notation.
func TestTranslationsKeepToTheSourcesNotation(t *testing.T) {
	programs := cases.Run()
	for seed := range uint64(20) {
		c := syntax.Calculus(seed % 2)
		programs = append(programs, cases.Case{Calculus: c, Text: generate.Program(seed, c)})
	}
	for _, c := range programs {
		for _, notation := range []ide.Notation{ide.ASCII, ide.Paper} {
			text := c.Text
			for _, edit := range slices.Backward(ide.Respell(context.Background(), syntax.Parse(text, c.Calculus), notation)) {
				text = text[:edit.Start] + edit.Text + text[edit.End:]
			}
			if notation == ide.Paper && !strings.ContainsAny(text, "≜ν∥") {
				continue
			}
			r := check.File(syntax.Parse(text, c.Calculus), nil)
			for _, to := range translate.Targets(r) {
				out, err := translate.File(r, to)
				if err != nil {
					t.Fatal(err)
				}
				for _, edit := range ide.Respell(context.Background(), syntax.Parse(out.Text, out.Calculus), notation) {
					// The core writes "let x <= M", which is ASCII too.
					if old := out.Text[edit.Start:edit.End]; old != "<=" || notation == ide.Paper {
						t.Fatalf("to %s: %q is in the other notation, in\n%s", to, old, out.Text)
					}
				}
			}
		}
	}
}

//go:build tools

package trace

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// TestLaTeXCompiles needs pdflatex, from Debian's texlive-latex-base.
func TestLaTeXCompiles(t *testing.T) {
	programs := append(slices.Concat(cases.Run(), cases.Concurrency()),
		cases.Case{Name: "characters", Text: "def main = let größe_α' = \"\\\\input{x} ^^M $%&#_~ <|> `é ÿ«ß 日本 😀 \\u{0}\" in let 名 = newCh in take 名 ^ größe_α'"},
		cases.Case{Name: "long", Text: `def main = print("` + strings.Repeat("word ", 5000) + `"); [` + strings.Repeat("1, ", 3000) + "1]"},
		cases.Case{Name: "fault", Text: "def main = 1 % 0"},
	)
	for seed := range 6 {
		c := syntax.Calculus(seed % 2)
		programs = append(programs, cases.Case{Name: "generated", Calculus: c, Text: generate.Program(uint64(seed), c)})
	}
	for i, c := range programs {
		t.Run(c.Name, func(t *testing.T) {
			t.Parallel()
			text, err := written(t, alone.MustCheck(t, c.Text, c.Calculus), Formats["latex"], Options{MaxSteps: 60, SkipPure: i%2 == 0})
			if err != nil && !errors.Is(err, step.ErrLimit) {
				t.Fatal(err)
			}
			typeset(t, text)
		})
	}
}

func TestTheStackFitsBesideItsTranslations(t *testing.T) {
	for to, calculus := range map[translate.Target]syntax.Calculus{translate.ActorsWait: syntax.Channels, translate.Channels: syntax.Actors} {
		source, err := os.ReadFile("../../../examples/stack." + calculus.String())
		if err != nil {
			t.Fatal(err)
		}
		text, err := written(t, alone.MustCheck(t, string(source), calculus), Formats["latex"], Options{To: to})
		if err != nil {
			t.Fatal(err)
		}
		if log := typeset(t, text); strings.Contains(log, "Overfull") {
			t.Errorf("to %s:\n%s", to, log)
		}
	}
}

// typeset runs pdflatex on a document, and returns its log.
func typeset(t *testing.T, text string) string {
	t.Helper()
	cmd := exec.Command("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "trace.tex")
	cmd.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(cmd.Dir, "trace.tex"), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	log, err := cmd.CombinedOutput()
	if err != nil {
		t.Errorf("%v\n%s", err, log[max(len(log)-1500, 0):])
	}
	return string(log)
}

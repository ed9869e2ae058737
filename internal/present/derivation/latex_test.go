//go:build tools

package derivation

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

// TestLaTeXFitsThePage needs pdflatex, from Debian's texlive-latex-base.
func TestLaTeXFitsThePage(t *testing.T) {
	programs := []cases.Case{{Text: "def main = let größe_α' = \"\\\\input{x} $%&#_~ `é 日本\" ^ \"" + strings.Repeat("long ", 50) + "\" in [größe_α', 1]"}}
	for _, c := range cases.Run() {
		if c.Name == "stack.lch" || c.Name == "stack.lact" {
			programs = append(programs, c)
		}
	}
	if len(programs) != 3 {
		t.Fatal("the stacks are missing from the cases")
	}
	for _, c := range programs {
		eachDefinition(t, check.File(syntax.Parse(c.Text, c.Calculus), nil), func(d *Derivation) {
			cmd := exec.Command("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "tree.tex")
			cmd.Dir = t.TempDir()
			if err := os.WriteFile(filepath.Join(cmd.Dir, "tree.tex"), []byte(d.LaTeX()), 0o666); err != nil {
				t.Fatal(err)
			}
			log, err := cmd.CombinedOutput()
			if err != nil || bytes.Contains(log, []byte("Overfull")) {
				t.Errorf("%v\n%s", err, log)
			}
		})
	}
}

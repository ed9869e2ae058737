// The outcomes that the examples list go through `metaphor test` in cmd/metaphor, and their translations through internal/run/verify.
package examples_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

func TestExamplesAreTidy(t *testing.T) {
	manual, err := os.ReadFile("../docs/running.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, example := range cases.Load(os.DirFS("."), ".") {
		t.Run(example.Name, func(t *testing.T) {
			checked := alone.Check(example.Text, example.Calculus)
			if len(checked.Diagnostics) > 0 {
				t.Fatal(checked.Diagnostics)
			}
			if formatted, _ := syntax.Print(checked.File, 0); formatted != example.Text {
				t.Error("it is not formatted: run `metaphor fmt -w examples`")
			}
			troubled := slices.Contains(example.Outcomes(), "stuck") || len(example.Lines("leak")) > 0
			if warnings := explore.Warnings(t.Context(), checked); troubled != (len(warnings) > 0) {
				t.Errorf("the editor would warn of %v", warnings)
			}
			if !strings.Contains(string(manual), "(../examples/"+example.Name+")") {
				t.Error("docs/running.md does not list it")
			}
		})
	}
}

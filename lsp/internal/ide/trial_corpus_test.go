package ide

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/metaphor/metaphor/syntax"
)

// A help line may name a fix, and the command line shows it without any trial.
func TestTheFixesOfKnownMistakesPass(t *testing.T) {
	var programs []txtar.File
	paths, _ := filepath.Glob("../../../check/testdata/mistakes/*.txtar")
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		programs = append(programs, slices.DeleteFunc(archive.Files, func(f txtar.File) bool { return !strings.Contains(f.Name, ".l") })...)
	}
	entries, err := os.ReadFile("../../../syntax/testdata/errors.txt")
	if err != nil {
		t.Fatal(err)
	}
	for entry := range strings.SplitSeq(string(entries), "\n\n") {
		text, _, _ := strings.Cut(entry, "»")
		programs = append(programs, txtar.File{Name: "errors.lact", Data: []byte(text)})
	}
	fixes := 0
	for _, program := range programs {
		calculus := syntax.Channels
		if strings.HasSuffix(program.Name, ".lact") {
			calculus = syntax.Actors
		}
		r := checked(string(program.Data), calculus)
		for _, d := range r.Diagnostics {
			for _, fix := range d.Fixes {
				fixes++
				if err := tryFix(context.Background(), alone, r, d, fix); err != nil {
					t.Errorf("%s: %q: %v\n%s", program.Name, fix.Title, err, program.Data)
				}
			}
		}
	}
	if fixes < 30 {
		t.Errorf("only %d fixes", fixes)
	}
}

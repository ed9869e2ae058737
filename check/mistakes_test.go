package check_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

var update = flag.Bool("update", false, "rewrite the messages in testdata/mistakes")

func calculusOf(name string) syntax.Calculus {
	if strings.HasSuffix(name, ".lact") {
		return syntax.Actors
	}
	return syntax.Channels
}

func applied(text string, fix syntax.Fix) string {
	edits := append([]syntax.Edit(nil), fix.Edits...)
	for len(edits) > 0 {
		last := 0
		for i, edit := range edits {
			if edit.Start > edits[last].Start {
				last = i
			}
		}
		text = text[:edits[last].Start] + edits[last].Text + text[edits[last].End:]
		edits = append(edits[:last], edits[last+1:]...)
	}
	return text
}

// Each program is followed by its messages, and by what each fix makes of it.
func TestMistakes(t *testing.T) {
	paths, _ := filepath.Glob("testdata/mistakes/*.txtar")
	mistakes := 0
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		fresh := &txtar.Archive{Comment: archive.Comment}
		for _, file := range archive.Files {
			if strings.Contains(file.Name, ".l") {
				mistakes++
				fresh.Files = append(append(fresh.Files, file), answers(t, file)...)
			}
		}
		if *update {
			if err := os.WriteFile(path, txtar.Format(fresh), 0o644); err != nil {
				t.Fatal(err)
			}
		} else if diff := cmp.Diff(string(txtar.Format(archive)), string(txtar.Format(fresh))); diff != "" {
			t.Errorf("%s is stale; read the change, then run with -update:\n%s", path, diff)
		}
	}
	if mistakes < 40 {
		t.Errorf("only %d mistakes", mistakes)
	}
}

func answers(t *testing.T, file txtar.File) []txtar.File {
	text, calculus := string(file.Data), calculusOf(file.Name)
	r := alone.Check(text, calculus)
	if len(r.Diagnostics) == 0 {
		t.Errorf("%s has no diagnostic", file.Name)
	}
	files := []txtar.File{{Name: "messages"}}
	for _, d := range r.Diagnostics {
		files[0].Data = append(files[0].Data, render.Diagnostic(file.Name, source.NewLines(text), d, false)...)
		for _, fix := range d.Fixes {
			fixed := applied(text, fix)
			files = append(files, txtar.File{Name: "fix: " + fix.Title, Data: []byte(fixed)})
			if fault := faultOfFix(r, d, alone.Check(fixed, calculus)); fault != "" {
				t.Errorf("%s: after %q: %s", file.Name, fix.Title, fault)
			}
		}
	}
	return files
}

// faultOfFix says how a fix failed to remove its diagnostic, or which error it added.
func faultOfFix(before *check.Result, mended syntax.Diagnostic, after *check.Result) string {
	left := map[string]int{mended.Message: -1}
	for _, d := range before.Diagnostics {
		left[d.Message]++
	}
	for _, d := range after.Diagnostics {
		if d.Code == "hole" && (mended.Code == "missing-case" || mended.Code == "missing-field") { // only the writer knows what goes there
			continue
		}
		if left[d.Message]--; left[d.Message] < 0 && (!d.Warning || d.Message == mended.Message) {
			return d.Message
		}
	}
	return ""
}

package helpers

import (
	"io/fs"
	"path"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A folder imports the helper files that have its extension.
type folder struct {
	t         *testing.T
	extension string
}

func (f folder) Import(module string) (*check.Result, error) {
	name := module + f.extension
	text, err := files.ReadFile(name)
	if err != nil {
		return nil, err
	}
	calculus := syntax.Channels
	if f.extension == ".lact" {
		calculus = syntax.Actors
	}
	return check.Module{Name: name, Importer: f}.File(f.t.Context(), syntax.Parse(string(text), calculus), nil)
}

func TestEachFileChecksAndIsFormatted(t *testing.T) {
	names, err := fs.Glob(files, "*")
	if err != nil || len(names) == 0 {
		t.Fatal(names, err)
	}
	for _, name := range names {
		extension := path.Ext(name)
		checked, err := folder{t, extension}.Import(name[:len(name)-len(extension)])
		if err != nil {
			t.Fatal(err)
		}
		for _, d := range checked.Diagnostics {
			t.Errorf("%s: %s", name, d.Message)
		}
		formatted, _ := syntax.Print(checked.File, 0)
		if diff := cmp.Diff(checked.File.Text, formatted); diff != "" {
			t.Errorf("formatting changes %s:\n%s", name, diff)
		}
	}
}

func TestVariants(t *testing.T) {
	const source = `//# A note.
import lots (
  advance
)
//#if a
A
  //#if !b
  //| not b
  //#end
//#elif b || alone
//| B
//#else
//| neither
//#end
`
	for want, flags := range map[string]Flags{
		"A\n":        {"a": true, "b": true},
		"A\nnot b\n": {"a": true, "b": false},
		"B\n":        {"a": false, "b": true},
		"neither\n":  {"a": false, "b": false},
	} {
		if got := Variant(withoutImports(source), flags); got != want {
			t.Errorf("%v: got %q, want %q", flags, got, want)
		}
	}
}

package files_test

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/metaphor/metaphor/internal/files"
)

func TestLetterCaseMattersInAnImportOnEveryDisk(t *testing.T) {
	for path, want := range map[string]string{
		"lib/Shapes":      "did you mean `lib/shapes`? Letter case matters",
		"Lib/shapes":      "did you mean `lib/shapes`? Letter case matters",
		"../P/lib/shapes": "did you mean `../p/lib/shapes`? Letter case matters",
		"queue":           "did you mean `Queue`? Letter case matters",
		"loud":            "the file `loud.lch` does not exist",
		"Queue":           "",
		"link":            "",
	} {
		var got [2]string
		for i := range got {
			got[i] = errorsOf(load(t, files.NewLoader(&disk{ignoresCase: i == 1, files: map[string]string{
				"/p/lib/shapes.lch": "", "/p/Queue.lch": "", "/p/loud.LCH": "", "/p/link.lch": "-> /p/Queue.lch",
				"/p/main.lch": "import " + path + " as m",
			}}), "/p/main.lch"))
		}
		if got[0] != got[1] || !strings.Contains(got[0], want) || want == "" && got[0] != "" {
			t.Errorf("import %s: %q", path, got)
		}
	}
}

func TestRenamingAFolderInCaseAloneIsNoticed(t *testing.T) {
	d := &disk{ignoresCase: true, files: map[string]string{"/lib/a.lch": "", "/main.lch": "import lib/a"}}
	l := files.NewLoader(d)
	load(t, l, "/main.lch")
	delete(d.files, "/lib/a.lch")
	d.files["/Lib/a.lch"] = ""
	l.Changed("/lib/a.lch")
	if got := errorsOf(load(t, l, "/main.lch")); !strings.Contains(got, "did you mean `Lib/a`?") {
		t.Errorf("got %q", got)
	}
}

func TestSpell(t *testing.T) {
	folder := fstest.MapFS{"Shapes.lch": {}, "twin": {}, "TWIN": {}, "low": {}, "1": {}}
	for _, ignoresCase := range []bool{false, true} {
		lstat := func(path string) (fs.FileInfo, error) {
			name := filepath.Base(path)
			for there := range folder {
				if ignoresCase && strings.EqualFold(there, name) {
					name = there
				}
			}
			return folder.Lstat(name)
		}
		listings := 0
		readDir := func(string) ([]fs.DirEntry, error) {
			listings++
			return folder.ReadDir(".")
		}
		var speller files.Speller
		for name, want := range map[string]string{
			"shapes.lch": "Shapes.lch", "Shapes.lch": "Shapes.lch", "LOW": "low", "twin": "twin", "TWIN": "TWIN", "1": "1", "New": "New",
		} {
			if !ignoresCase {
				want = name
			}
			if got := speller.Spell("/p/"+name, lstat, readDir); got != "/p/"+want || listings > 1 {
				t.Errorf("ignoring case %v: %s is %s, after %d listings", ignoresCase, name, got, listings)
			}
		}
	}
}

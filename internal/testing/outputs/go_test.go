//go:build tools

package outputs

import (
	"fmt"
	"go/format"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// oldestGo is the release that docs/to-go.md asks for. The compiler and go vet refuse what is newer than a module's.
const oldestGo = "1.24"

const goModule = "module batch\n\ngo " + oldestGo + "\n"

var packageClause = regexp.MustCompile(`(?m)^package main$`)

// What only a debugger needs takes time to make.
const withoutSymbols = "-gcflags=batch/...=-dwarf=false"

// buildGo makes each output a package of one program, since linking takes longer than all the rest.
func buildGo(t *testing.T, folder string, outputs []*output) {
	save(t, filepath.Join(folder, "go.mod"), goModule)
	for _, o := range outputs {
		if formatted, err := format.Source([]byte(o.text)); err != nil {
			o.failf("gofmt: %v", err)
		} else if string(formatted) != o.text {
			o.failf("gofmt would change it")
		} else if _, hasMain := o.checked.Main(); hasMain != packageClause.MatchString(o.text) {
			o.failf("it must be package main if, and only if, the source has a main")
		} else if !hasMain {
			save(t, filepath.Join(folder, o.id, "output.go"), o.text)
			continue
		}
		save(t, filepath.Join(folder, o.id, "output.go"), packageClause.ReplaceAllString(o.text, "package output"))
		save(t, filepath.Join(folder, o.id, "entry.go"), "package output\n\nfunc EntryForTheTest() { main() }\n")
	}
	for _, tool := range [][]string{{"go", "build", withoutSymbols}, {"go", "vet", withoutSymbols}} {
		c := in(folder, tool...)
		for _, o := range sound(outputs) {
			c.words = append(c.words, "./"+o.id)
		}
		if len(sound(outputs)) == 0 {
			return
		}
		if err := blame("go "+tool[1], c.complaints(t.Context()), outputs); err != nil {
			t.Fatal(err)
		}
	}
	link(t, folder, sound(outputs))
}

func link(t *testing.T, folder string, outputs []*output) {
	var imports, entries strings.Builder
	for _, o := range outputs {
		if !packageClause.MatchString(o.text) {
			continue
		}
		fmt.Fprintf(&imports, "import %s %q\n", o.id, "batch/"+o.id)
		fmt.Fprintf(&entries, "%q: %s.EntryForTheTest,\n", o.id, o.id)
		o.commands = []command{in(folder, "./all", o.id)}
	}
	const text = "package main\nimport \"os\"\n%s\nvar entries = map[string]func(){\n%s}\nfunc main() { entries[os.Args[1]]() }\n"
	save(t, filepath.Join(folder, "main.go"), fmt.Sprintf(text, &imports, &entries))
	if said := in(folder, "go", "build", withoutSymbols, "-ldflags=-s -w", "-o", "all", ".").complaints(t.Context()); said != "" {
		t.Fatal(said)
	}
}

func goRun(_ *testing.T, path string) []command {
	return []command{in(filepath.Dir(path), "go", "run", filepath.Base(path))}
}

package peers

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/syntax"
)

func TestGo(t *testing.T) {
	files := load(t, "go.txtar")
	program, choice := files["prelude.go"], "func main() {\nswitch os.Args[1] {\n"
	for _, name := range names(t, files, ".lch") {
		choice += "case \"" + name + "\":\n" + files[name+".go"]
	}
	folder := folderWith(t, "main.go", program+choice+"}\n}\n")
	run(t, folder, "go", "build", "-o", "rules", "main.go")
	compare(t, files, syntax.Channels, func(t *testing.T, name string) string {
		return run(t, folder, filepath.Join(folder, "rules"), name)
	})
}

func compare(t *testing.T, files map[string]string, c syntax.Calculus, real func(*testing.T, string) string) {
	for _, name := range names(t, files, "."+c.String()) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			ours := cases.Case{Calculus: c, Text: files[name+"."+c.String()]}
			program, err := compile.File(check.File(syntax.Parse(ours.Text, c), nil))
			if err != nil {
				t.Fatal(err)
			}
			var outcomes, outputs []string
			for _, o := range explore.Program(t.Context(), program, explore.Options{}).Outcomes {
				outcomes, outputs = append(outcomes, o.String()), append(outputs, strings.Join(o.Output, "\n"))
			}
			if slices.Sort(outcomes); !slices.Equal(outcomes, ours.Outcomes()) {
				t.Errorf("our outcomes are %q", outcomes)
			}
			got := strings.TrimSpace(real(t, name))
			if want, differs := files[name+".differs"]; differs {
				if got != strings.TrimSpace(want) || slices.Contains(outputs, got) {
					t.Errorf("the real one prints %q, and ours %q", got, outputs)
				}
			} else if !slices.Contains(outputs, got) {
				t.Errorf("the real one prints %q, and ours only %q", got, outputs)
			}
		})
	}
}

func load(t *testing.T, name string) map[string]string {
	archive, err := txtar.ParseFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, f := range archive.Files {
		files[f.Name] = string(f.Data)
	}
	return files
}

func names(t *testing.T, files map[string]string, extension string) (found []string) {
	for file := range files {
		if name, ok := strings.CutSuffix(file, extension); ok {
			found = append(found, name)
		}
	}
	if len(found) == 0 {
		t.Fatal("no programs")
	}
	return found
}

func folderWith(t *testing.T, name, text string) string {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return folder
}

func run(t *testing.T, folder, program string, args ...string) string {
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = folder
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return string(out)
}

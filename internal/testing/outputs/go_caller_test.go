//go:build tools

package outputs

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/translate"
)

func TestHandWrittenGoCallsTranslatedPackages(t *testing.T) {
	module := t.TempDir()
	save(t, filepath.Join(module, "go.mod"), "module caller\n\ngo "+oldestGo+"\n")
	caller, err := os.ReadFile("testdata/go-caller/caller_test.go")
	if err != nil {
		t.Fatal(err)
	}
	save(t, filepath.Join(module, "caller_test.go"), string(caller))

	for _, p := range slices.Concat(inFolder(t, "called", "testdata/go-caller"), inFolder(t, "ports", root+"/translate/testdata/ports")) {
		if err := p.check(t.Context()); err != nil {
			t.Fatal(err)
		}
		name := strings.TrimSuffix(p.Name, filepath.Ext(p.Name))
		var options []translate.Option
		if _, hasMain := p.checked.Main(); hasMain {
			options = append(options, translate.AsPackage(name))
		}
		out, err := translate.File(p.checked, translate.Go, options...)
		if err != nil {
			t.Fatal(err)
		}
		if strings.Contains(out.Text, "os.Exit") || strings.Contains(out.Text, "The harness") {
			t.Errorf("the package %s has a harness", name)
		}
		save(t, filepath.Join(module, name, name+".go"), out.Text)
	}

	if said := in(module, "go", "vet", "./...").complaints(t.Context()); said != "" {
		t.Fatal(said)
	}
	said, err := in(module, "go", "test", "-race", ".").prepare(t.Context()).CombinedOutput()
	if err != nil || !strings.HasPrefix(string(said), "ok") {
		t.Fatalf("%v\n%s", err, said)
	}
}

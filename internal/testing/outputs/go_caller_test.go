//go:build tools

package outputs

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/translate"
)

var everyNth = flag.Int("packages", 3, "make a Go package of one in so many programs")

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

func TestAnyProgramCanBecomeAPackage(t *testing.T) {
	module := t.TempDir()
	save(t, filepath.Join(module, "go.mod"), goModule)
	var outputs []*output
	for i, p := range chosenPrograms(t) {
		if i%*everyNth == 0 && p.only != translate.Erlang {
			outputs = append(outputs, &output{program: p, id: notInIdentifier.ReplaceAllString(strings.ToLower(p.String()), "_")})
		}
	}
	inParallel(outputs, func(o *output) {
		if err := o.check(t.Context()); err != nil {
			o.failf("%v", err)
			return
		}
		out, err := translate.File(o.checked, translate.Go, translate.AsPackage("model"))
		if err != nil {
			o.failf("it does not translate: %v", err)
			return
		}
		o.text = out.Text
		save(t, filepath.Join(module, o.id, "model.go"), o.text)
	})
	if err := blame("go vet", in(module, "go", "vet", "./...").complaints(t.Context()), outputs); err != nil {
		t.Fatal(err)
	}
	for _, o := range outputs {
		if o.failed() {
			t.Errorf("%s: %s\n%s", o, strings.Join(o.problems, "\n"), o.Text)
		}
	}
}

//go:build tools

package outputs

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/translate"
)

// inErlang runs a test with that language, unless -to has chosen the other.
func inErlang(t *testing.T, test func(language)) {
	for _, l := range chosenLanguages(t) {
		if l.target == translate.Erlang {
			test(l)
		}
	}
}

func TestErlangByHandCallsTranslatedModules(t *testing.T) {
	inErlang(t, func(l language) {
		for _, r := range releases(t) {
			t.Run(r.name, func(t *testing.T) {
				t.Parallel()
				folder := t.TempDir()
				compile := in(folder, r.tool("erlc"), "-Wall", "-Werror")
				compile.words = append(compile.words, l.saveWithCaller(t, folder)...)
				if said := compile.complaints(t.Context()); said != "" {
					t.Fatal(said)
				}
				got, said, err := in(folder, r.tool("escript"), "caller.beam").run(t.Context())
				if want := (ending{"héllo wörld\ntick\ndone\n", fine}); err != nil || got != want {
					t.Errorf("it ends with %v (%v), and says %q; want %v", got, err, said, want)
				}
			})
		}
	})
}

func TestCallsInAnErlangProgramRunInConstantMemory(t *testing.T) {
	inErlang(t, func(l language) {
		p := inFolder(t, "loops", "testdata/erlang/loops")[0]
		few := l.peakOfLoop(t, *p, 1000)
		many := l.peakOfLoop(t, *p, 300_000)
		if many > few+slack {
			t.Errorf("the memory grows from %d kB to %d kB", few, many)
		}
	})
}

// saveWithCaller writes the translations of testdata/erlang and the Erlang that calls them, and returns their paths.
func (l language) saveWithCaller(t *testing.T, folder string) (paths []string) {
	for _, p := range inFolder(t, "erlang", "testdata/erlang") {
		if err := p.check(t.Context()); err != nil {
			t.Fatalf("%s: %v", p, err)
		}
		o := &output{program: p}
		paths = append(paths, l.saveAlone(t, o, folder))
		if o.failed() {
			t.Fatal(strings.Join(o.problems, "\n"))
		}
	}
	caller, err := os.ReadFile("testdata/erlang/caller.erl")
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(folder, "caller.erl")
	save(t, path, string(caller))
	return append(paths, path)
}

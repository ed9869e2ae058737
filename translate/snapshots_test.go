package translate_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// TestSnapshots compares testdata/snapshots/EXAMPLE.TARGET, such as stack.lact.erl, with the translation
// of that example. To add one, create it empty and run with -update.
func TestSnapshots(t *testing.T) {
	paths, _ := filepath.Glob("testdata/snapshots/*")
	if len(paths) == 0 {
		t.Fatal("there are no snapshots")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			parts := strings.Split(filepath.Base(path), ".")
			source, err := os.ReadFile(filepath.Join("..", "examples", parts[0]+"."+parts[1]))
			if err != nil {
				t.Fatal(err)
			}
			from, to := syntax.Channels, translate.Target(strings.Replace(parts[2], "erl", "erlang", 1))
			if parts[1] == syntax.Actors.String() {
				from = syntax.Actors
			}
			out, err := translate.File(alone.Check(string(source), from), to, translate.WithContext(t.Context()), translate.SavedAt(parts[0]+"."+parts[2]))
			if err != nil {
				t.Fatal(err)
			}
			if *update {
				err = os.WriteFile(path, []byte(out.Text), 0o666)
			} else if want, _ := os.ReadFile(path); string(want) != out.Text {
				t.Errorf("-want +got:\n%s", cmp.Diff(string(want), out.Text))
			}
			if err != nil {
				t.Fatal(err)
			}
		})
	}
}

package lsp

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

// A watched server is one whose diagnostics can be read once it has nothing left to do.
type watched struct {
	*lsptest.Session
	server *server
	shown  map[string]string
}

func watch(t *testing.T, folder string) *watched {
	w := &watched{shown: map[string]string{}}
	w.Session = lsptest.InProcess(t, func(ctx context.Context, in io.Reader, out, log io.Writer) error {
		w.server = newServer(log)
		w.server.closedPause = 0
		return w.server.serve(ctx, in, out)
	})
	w.Initialize(lsptest.Object{"rootUri": uri.File(folder), "initializationOptions": lsptest.Object{"deadlockWarnings": false}})
	return w
}

func (w *watched) settled() map[string]string {
	roundTrip := func() {
		w.Must(w.Call("metaphor/source", lsptest.Object{"textDocument": lsptest.Document("metaphor-std:/list.lch")}, nil))
	}
	roundTrip()
	waitUntil(time.Minute, func() bool { return w.server.work.Load() <= 0 })
	roundTrip()
	for _, message := range w.Drain() {
		var published struct {
			URI         string
			Diagnostics json.RawMessage
		}
		if message.Method == "textDocument/publishDiagnostics" {
			w.Must(json.Unmarshal(message.Params, &published))
			w.shown[published.URI] = string(published.Diagnostics)
		}
	}
	maps.DeleteFunc(w.shown, func(_, diagnostics string) bool { return diagnostics == "[]" })
	return w.shown
}

// randomModule may have a cycle, a missing import, a mistake of its own, or one that depends on its imports.
func randomModule(random *rand.Rand) (text string) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	uses := ""
	for _, path := range []string{"a", "b", "lib/c", "c", "d", "../a", "link", "std/list"} {
		if random.IntN(7) == 0 {
			text += "import " + path + "\n"
			uses += " + " + filepath.Base(path) + pick(".f(1)", ".f(1)", ".g")
		}
	}
	return text + pick("type T = A | B\n", "", "// a comment\n") +
		pick("def f(x) = x + 1\n", "def f(x) = x + 1\n", "def f(x) = x ^ \"\"\n", "def f(x) = (\n", "def f(x) = A\n", "") +
		"def g = 0" + uses + "\n"
}

func TestAnyHistoryGivesTheDiagnosticsOfAFreshServer(t *testing.T) {
	names := []string{"a.lch", "b.lch", "lib/c.lch", "lib/d.lch", "B.lch", "b.lact", "link.lch"}
	for seed := range uint64(6) {
		random, folder := rand.New(rand.NewPCG(seed, 13)), t.TempDir()
		edited, open, history := watch(t, folder), map[string]string{}, ""
		for step := range 150 {
			path, text := filepath.Join(folder, names[random.IntN(len(names))]), randomModule(random)
			history += fmt.Sprintf("%s %s %q\n", edited.act(random, open, path, text), path, text)
			if step%3 != 0 { // so that work is also interrupted
				continue
			}
			fresh := watch(t, folder)
			for _, document := range slices.Sorted(maps.Keys(open)) {
				fresh.Open(document, open[document])
			}
			if diff := cmp.Diff(fresh.settled(), edited.settled()); diff != "" {
				t.Fatalf("seed %d, after\n%s\n%s", seed, history, diff)
			}
			fresh.Must(fresh.Close())
		}
	}
}

// act does something to a file, in the editor or on disk, and says what.
func (w *watched) act(random *rand.Rand, open map[string]string, path, text string) (what string) {
	document := string(uri.File(path))
	_, isOpen := open[document]
	w.Must(os.MkdirAll(filepath.Dir(path), 0o700))
	switch roll := random.IntN(12); {
	case roll < 5 && isOpen:
		open[document] = text
		w.Change(document, lsptest.Object{"text": text})
		return "edit"
	case roll < 2:
		open[document] = text
		w.Open(document, text)
		return "open"
	case roll < 7 && isOpen:
		delete(open, document)
		w.CloseDocument(document)
		return "close"
	case roll == 11 && filepath.Base(path) == "c.lch":
		what = "delete the folder of"
		w.Must(os.RemoveAll(filepath.Dir(path)))
	case roll >= 10:
		what = "delete"
		w.Must(os.RemoveAll(path))
	case filepath.Base(path) == "link.lch":
		target := []string{"a.lch", "lib/c.lch", "link.lch"}[random.IntN(3)]
		what = "link to " + target
		w.Must(os.RemoveAll(path))
		w.Must(os.Symlink(target, path))
	default:
		what = "write"
		w.Must(os.WriteFile(path, []byte(text), 0o600))
	}
	w.Must(w.Notify("workspace/didChangeWatchedFiles", lsptest.Object{"changes": []any{lsptest.Document(document)}}))
	return what
}

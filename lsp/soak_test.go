package lsp_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/effort"
	"github.com/metaphor/metaphor/internal/testing/lsptest"
	"github.com/metaphor/metaphor/internal/testing/workload"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

var soakEdits = flag.Int("soak", effort.Of(600, 2000), "how many edits TestSoak makes")

func TestSoak(t *testing.T) {
	const samples, importer = 20, "import soak\nimport std/actor\n\ndef total() = soak.scale(1)\n"
	folder := t.TempDir()
	uri, other := fileIn(folder, "soak.lact"), fileIn(folder, "user.lact")
	s, random := launch(t), rand.New(rand.NewPCG(3, 3))
	s.Initialize(lsptest.Object{"capabilities": editorCapabilities, "rootUri": fileIn(folder, "")})
	// The edited file imports one that is on disk and one of the library, and an open file imports it.
	s.Must(os.WriteFile(filepath.Join(folder, "base.lact"), []byte("def twice(n) = n * 2\n"), 0o600))
	original := "import base\nimport std/list\n\ndef doubled(ns) = list.map(ns, base.twice)\n" + workload.Program(300, syntax.Actors)
	s.Must(os.WriteFile(filepath.Join(folder, "soak.lact"), []byte(original), 0o600))
	s.Open(other, importer)
	lines := source.NewLines(original)
	s.Open(uri, original)
	methods := []string{
		"textDocument/hover", "textDocument/completion", "textDocument/definition", "textDocument/semanticTokens/full",
		"textDocument/documentSymbol", "textDocument/signatureHelp", "metaphor/translate",
	}
	var resident []float64
	for i := 1; i <= *soakEdits; i++ {
		var change lsptest.Object
		if change, lines = randomEdit(random, lines, original); i%10 == 0 { // a clean text, but a new one
			lines = source.NewLines(original + fmt.Sprintf("def extra%d = %d\n", i, i))
			change = lsptest.Object{"text": lines.Text()}
		}
		s.Change(uri, change)
		id, err := s.Start(methods[random.IntN(len(methods))], lsptest.At(uri, random.IntN(lines.Count()), random.IntN(20)))
		s.Must(err)
		if i%3 == 0 {
			s.Must(s.Notify("$/cancelRequest", lsptest.Object{"id": id}))
		}
		if err := s.Finish(id, nil); err != nil {
			if failure, answered := err.(*lsptest.Error); !answered || failure.Code != -32800 && failure.Code != -32803 {
				t.Fatal(err)
			}
		}
		s.Diagnostics(uri)
		if i%500 == 0 {
			s.CloseDocument(uri)
			s.Open(uri, lines.Text())
		}
		if i%(*soakEdits/samples) == 0 {
			megabytes, err := lsptest.Resident(s.process.Process)
			s.Must(err)
			resident = append(resident, megabytes)
		}
	}
	t.Logf("resident MB: %.0f", resident)
	if early, late := slices.Max(resident[:samples/2]), slices.Min(resident[samples*3/4:]); late > early+5 {
		t.Errorf("memory grew from at most %.0f MB to at least %.0f MB", early, late)
	}
}

package lsp_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
	"github.com/metaphor/metaphor/internal/testing/workload"
	"github.com/metaphor/metaphor/lsp"
	"github.com/metaphor/metaphor/syntax"
)

// BenchmarkEdit takes an edit to its diagnostics in one process, so that it can be profiled.
func BenchmarkEdit(b *testing.B) {
	const uri = "file:///main.lact"
	for _, c := range []struct {
		name, place string
		lines       int
		versions    []string
	}{
		{"body/10000", "scaled + 100 ", 10_000, []string{`let next = total + scaled + "%d" in`, "let next = total + scaled + %d in"}},
		{"body/100000", "scaled + 100 ", 100_000, []string{`let next = total + scaled + "%d" in`, "let next = total + scaled + %d in"}},
		{"name/100000", "scaled + 100 ", 100_000, []string{"let next = total + use0(scaled) + %d in", "let next = total + scaled + %d in"}},
		{"long/sound", "x2499 +", 1000, []string{`let x2500 = x2499 + "%d" in`, "let x2500 = x2499 + %d in"}},
		{"long/unclosed", "x2499 +", 1000, []string{"let x2500 = (x2499 + %d in"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			text := workload.Program(c.lines, syntax.Actors) + workload.LongDefinition(5000)
			line := slices.IndexFunc(strings.Split(text, "\n"), func(line string) bool { return strings.Contains(line, c.place) })
			s := lsptest.InProcess(b, lsp.Serve)
			s.Initialize(lsptest.Object{})
			s.Open(uri, text)
			s.Diagnostics(uri)
			b.ReportAllocs()
			for n := 0; b.Loop(); n++ {
				written := fmt.Sprintf("  "+c.versions[n%len(c.versions)]+"\n", n)
				s.Change(uri, lsptest.Replace(lsptest.Position{Line: line}, lsptest.Position{Line: line + 1}, written))
				s.Diagnostics(uri)
			}
		})
	}
}

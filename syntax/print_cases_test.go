package syntax_test

import (
	"testing"

	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/workload"
	"github.com/metaphor/metaphor/syntax"
)

func TestCasesAreFormatted(t *testing.T) {
	for _, c := range append(cases.Run(), cases.Reject()...) {
		if c.Name == "nested-receives.lact" {
			continue // it packs twelve levels of nesting into three lines
		}
		if got, _ := syntax.Print(syntax.Parse(c.Text, c.Calculus), 0); got != c.Text {
			t.Errorf("%s became\n%s", c.Name, got)
		}
	}
}

func BenchmarkPrint(b *testing.B) {
	for name, text := range map[string]string{
		"many definitions":    workload.Program(100_000, syntax.Actors),
		"one long definition": workload.LongDefinition(100_000),
	} {
		file := syntax.Parse(text, syntax.Actors)
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				syntax.Print(file, 0)
			}
		})
	}
}

package syntax_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/workload"
	"github.com/metaphor/metaphor/syntax"
)

func BenchmarkParse(b *testing.B) {
	text := workload.Program(100_000, syntax.Actors)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		syntax.Parse(text, syntax.Actors)
	}
}

func BenchmarkReparse(b *testing.B) {
	text := workload.Program(100_000, syntax.Actors) + workload.LongDefinition(5000)
	for name, place := range map[string]string{"short": "scaled + 1500 ", "long": "x2499 + 2500 "} {
		b.Run(name, func(b *testing.B) {
			before, after, _ := strings.Cut(text, place)
			file := syntax.Parse(text, syntax.Actors)
			for i := 0; b.Loop(); i++ {
				file = file.Reparse(fmt.Sprint(before, place, "+ ", i, " ", after))
			}
		})
	}
}

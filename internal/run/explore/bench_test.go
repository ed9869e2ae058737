package explore_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
)

// BenchmarkSearch takes the models of `make bench-explore` on one core, for profiling.
func BenchmarkSearch(b *testing.B) {
	paths, err := filepath.Glob("../../tools/bench/searching/testdata/*.l*")
	if err != nil {
		b.Fatal(err)
	}
	for _, path := range paths {
		if filepath.Base(path) == "limiter.lch" { // it imports a file
			continue
		}
		b.Run(filepath.Base(path), func(b *testing.B) {
			text, err := os.ReadFile(path)
			if err != nil {
				b.Fatal(err)
			}
			calculus := lch
			if filepath.Ext(path) == ".lact" {
				calculus = lact
			}
			p := compiled(b, calculus, string(text))
			for b.Loop() {
				b.ReportMetric(float64(explore.Program(b.Context(), p, explore.Options{}).States), "states")
			}
		})
	}
}

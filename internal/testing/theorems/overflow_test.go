//go:build !race

package theorems

import (
	"fmt"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
)

func TestTranslationsOverflowWhereTheirSourcesDo(t *testing.T) {
	const overflows, staysInRange = "programs that overflow", "programs that stay in range"
	overflowing := func(yield func(string, *subject) bool) {
		for seed := *first; seed < *first+*programs/2; seed++ {
			c := syntax.Calculus(seed % 2)
			if !yield(fmt.Sprint("overflowing seed ", seed), load(generate.Overflowing(uint64(seed), c), c)) {
				return
			}
		}
	}
	holdsOf(t, overflowing, func(s *subject, seen tally) error {
		if s.outcomes().mentions("with a fault") {
			seen[overflows]++
		} else {
			seen[staysInRange]++
		}
		return everyTranslationIsFaithful(s, seen)
	}, overflows, staysInRange)
}

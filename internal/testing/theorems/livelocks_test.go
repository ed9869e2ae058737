//go:build !race

package theorems

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// hasNoNewLivelock can refute the claim even if the search of the translation is cut short.
func (out *subject) hasNoNewLivelock(s *subject) error {
	source, gained := s.outcomes(), out.outcomes().livelocks
	if source.complete && len(source.livelocks) == 0 && len(gained) > 0 {
		return violated("has a new livelock", "on schedule %s, at %.60q", gained[0].Schedule, out.File.Text[gained[0].Start:])
	}
	return nil
}

// programsThatLoop yields programs whose runs need not end, which the other theorems leave out.
func programsThatLoop(yield func(string, *subject) bool) {
	examples := cases.Load(os.DirFS("../../.."), "examples")
	servers := cases.Load(os.DirFS("testdata"), "servers")
	for _, c := range slices.Concat(examples, servers, cases.Verdicts()) {
		if !yield(c.Name, &subject{Result: alone.Check(c.Text, c.Calculus)}) {
			return
		}
	}
	for seed := *first; seed < *first+(*programs-few)/20; seed++ { // their lots make them slow to search, so a quick run has none
		if !yield(fmt.Sprint("busy seed ", seed), load(generate.Busy(uint64(seed)), syntax.Channels)) {
			return
		}
	}
}

const neverEnds = "programs that can go on for ever with no livelock"

func TestTranslationsGainNoLivelock(t *testing.T) {
	holdsOf(t, programsThatLoop, func(s *subject, seen tally) error {
		source := s.outcomes()
		if !source.complete || len(source.livelocks) > 0 {
			return nil
		}
		if source.mentions("goes on for ever") {
			seen[neverEnds]++
		} else if *programs <= few { // to keep the default run quick
			return nil
		}
		for _, to := range translate.Targets(s.Result) {
			out, err := s.translated(to)
			if err != nil {
				return err
			}
			if err := out.hasNoNewLivelock(s); err != nil {
				return within(string(to), out, err)
			}
			seen.decides(out.outcomes().complete)
		}
		return nil
	}, neverEnds)
}

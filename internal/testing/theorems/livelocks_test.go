//go:build !race

package theorems

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/verify"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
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
	for seed := *first; seed < *first+*programs/20; seed++ {
		if !yield(fmt.Sprint("busy seed ", seed), load(generate.Busy(uint64(seed)), syntax.Channels)) {
			return
		}
	}
}

const neverEnds = "programs that can go on for ever with no livelock"

func isLivelock(t explore.Trouble) bool { return t.Kind == machine.Livelocked }

// It searches as verify does, since the lots would make the translation of a loop that picks too large.
func TestTranslationsGainNoLivelock(t *testing.T) {
	options := explore.Options{MaxStates: *maxStates, Work: 200 * *maxStates}
	holdsOf(t, programsThatLoop, func(s *subject, seen tally) error {
		source := explore.Program(t.Context(), s.compile(), options)
		if !source.Complete() || slices.ContainsFunc(source.Troubles, isLivelock) {
			return nil
		}
		if len(source.Endless) > 0 {
			seen[neverEnds]++
		}
		verified, err := verify.File(t.Context(), s.Result, options, nil)
		if err != nil {
			return err
		}
		for _, c := range verified.Comparisons {
			if c.Err != nil {
				return c.Err
			}
			if gained := slices.IndexFunc(c.Found.Troubles, isLivelock); gained >= 0 {
				return violated(string(c.Target)+": has a new livelock", "at offset %d", c.Found.Troubles[gained].Start)
			}
			seen.decides(c.Found.Complete())
		}
		return nil
	}, neverEnds)
}

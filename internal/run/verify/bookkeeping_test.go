package verify

import (
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/testing/alone"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/effort"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

func TestKnowingOfLotsAndEntriesChangesNoOutcome(t *testing.T) {
	var texts []string
	for _, c := range cases.Concurrency() {
		if c.Calculus == syntax.Channels {
			texts = append(texts, c.Text)
		}
	}
	for seed := range effort.Of[uint64](6, 100) {
		texts = append(texts, generate.Extended(seed, syntax.Channels))
	}
	options := explore.Options{MaxStates: 2000, SkipLeaks: true, SkipSamples: true}
	targets := []translate.Target{translate.PlainChannels, translate.Actors, translate.TidyActorsWait}
	spared := 0
	for i, text := range texts {
		checked := alone.Check(text, syntax.Channels)
		known := translateTo(t.Context(), checked, targets[i%len(targets)])
		if known.err != nil {
			t.Fatal(known.err)
		}
		unknown, err := compileText(t.Context(), known.text, calculusOf(known))
		if err != nil {
			t.Fatal(err)
		}
		want := explore.Program(t.Context(), unknown.Respelt(checked.Written), options)
		c := Compare(t.Context(), want, known.program.WithConstant(known.lots), options)
		if c.Verdict == Different {
			t.Fatalf("to %s: lost %v and gained %v, for\n%s", known.target, c.Lost, c.Gained, text)
		}
		if c.Verdict == Same && known.target == translate.PlainChannels && c.Found.States < want.States {
			spared++
		}
	}
	if spared == 0 {
		t.Error("the knowledge never spared a state")
	}
}

func calculusOf(t translation) syntax.Calculus {
	if t.program.Actors {
		return syntax.Actors
	}
	return syntax.Channels
}

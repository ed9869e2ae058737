//go:build !race

package theorems

import (
	"context"
	"flag"
	"maps"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

var maxStates = flag.Int("states", 20_000, "the bound on one search")

// An exploration is the outcomes of a program, by their text: all of them, if it is complete.
type exploration struct {
	found    map[string]schedule.Outcome
	complete bool
}

func newExploration(complete bool) *exploration {
	return &exploration{map[string]schedule.Outcome{}, complete}
}

func (e *exploration) add(outcome schedule.Outcome) { e.found[outcome.String()] = outcome }

// mentions reports whether the text of some outcome has a word.
func (e *exploration) mentions(word string) bool {
	for text := range e.found {
		if strings.Contains(text, word) {
			return true
		}
	}
	return false
}

// lacks returns the outcomes of other that e is known not to have.
func (e *exploration) lacks(other *exploration) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(other.found)), func(text string) bool {
		_, has := e.found[text]
		return has || !e.complete
	})
}

func (s *subject) compile() *machine.Program {
	program, err := machine.Compile(s.Result)
	if err != nil {
		panic(err)
	}
	return program
}

// explore searches s, and makes schedules for so many of its outcomes.
func (s *subject) explore(schedules int) *explore.Result {
	return explore.Program(context.Background(), s.compile(), explore.Options{
		MaxStates: *maxStates,
		Wanted:    func(schedule.Outcome) bool { schedules--; return schedules >= 0 },
	})
}

func (s *subject) outcomes() *exploration {
	if s.explored == nil {
		result := s.explore(0)
		s.explored = newExploration(result.Complete())
		for _, ending := range result.Outcomes {
			s.explored.add(ending.Outcome)
		}
		for _, loop := range result.Endless { // so that a translation which loops has gained an outcome
			loop.Output = []string{"(goes on for ever)"}
			s.explored.add(loop.Outcome)
		}
	}
	return s.explored
}

// sameOutcomes compares two searches. One that was cut short can still refute the claim, but not decide it.
func sameOutcomes(want, got *exploration, seen tally) error {
	if lost, gained := got.lacks(want), want.lacks(got); len(lost)+len(gained) > 0 {
		return violated("has other outcomes", "lost:\n  %s\ngained:\n  %s", strings.Join(lost, "\n  "), strings.Join(gained, "\n  "))
	}
	seen.decides(want.complete && got.complete)
	return nil
}

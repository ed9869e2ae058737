//go:build !race

package theorems

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

var maxStates = flag.Int("states", 20_000, "the bound on one search")

// An exploration is the outcomes of a program, by their text: all of them, if it is complete.
type exploration struct {
	found    map[string]schedule.Outcome
	waiting  map[int]string // the offsets at which a process can be left once main has returned, and how
	last     []*step.State  // in which the runs end, if the stepper searched
	complete bool

	livelocks []explore.Trouble
}

func newExploration(complete bool) *exploration {
	return &exploration{found: map[string]schedule.Outcome{}, waiting: map[int]string{}, complete: complete}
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

// lacksPlaces is like lacks, for the places where processes are left waiting.
func (e *exploration) lacksPlaces(other *exploration, f *syntax.File) (places []string) {
	for _, at := range slices.Sorted(maps.Keys(other.waiting)) {
		if e.complete && e.waiting[at] == "" {
			places = append(places, fmt.Sprintf("line %d, %.30s", 1+strings.Count(f.Text[:at], "\n"), f.Text[at:]))
		}
	}
	return places
}

func (s *subject) compile() *code.Program {
	program, err := compile.File(s.Result)
	if err != nil {
		panic(err)
	}
	return program
}

// explore searches s, and makes schedules for so many of its outcomes.
func (s *subject) explore(schedules int, when explore.Timeouts) *explore.Result {
	return explore.Program(context.Background(), s.compile(), explore.Options{
		MaxStates: *maxStates,
		Timeouts:  when,
		SkipLeaks: s.isTranslation,
		Wanted:    func(schedule.Outcome) bool { schedules--; return schedules >= 0 },
	})
}

func (s *subject) outcomes() *exploration { return s.outcomesWith(explore.TimeoutsAny) }

func (s *subject) outcomesWith(when explore.Timeouts) *exploration {
	if s.explored == nil {
		s.explored = map[explore.Timeouts]*exploration{}
	}
	if s.explored[when] == nil {
		s.explored[when] = explorationOf(s.explore(0, when))
	}
	return s.explored[when]
}

func explorationOf(result *explore.Result) *exploration {
	e := newExploration(result.Complete())
	for _, ending := range result.Outcomes {
		e.add(ending.Outcome)
	}
	for _, loop := range result.Endless { // so that a translation which loops has gained an outcome
		loop.Output = []string{"(goes on for ever)"}
		e.add(loop.Outcome)
	}
	for _, trouble := range result.Troubles {
		if isLivelock(trouble) {
			e.livelocks = append(e.livelocks, trouble)
		}
	}
	for _, place := range result.Idle {
		e.waiting[place.Start] = "are idle"
	}
	for _, leak := range result.Leaks {
		e.waiting[leak.Start] = "leak"
	}
	return e
}

// sameOutcomes compares two searches. One that was cut short can still refute the claim, but not decide it.
func sameOutcomes(want, got *exploration, seen tally) error {
	if lost, gained := got.lacks(want), want.lacks(got); len(lost)+len(gained) > 0 {
		return violated("has other outcomes", "lost:\n  %s\ngained:\n  %s", strings.Join(lost, "\n  "), strings.Join(gained, "\n  "))
	}
	seen.decides(want.complete && got.complete)
	return nil
}

package report

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/suite"
	"github.com/metaphor/metaphor/syntax"
)

// This file compares the outcomes that a test has with those that it lists.
// Of a run that never ends, as when a ticker outlives the test, the search knows the value but not what is printed.

// isWrong returns the way to tell an outcome that the test may not have. It compares their keys, or their endings.
func (t *testRun) isWrong(by func(suite.Outcome) string) func(schedule.Outcome) bool {
	listed := map[string]bool{}
	for _, o := range t.test.Outcomes {
		listed[by(o)] = true
	}
	return func(o schedule.Outcome) bool {
		if len(listed) == 0 {
			return !o.Finished && t.program.HasMain()
		}
		return !listed[by(suite.ReadOutcome(o.String()))]
	}
}

// explainOutcomes describes how the outcomes differ from those that the test asks for, if they do.
func (t *testRun) explainOutcomes() bool {
	wrong := filter(t.found.Outcomes, t.isWrong(suite.Outcome.Key))
	ending := len(wrong)
	wrong = append(wrong, filter(t.found.Endless, t.isWrong(suite.Outcome.Ending))...)
	for i, o := range wrong[:min(len(wrong), listedAtMost)] {
		switch {
		case i >= ending && !o.Finished:
			t.message.linef("on schedule %s it runs for ever, and never returns", o.Schedule)
		case len(t.test.Outcomes) == 0:
			t.message.linef("on schedule %s it never returns", o.Schedule)
		default:
			t.message.linef("an outcome that is not listed, on schedule %s: %s", o.Schedule, shortened(o.String()))
		}
	}
	if more := len(wrong) - listedAtMost; more > 0 {
		t.message.linef("and %s", words.Count(more, "more outcome"))
	}
	missing := t.missingOutcomes()
	for _, o := range missing {
		t.message.linef("%s: no schedule gives this outcome: %s", t.place(o.Span), shortened(o.Text))
	}
	if len(wrong) > 0 {
		t.offerReplay(wrong[0].Schedule, false)
	}
	return len(wrong)+len(missing) > 0
}

func filter(outcomes []explore.Outcome, keep func(schedule.Outcome) bool) []explore.Outcome {
	return slices.DeleteFunc(slices.Clone(outcomes), func(o explore.Outcome) bool { return !keep(o.Outcome) })
}

// missingOutcomes returns those that are listed and cannot happen. Only a complete search can tell.
func (t *testRun) missingOutcomes() []suite.Outcome {
	if !t.found.Complete() {
		return nil
	}
	seen := map[string]bool{}
	for _, o := range slices.Concat(t.found.Outcomes, t.found.Endless) {
		seen[suite.ReadOutcome(o.String()).Key()] = true
	}
	mayBeSeen := map[string]bool{} // by their endings
	if t.hasUnknownOutput() {
		for _, o := range t.found.Endless {
			mayBeSeen[suite.ReadOutcome(o.String()).Ending()] = true
		}
	}
	isSeen := func(o suite.Outcome) bool { return seen[o.Key()] || mayBeSeen[o.Ending()] }
	return slices.DeleteFunc(slices.Clone(t.test.Outcomes), isSeen)
}

// hasUnknownOutput reports whether the test lists outcomes, and may print in a run that never ends.
func (t *testRun) hasUnknownOutput() bool {
	if len(t.test.Outcomes) == 0 || len(t.found.Endless) == 0 {
		return false
	}
	main, _ := t.Checked.Main()
	return resolved.Of(t.Checked).Reaches(check.Symbol{Kind: check.Definition, Item: main})&syntax.Prints != 0
}

// shortened cuts an outcome that would bury the rest of a message.
func shortened(outcome string) string {
	const longest = 2000
	characters := []rune(outcome)
	if len(characters) <= longest {
		return outcome
	}
	return string(characters[:longest/2]) + " … " + string(characters[len(characters)-longest/2:])
}

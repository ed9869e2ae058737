//go:build !race

package theorems

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

var allChanges = flag.Bool("all-changes", false, "try every change of a program with protocols, and not only a few")

// sessionSeeds is one for every eight programs of the other theorems, but enough for some to deadlock and fault.
func sessionSeeds(yield func(uint64) bool) {
	count := max(*programs/8, min(*programs, enough/8))
	for i := range count {
		if !yield(uint64(*first + i)) {
			return
		}
	}
}

// withSessions yields the programs with protocols: the cases that run, and then generated ones.
func withSessions(yield func(string, *subject) bool) {
	for _, c := range cases.Runnable(cases.Protocols()) {
		if !yield(c.Name, load(c.Text, c.Calculus)) {
			return
		}
	}
	for seed := range sessionSeeds {
		if !yield(fmt.Sprint("sessions seed ", seed), load(generate.Sessions(seed), syntax.Channels)) {
			return
		}
	}
}

// No schedule delivers a message that is not due, and threads that all finish leave none behind.
// A message of the wrong type would stop the stepper, and a generated party sees to the rest.
func TestSessionsKeepTheirProtocols(t *testing.T) {
	holdsOf(t, withSessions, func(s *subject, seen tally) error {
		if s.outcomes().mentions(generate.Unexpected) {
			return violated("takes an unexpected message", "")
		}
		stepped, err := s.outcomesByStepping()
		if err != nil {
			return err
		}
		for _, last := range stepped.last {
			if err := leavesNothingUnread(last, seen); err != nil {
				return err
			}
		}
		return s.agreesWith(stepped, seen)
	}, allFinished, says+"stuck", says+"fault", "programs that race")
}

const allFinished = "runs in which every thread finishes"

func leavesNothingUnread(last *step.State, seen tally) error {
	finished := true
	for _, status := range last.Statuses() {
		if status.Kind == step.Wrong {
			return violated("goes wrong", "process %d of\n%s", status.Process, last.Config())
		}
		finished = finished && status.Kind == step.Finished
	}
	if !finished {
		return nil
	}
	seen[allFinished]++
	for i, leaf := range last.Leaves {
		if b, ok := leaf.(*syntax.Buffer); ok && len(b.Values) > 0 && len(last.Binder(i)) != 1 {
			return violated("leaves a message unread", "%s", last.Config())
		}
	}
	return nil
}

func TestSessionsReplayInStepperAndMachine(t *testing.T) { holdsOf(t, withSessions, schedulesReplay) }

func TestSessionsLoseNothingToTheReduction(t *testing.T) {
	holdsOf(t, withSessions, func(s *subject, seen tally) error {
		full := explorationOf(explore.Program(context.Background(), s.compile(), explore.Options{
			Unreduced: true, MaxStates: *maxStates, Wanted: func(schedule.Outcome) bool { return false },
		}))
		if err := sameOutcomes(full, s.outcomes(), seen); err != nil {
			return err
		}
		return s.leavesWaiting(full, seen)
	})
}

// The paper has no translation of a protocol, so nothing is claimed of the types but that they check.
func TestSessionsKeepTheirOutcomesInTranslation(t *testing.T) {
	holdsOf(t, withSessions, translationsKeepOutcomes, "to plain-sessions", "to actors", "to actors-wait", "to one-channel-type", "to core")
}

func TestSessionsKeepTheirOutcomesWhereverAnEndIsUsed(t *testing.T) {
	everyPosition := func(yield func(string, *subject) bool) {
		for i, text := range generate.EveryPosition() {
			if !yield(fmt.Sprint("position ", i), load(text, syntax.Channels)) {
				return
			}
		}
	}
	holdsOf(t, everyPosition, translationsKeepOutcomes)
}

func translationsKeepOutcomes(s *subject, seen tally) error {
	random := s.random()
	for _, to := range translate.Targets(s.Result) {
		if to != "plain-sessions" && random.IntN(3) > 0 && *programs <= enough { // to keep the default run quick
			continue
		}
		seen["to "+string(to)]++
		out, err := s.translated(to)
		if err != nil {
			return err
		}
		if err := out.keepsOutcomes(s, seen); err != nil {
			return within(string(to), out, err)
		}
	}
	return nil
}

// keepsOutcomes is isFaithful without the claim about types.
func (out *subject) keepsOutcomes(s *subject, seen tally) error {
	if err := out.checks(); err != nil {
		return err
	}
	return errors.Join(out.hasNoNewWarnings(s), out.keepsComments(s), sameOutcomes(s.outcomes(), out.outcomes(), seen))
}

func TestSessionsWithOneActionChangedDoNotCheck(t *testing.T) {
	t.Parallel()
	expected := []string{"protocol-mismatch", "protocol-unfinished", "end-moved", "end-escapes", "type-mismatch", "missing-case"}
	seen := tally{}
	for seed := range sessionSeeds {
		changes, stride := generate.SessionChanges(seed), 11
		if *allChanges {
			stride = 1
		}
		for change := int(seed) % stride; change < changes; change += stride {
			s := load(generate.ChangedSessions(seed, change), syntax.Channels)
			i := slices.IndexFunc(s.Diagnostics, func(d syntax.Diagnostic) bool { return !d.Warning })
			if i < 0 {
				t.Fatalf("seed %d checks after change %d:\n%s", seed, change, s.File.Text)
			}
			if d := s.Diagnostics[i]; !slices.Contains(expected, d.Code) {
				t.Fatalf("seed %d after change %d has another kind of error: %s\n%s", seed, change, s.describe(d), s.File.Text)
			}
			seen[s.Diagnostics[i].Code]++
		}
	}
	t.Log(seen)
	for _, code := range []string{"protocol-mismatch", "protocol-unfinished", "end-moved"} {
		if seen[code] == 0 && guardsCoverage() {
			t.Errorf("no change gives the error %s", code)
		}
	}
}

package simulation

import (
	"context"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// This file looks for the target's steps that match one of the source's. It knows nothing of what they should be.

const (
	// maxCommunications bounds the target's steps other than LiftM, besides one for each message that may be passed over.
	maxCommunications = 12
	// maxAttempts bounds the states of the target that are tried for one step.
	maxAttempts = 2_000
)

// A Match is the target's answer to a step of the source.
type Match struct {
	Steps   []step.Step // from the translation of the state before
	Reached *step.State // the paper's D. If nothing matches, it is the state that came nearest
	Next    Pair        // the source's new state, and its translation

	Matches    bool
	Renamed    map[string]string // the channels and actors that are new in Reached, with their other names in Next.Target
	Difference string            // between Reached and Next.Target, if they do not match
}

// An attempt is a run of the target.
type attempt struct {
	state          *step.State
	steps          []step.Step
	communications int
}

func (a attempt) then(steps ...step.Step) attempt {
	for _, st := range steps {
		a.state = st.Next
		if st.Rule != step.LiftM {
			a.communications++
		}
	}
	a.steps = slices.Concat(a.steps, steps)
	return a
}

// A search looks for the match of one step.
type search struct {
	Pair
	ctx      context.Context
	step     step.Step
	expected map[string]Pair // the translations of the new state, by their splits
}

// Match finds the fewest communications by which the target matches a step of p.Source.
// The error wraps [step.ErrLimit], or [ErrNotCovered] if there is no match and no theorem promises one.
func (p Pair) Match(ctx context.Context, st step.Step) (Match, error) {
	s := search{Pair: p, ctx: ctx, step: st, expected: map[string]Pair{}}
	match, tried, err := s.breadthFirst()
	if err != nil || match.Matches {
		return match, err
	}
	err = p.simulation.uncovered(ctx, st)
	if err != nil {
		return Match{}, err
	}
	return s.nearest(tried)
}

// breadthFirst returns the first attempt that matches, or else all that it has tried.
func (s search) breadthFirst() (Match, []attempt, error) {
	limit := maxCommunications
	if s.simulation.hasSaveQueues {
		limit += len(s.Source.Queues()[s.step.Process].Values)
	}
	attempts := []attempt{{state: s.Target}}
	for i := 0; i < len(attempts); i++ {
		match, _, err := s.assess(attempts[i], false)
		if err != nil || match.Matches {
			return match, nil, err
		}
		if attempts[i].communications < limit && len(attempts) < maxAttempts {
			longer, err := s.extend(attempts[i])
			if err != nil {
				return Match{}, nil, err
			}
			attempts = append(attempts, longer...)
		}
	}
	return Match{}, attempts, nil
}

// nearest returns the first of the attempts that differ least from what was expected, to show where they go wrong.
func (s search) nearest(attempts []attempt) (nearest Match, _ error) {
	var least *difference
	for _, a := range attempts {
		match, differs, err := s.assess(a, true)
		if err != nil {
			return Match{}, err
		}
		if least == nil || differs.distance < least.distance {
			least = differs
			nearest = match
		}
	}
	nearest.Difference = least.describe()
	return nearest, nil
}

// assess compares an attempt with the translation of the new state. Unless it is thorough, it stops at the first difference.
func (s search) assess(a attempt, isThorough bool) (Match, *difference, error) {
	next, err := s.translateNext(a.state)
	if err != nil {
		return Match{}, nil, err
	}
	c := comparison{search: s, attempt: a, expected: next.Target, names: map[string]string{}, isThorough: isThorough}
	err = c.compare()
	match := Match{Steps: c.steps, Reached: c.state, Next: next, Matches: c.differs == nil, Renamed: c.renamed()}
	return match, c.differs, err
}

// translateNext returns the translation of the source's new state that a state of the target could be equal to.
// There is only one, except with save queues: then those messages are saved that the target's mailboxes lack.
func (s search) translateNext(reached *step.State) (Pair, error) {
	var saved map[string]int
	if s.simulation.hasSaveQueues {
		saved = map[string]int{}
		mailboxes := reached.Queues()
		for i, q := range s.step.Next.Queues() {
			if i < len(mailboxes) && !isSet(s.view.empty, i) {
				saved[q.Name] = max(len(q.Values)-len(mailboxes[i].Values), 0)
			}
		}
	}
	split := fmt.Sprint(saved)
	next, known := s.expected[split]
	if known {
		return next, nil
	}
	next, err := s.simulation.pair(s.step.Next, s.view, saved)
	s.expected[split] = next
	return next, err
}

// extend returns the attempts that have one more communication, by a process that the step has drawn in.
func (s search) extend(a attempt) ([]attempt, error) {
	var longer []attempt
	for _, process := range s.drawnIn(a) {
		run := s.pureRun(a.state, process)
		err := run.finish()
		if err != nil {
			return nil, err
		}
		for _, st := range run.next {
			longer = append(longer, a.then(run.steps...).then(st))
		}
		if len(run.steps) > 0 && run.state.HasFinished(process) { // another may be waiting for that
			longer = append(longer, a.then(run.steps...))
		}
	}
	return longer, nil
}

// drawnIn returns the process that stands for the one that stepped, those that it has started, and those that it has sent to.
func (s search) drawnIn(a attempt) []int {
	before := s.Target.Queues()
	now := a.state.Queues()
	existing := len(s.Target.Terms())
	stepping := s.processFor(s.step.Process)
	var processes []int
	for i := range a.state.Terms() {
		hasMoved := slices.ContainsFunc(a.steps, func(st step.Step) bool { return st.Process == i })
		isNew := i >= existing
		hasMail := !isNew && isActors(a.state) && len(now[i].Values) > len(before[i].Values)
		if i == stepping || hasMoved || isNew || hasMail {
			processes = append(processes, i)
		}
	}
	return processes
}

// printed returns the lines that the source's step prints.
func (s search) printed() []string {
	if s.step.Rule != step.Print {
		return nil
	}
	return []string{s.step.Redex.(*syntax.Apply).Arg.(*syntax.String).Value}
}

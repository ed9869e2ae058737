package simulation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// DefaultMaxStates bounds a verification unless its caller says otherwise.
const DefaultMaxStates = 100_000

// workPerState is the work that a verification may do for each state that it may visit, in nodes of terms.
const workPerState = 100

// maxCheckedWork is [maxPureWork] for the source, each of whose steps is translated and matched.
const maxCheckedWork = 500_000

// A Verification is what was found by checking the steps of all reachable states.
type Verification struct {
	States int // that were visited. Those that differ only by pure steps count as one
	Steps  int // that were matched, pure ones too, each once for each state that takes it

	Failure *Failure // the first step that has no match
	Err     error    // why there is no verdict: it wraps [step.ErrLimit] or [ErrNotCovered], or the context has ended
}

// A Failure is a step that the target does not match.
type Failure struct {
	Schedule schedule.Schedule // the moves up to it, and it too if it is one
	Before   Pair
	Step     step.Step
	Match
}

func (*Failure) Error() string { return "a step is not matched" }

type verifier struct {
	*Simulation
	ctx        context.Context
	maxStates  int
	visited    map[key]bool
	matched    map[key]bool        // steps, by the parts that they involve
	settled    map[key]settledTerm // by the key of a first pure step
	passedOver error               // why some steps were not checked
	pending    []node
	progress   func(states int)
	steps      int
}

// A settledTerm is where the pure steps of a term end.
type settledTerm struct {
	term  syntax.Expr
	key   key
	steps int
}

// Verify checks that every step of every reachable state is matched, from each of that state's translations.
// It goes breadth first, so a failure has a short schedule. Now and then it tells progress how many states it has seen.
func (s *Simulation) Verify(ctx context.Context, maxStates int, progress func(states int)) Verification {
	v := &verifier{
		Simulation: s,
		ctx:        ctx,
		maxStates:  maxStates,
		visited:    map[key]bool{},
		matched:    map[key]bool{},
		settled:    map[key]settledTerm{},
		progress:   progress,
	}
	s.work = 0
	err := v.search()
	result := Verification{States: len(v.visited), Steps: v.steps, Err: cmp.Or(err, v.passedOver)}
	if failure, ok := errors.AsType[*Failure](err); ok {
		result.Failure = failure
		result.Err = nil
	}
	return result
}

func (v *verifier) search() error {
	first := node{}.at(v.source)
	err := v.visit(first, numbersFrom(0, len(first.terms)))
	for err == nil && len(v.pending) > 0 {
		n := v.pending[0]
		v.pending[0] = node{} // so that it can be collected
		v.pending = v.pending[1:]
		err = v.expand(n)
	}
	return err
}

// visit settles the processes of a node that have changed, and keeps it to be expanded if it is new.
func (v *verifier) visit(n node, changed []int) (err error) {
	const reportEvery = 1024
	for _, process := range changed {
		n, err = v.settle(n, process)
		if err != nil {
			return err
		}
	}
	id := digest(n.terms, n.queues)
	if v.visited[id] {
		return nil
	}
	if len(v.visited) == v.maxStates {
		return fmt.Errorf("%w: the program has more than %s", step.ErrLength, words.Count(v.maxStates, "state"))
	}
	v.visited[id] = true
	v.pending = append(v.pending, n)
	if len(v.visited)%reportEvery == 0 && v.progress != nil {
		v.progress(len(v.visited))
	}
	return checkSize(n.state)
}

// expand checks each step of a node, and visits the node that it leads to.
func (v *verifier) expand(n node) error {
	steps, err := n.state.Steps()
	if err != nil {
		return err
	}
	for _, st := range steps {
		next, err := v.take(n, st)
		if err != nil {
			return err
		}
		started := numbersFrom(len(n.terms), len(next.terms))
		err = v.visit(next, append(started, st.Process))
		if err != nil {
			return err
		}
	}
	return nil
}

func numbersFrom(first, end int) (numbers []int) {
	for i := first; i < end; i++ {
		numbers = append(numbers, i)
	}
	return numbers
}

// settle checks and takes the pure steps of a process. No other step can tell when they are taken.
func (v *verifier) settle(n node, process int) (node, error) {
	pure := step.Step{Rule: step.LiftM, Move: schedule.Move{Process: process}, Next: n.state}
	id := n.keyOfStep(pure, v.involvedIn(n.state, pure))
	if known, ok := v.settled[id]; ok {
		v.steps += known.steps
		n.state = n.state.WithTerm(process, known.term)
		n.terms[process] = known.key
		return n, nil
	}
	seen := map[key]bool{}
	work := 0
	for {
		steps, err := n.state.StepsOf(process)
		switch {
		case err != nil:
			return n, err
		case len(steps) == 0 || steps[0].Rule != step.LiftM:
			v.settled[id] = settledTerm{n.state.Terms()[process], n.terms[process], len(seen)}
			return n, nil
		case seen[n.terms[process]]:
			return n, fmt.Errorf("%w: %s is in a pure loop that never ends, so it has no next communication", step.ErrLimit, n.state.Who(process))
		case len(seen) == maxPureSteps || work > maxCheckedWork:
			return n, endless(n.state.Who(process), len(seen))
		}
		seen[n.terms[process]] = true
		work += steps[0].Size
		n, err = v.take(n, steps[0])
		if err != nil {
			return n, err
		}
	}
}

// take checks a step, unless the same one has been checked in another state, and returns the node that it leads to.
func (v *verifier) take(n node, st step.Step) (node, error) {
	next := n.at(st.Next)
	if st.Rule.IsMove() {
		next.moves = &trail{st.Move, n.moves}
	}
	if v.isUncovered(st.Rule) { // the steps after it are still checked
		v.passedOver = v.uncovered(v.ctx, st)
		return next, nil
	}
	involved := v.involvedIn(n.state, st)
	id := n.keyOfStep(st, involved)
	if !v.matched[id] {
		err := v.check(n.state, st, involved)
		if failure, ok := errors.AsType[*Failure](err); ok {
			failure.Schedule = next.moves.schedule()
		}
		if err != nil {
			return n, err
		}
		v.matched[id] = true
	}
	v.steps++
	return next, context.Cause(v.ctx)
}

// check matches a step from each translation of the parts that it involves.
func (v *verifier) check(state *step.State, st step.Step, involved view) error {
	for _, saved := range v.splits(state, involved) {
		failure, err := v.try(state, st, involved, saved)
		if failure != nil { // it is shown with the whole state
			failure, err = v.try(state, st, view{}, saved)
		}
		switch {
		case err != nil:
			return err
		case failure != nil:
			return failure
		case v.work/workPerState > max(v.maxStates, DefaultMaxStates):
			return fmt.Errorf("%w: the states are too large to compare them all", step.ErrLimit)
		}
	}
	return nil
}

func (v *verifier) try(state *step.State, st step.Step, involved view, saved map[string]int) (*Failure, error) {
	before, err := v.pair(state, involved, saved)
	if err != nil {
		return nil, err
	}
	match, err := before.Match(v.ctx, st)
	if err != nil || match.Matches {
		return nil, err
	}
	return &Failure{Before: before, Step: st, Match: match}, nil
}

// splits returns each way to split the mailboxes in view between save queue and the rest.
func (v *verifier) splits(state *step.State, involved view) []map[string]int {
	all := []map[string]int{{}}
	if !v.hasSaveQueues {
		return all
	}
	for i, q := range state.Queues() {
		if isSet(involved.empty, i) {
			continue
		}
		for _, split := range slices.Clone(all) {
			for saved := range len(q.Values) {
				other := maps.Clone(split)
				other[q.Name] = saved + 1
				all = append(all, other)
			}
		}
	}
	return all
}

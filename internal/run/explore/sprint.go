package explore

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/state"
)

// A long stretch with no choice may also come after a race. Where its moves are new to the catalog, the machine takes it over
// as it does the opening, in sprints that double in length. Each is an edge of the graph, so other paths get their turn between them.

// sprinting is the process of an edge that is a sprint. Its option is the bound on the steps.
const sprinting = -2

// A sprint is one that is due.
type sprint struct {
	from   int32
	steps  int             // that the earlier sprints of its stretch have made
	passed map[uint64]bool // the fingerprints of what came just before each of those
}

type sprints struct {
	allowed bool
	due     []sprint
	barred  map[int32]bool // the states in a stretch that is to be left to the catalog
	work    int
	looped  bool // an ending has a sprint. No process can be followed through that, so the search must begin again without any
}

// openState puts a new state among those to be expanded, or makes a sprint from it due.
func (s *search) openState(number, from int32, a *arrival) {
	const manyTransitions = 200
	switch {
	case !a.cutShort || !s.sprints.allowed:
	case s.sprints.barred[from]:
		s.sprints.barred[number] = true
	case a.process == sprinting || a.learned >= manyTransitions || s.eager:
		s.sprints.due = append(s.sprints.due, sprint{from: number, passed: map[uint64]bool{}})
		return
	}
	s.open = append(s.open, number)
}

// isSprintNext shares the work evenly, since a stretch may have no end, and nor may the other paths.
func (s *search) isSprintNext() bool {
	return len(s.sprints.due) > 0 && (len(s.open) == 0 || s.sprints.work <= s.work()/2)
}

// sprint adds the edge of the sprint that has been due longest, or else leaves its stretch to the catalog.
func (s *search) sprint() {
	before := s.work()
	next := s.sprints.due[0]
	s.sprints.due = s.sprints.due[1:]
	if !s.trySprint(next) {
		s.sprints.barred[next.from] = true
		s.open = append(s.open, next.from)
	}
	s.sprints.work += s.work() - before
}

func (s *search) trySprint(next sprint) bool {
	w := s.sequential
	key := s.nodes[next.from].key
	w.state.Load(key)
	if !w.state.CanSprint() {
		return false
	}
	if !s.eager && !s.isNewAhead(next.passed) {
		return false
	}
	w.state.Load(key)
	before := w.state.Work
	steps := s.lengthOf(next)
	made := s.makeSprint(w.state, steps, s.Work-s.work())
	if made == 0 || made < firstStretch/2 && !s.eager { // it has soon come to moves that only a state can tell are forced
		s.workDone += w.state.Work - before
		return false
	}
	w.clear()
	cutShort := s.makeForcedMoves(w.state)
	w.arrive(w.state.Encode(), arrival{process: sprinting, option: int32(steps), cutShort: cutShort})
	due := len(s.sprints.due)
	s.parts = nil
	s.record(next.from, expansion{arrivals: w.arrivals, work: w.state.Work - before})
	if len(s.sprints.due) > due {
		s.sprints.due[due].steps = next.steps + made
		s.sprints.due[due].passed = next.passed
	}
	return true
}

// isNewAhead reports whether the next few moves from the state at hand are forced, and lead through nothing that has been passed.
// Sprints land all over a long loop, so two of them soon land near each other. Only the catalog can then close the loop.
func (s *search) isNewAhead(passed map[uint64]bool) bool {
	const work, sampleEvery = 20_000, 8
	at := s.sequential.state
	var ahead []uint64
	at.Passing = func(fingerprint uint64) {
		if fingerprint%sampleEvery == 0 {
			ahead = append(ahead, fingerprint)
		}
	}
	defer func() { at.Passing = nil }()
	if !s.isStraightAhead(work) || slices.ContainsFunc(ahead, func(fingerprint uint64) bool { return passed[fingerprint] }) {
		return false
	}
	for _, fingerprint := range ahead {
		passed[fingerprint] = true
	}
	return true
}

// lengthOf is at least so many steps that thawing the state is a small part of the work.
func (s *search) lengthOf(next sprint) int {
	const stepsPerKeyByte = 20
	if s.eager {
		lengths := []int{1, 30, 3, 10}
		return lengths[int(next.from)%len(lengths)]
	}
	return min(max(next.steps, firstStretch), stepsBetweenPauses) + stepsPerKeyByte*len(s.nodes[next.from].key)
}

// makeSprint has no bound on its work if that is 0.
func (s *search) makeSprint(at *state.State, steps, work int) (made int) {
	return at.Sprint(s.ctx, steps, machine.Limits{Work: work, Memory: s.Memory})
}

// runAgainWithoutSprints has a new budget, and keeps only what has been reported.
func (s *search) runAgainWithoutSprints() {
	again := newSearch(s.ctx, s.program, s.Options)
	again.early.troubles = s.early.troubles
	again.early.toldOfCounter = s.early.toldOfCounter
	*s = *again
	s.begin(s.runOpening())
	s.complete()
}

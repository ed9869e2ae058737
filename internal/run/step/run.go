package step

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

// patience is how many silent steps in a row a process may take before the others have a turn.
const patience = 2_000

// A run is a state on its way through a schedule. The scheduler picks every move, so a run decides
// only when to show the silent steps, which no other process can notice. Copies are independent.
type run struct {
	*State
	scheduler machine.Scheduler
	fixed     machine.Schedule // the moves that were asked for, by the options or by hand
	planned   machine.Schedule // those after the ones made, as far as the scheduler has told
	moves     *history[machine.Turn]
	made      int
	line      []int // the processes, from the one that has gone longest without a move
	count     int   // steps so far
	silent    int   // steps since the last move or change of turn
}

func newRun(s *State, o Options) run {
	r := run{State: s, scheduler: o.Scheduler, fixed: o.Schedule}
	for i := range s.processes {
		r.line = append(r.line, i)
	}
	return r
}

// next returns the step that comes next, or nil at the end. It may reorder r's line.
func (r *run) next() (*Step, error) {
	if asked := r.fixed.After(r.made); len(asked) > 0 {
		return r.towards(asked[0])
	}
	for _, i := range r.line {
		steps, err := r.advance(i)
		switch {
		case err != nil:
			return nil, err
		case len(steps) == 0:
		case !steps[0].Rule.IsMove() && r.silent < patience:
			return &steps[0], nil
		case !steps[0].Rule.IsMove():
			r.toBack(i)
			return r.next()
		case !r.plan():
			return nil, fmt.Errorf("%w: `metaphor run` does not get as far as move %d", ErrLimit, r.made+1)
		case r.planned[0].Process == i:
			return r.towards(r.planned[0])
		}
	}
	if len(r.planned) > 0 {
		return r.towards(r.planned[0])
	}
	return nil, nil
}

// plan reports whether the scheduler has a next move.
func (r *run) plan() bool {
	if len(r.planned) == 0 {
		r.planned = r.scheduler(r.fixed, r.made).After(r.made)
	}
	return len(r.planned) > 0
}

// towards returns the move of a turn, or a silent step that must come before it.
func (r *run) towards(turn machine.Turn) (*Step, error) {
	misfit := func(problem string) (*Step, error) { return nil, machine.Misfit(r.made+1, turn.Process, problem) }
	if turn.Process >= len(r.processes) || r.processes[turn.Process].term == nil {
		return misfit("does not exist")
	}
	steps, err := r.advance(turn.Process)
	if len(steps) > 1 && turn.Side == machine.Either && r.plan() {
		turn = r.planned[0]
	}
	switch i := slices.IndexFunc(steps, func(step Step) bool { return !step.Rule.IsMove() || fits(turn, step) }); {
	case err != nil:
		return nil, err
	case i >= 0:
		return &steps[i], nil
	case len(steps) > 0 && steps[0].Rule == Choose:
		return misfit("has nothing to take on that side")
	case len(steps) > 0:
		return misfit("is not at a `choose`")
	case r.focus(turn.Process).status().Kind == Blocked:
		return misfit("is blocked")
	}
	return misfit("has ended")
}

func fits(turn machine.Turn, step Step) bool {
	return turn.Process == step.Process && (turn.Side == machine.Either || turn.Side == step.Side)
}

// advance returns the steps that bring process i nearer to its next move, or make it.
func (r *run) advance(i int) ([]Step, error) {
	steps, err := r.stepsOf(i)
	if len(steps) > 0 || err != nil {
		return steps, err
	}
	// A wait can move if only silent steps keep its actor from finishing.
	if prim, ok := r.focus(i).redex.(*syntax.Prim); ok && prim.Op == syntax.Wait {
		if steps, err = r.stepsOf(r.actor(prim.Args[0])); len(steps) > 0 && !steps[0].Rule.IsMove() {
			return steps, err
		}
	}
	return nil, err
}

// after returns the run once step is taken. A move that departs from the schedule starts a new one.
func (r run) after(step Step) run {
	if !step.Rule.IsMove() {
		r.State, r.count, r.silent = step.Next, r.count+1, r.silent+1
		return r
	}
	expected := r.fixed.After(r.made)
	if len(expected) == 0 {
		expected = r.planned
	}
	if len(step.Next.processes) > len(r.processes) {
		r.line = append(slices.Clip(r.line), len(r.processes))
	}
	r.toBack(step.Process)
	r.State, r.count, r.made = step.Next, r.count+1, r.made+1
	r.moves = &history[machine.Turn]{r.moves, machine.Turn{Process: step.Process, Side: step.Side, Count: 1}}
	if len(expected) == 0 || !fits(expected[0], step) || len(r.planned) > 0 && !fits(r.planned[0], step) {
		r.fixed, r.planned = r.taken(), nil
	} else {
		r.planned = r.planned.After(1)
	}
	return r
}

func (r *run) toBack(process int) {
	i := slices.Index(r.line, process)
	r.line, r.silent = slices.Concat(r.line[:i], r.line[i+1:], []int{process}), 0
}

// taken returns the schedule that replays the run so far.
func (r run) taken() machine.Schedule {
	var schedule machine.Schedule
	for _, move := range r.moves.all() {
		schedule.Add(move.Process, move.Side)
	}
	return schedule
}

package step

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// patience is how many silent steps in a row a process may take before the others have a turn.
const patience = 2_000

// A Run is a state on its way through a schedule. The scheduler picks every move, so a run decides
// only when to show the silent steps, which no other process can notice. Copies are independent.
type Run struct {
	*State
	Count int // steps so far

	scheduler schedule.Scheduler
	fixed     schedule.Schedule // the moves that were asked for, at the start or by hand
	planned   schedule.Schedule // those after the ones made, as far as the scheduler has told
	moves     *history[schedule.Turn]
	made      int
	line      []int // the processes, from the one that has gone longest without a move
	silent    int   // steps since the last move or change of turn
}

// NewRun starts a run that makes some fixed moves, and then those of a scheduler.
func NewRun(s *State, fixed schedule.Schedule, scheduler schedule.Scheduler) Run {
	r := Run{State: s, scheduler: scheduler, fixed: fixed}
	for i := range s.processes {
		r.line = append(r.line, i)
	}
	return r
}

// Finish takes r to its end, unless that needs more than so many steps. It shows visit each one first.
func (r *Run) Finish(ctx context.Context, maxSteps int, visit func(Step) error) error {
	for {
		step, err := r.next()
		if step != nil && r.Count >= maxSteps {
			err = fmt.Errorf("%w: the run goes on after %d steps", ErrLength, maxSteps)
		}
		if err = cmp.Or(ctx.Err(), err); step == nil || err != nil {
			return err
		}
		if err := visit(*step); err != nil {
			return err
		}
		*r = r.After(*step)
	}
}

// Choices returns every possible step, and the index of the one that [Run.Finish] would take.
func (r *Run) Choices() (steps []Step, suggested int, err error) {
	if steps, err = r.Steps(); err != nil {
		return nil, 0, err
	}
	if slices.ContainsFunc(steps, func(c Step) bool { return c.Rule.IsMove() }) {
		r.plan() // to know whether the move that is picked departs from it
	}
	next, err := r.next()
	if next != nil {
		suggested = slices.IndexFunc(steps, func(c Step) bool { return c.Process == next.Process && c.Side == next.Side })
	}
	return steps, suggested, err
}

// AfterPure takes the pure steps of all processes, in turns, for as long as goOn allows.
func (r Run) AfterPure(goOn func() bool) Run {
	for before := -1; r.Count > before && goOn(); {
		before = r.Count
		for i := range r.processes {
			if steps, err := r.stepsOf(i); err == nil && len(steps) > 0 && steps[0].Rule == LiftM {
				r = r.After(steps[0])
			}
		}
	}
	return r
}

// next returns the step that comes next, or nil at the end. It may reorder r's line.
func (r *Run) next() (*Step, error) {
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
func (r *Run) plan() bool {
	if len(r.planned) == 0 {
		r.planned = r.scheduler(r.fixed, r.made).After(r.made)
	}
	return len(r.planned) > 0
}

// towards returns the move of a turn, or a silent step that must come before it.
func (r *Run) towards(turn schedule.Turn) (*Step, error) {
	misfit := func(problem string) (*Step, error) { return nil, schedule.Misfit(r.made+1, turn.Process, problem) }
	if turn.Process >= len(r.processes) || r.processes[turn.Process].term == nil {
		return misfit(schedule.Absent)
	}
	steps, err := r.advance(turn.Process)
	if len(steps) > 1 && turn.Side == schedule.Either && r.plan() {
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
		return misfit(schedule.NotAtChoose)
	case r.focus(turn.Process).status().Kind == Blocked:
		return misfit(schedule.Blocked)
	}
	return misfit(schedule.Ended)
}

func fits(turn schedule.Turn, step Step) bool {
	return turn.Process == step.Process && (turn.Side == schedule.Either || turn.Side == step.Side)
}

// advance returns the steps that bring process i nearer to its next move, or make it.
func (r *Run) advance(i int) ([]Step, error) {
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

// After returns the run once step is taken. A move that departs from the schedule starts a new one.
func (r Run) After(step Step) Run {
	if !step.Rule.IsMove() {
		r.State, r.Count, r.silent = step.Next, r.Count+1, r.silent+1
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
	r.State, r.Count, r.made = step.Next, r.Count+1, r.made+1
	r.moves = &history[schedule.Turn]{r.moves, schedule.Turn{Move: schedule.Move{Process: step.Process, Side: step.Side}, Count: 1}}
	if len(expected) == 0 || !fits(expected[0], step) || len(r.planned) > 0 && !fits(r.planned[0], step) {
		r.fixed, r.planned = r.Taken(), nil
	} else {
		r.planned = r.planned.After(1)
	}
	return r
}

func (r *Run) toBack(process int) {
	i := slices.Index(r.line, process)
	r.line, r.silent = slices.Concat(r.line[:i], r.line[i+1:], []int{process}), 0
}

// Taken returns the schedule that replays the run so far.
func (r Run) Taken() schedule.Schedule {
	var taken schedule.Schedule
	for _, move := range r.moves.all() {
		taken.Add(move.Move)
	}
	return taken
}

package step

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
)

// timeSlice is how many silent steps in a row a process may take before the others have a turn.
const timeSlice = 2_000

// A Run is a state on its way through a schedule. The scheduler picks every move, so a run decides
// only when to show the silent steps, which no other process can notice. Copies are independent.
type Run struct {
	*State
	Count int // steps so far

	scheduler schedule.Scheduler
	fixed     schedule.Schedule // the moves that were asked for, at the start or by hand
	planned   schedule.Schedule // those after the ones made, as far as the scheduler has told
	moves     *history[schedule.Turn]
	made      int   // how many moves there have been
	queue     []int // the processes, from the one that has gone longest without a move
	silent    int   // steps since the last move or change of turn
}

// NewRun starts a run that makes some fixed moves, and then those of a scheduler.
func NewRun(s *State, fixed schedule.Schedule, scheduler schedule.Scheduler) Run {
	r := Run{State: s, scheduler: scheduler, fixed: fixed}
	for i := range s.processes {
		r.queue = append(r.queue, i)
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
		err = cmp.Or(ctx.Err(), err)
		if step == nil || err != nil {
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
	steps, err = r.Steps()
	if err != nil {
		return nil, 0, err
	}
	if slices.ContainsFunc(steps, func(c Step) bool { return c.Rule.IsMove() }) {
		r.plan() // to know whether the move that is picked departs from it
	}
	next, err := r.next()
	if next != nil {
		suggested = slices.IndexFunc(steps, func(c Step) bool { return c.Move == next.Move })
	}
	return steps, suggested, err
}

// AfterPure takes the pure steps of all processes, in turns, as long as goOn allows each.
func (r Run) AfterPure(goOn func(Step) bool) Run {
	for before := -1; r.Count > before; {
		before = r.Count
		for i := range r.processes {
			steps, err := r.stepsOf(i)
			if err == nil && len(steps) > 0 && steps[0].Rule == LiftM && goOn(steps[0]) {
				r = r.After(steps[0])
			}
		}
	}
	return r
}

// next returns the step that comes next, or nil at the end. It may reorder r's queue.
func (r *Run) next() (*Step, error) {
	if asked := r.fixed.After(r.made); len(asked) > 0 {
		return r.towards(asked[0].Move)
	}
	for _, i := range r.queue {
		steps, err := r.advance(i)
		switch {
		case err != nil:
			return nil, err
		case len(steps) == 0:
			continue
		case !steps[0].Rule.IsMove() && r.silent < timeSlice:
			return &steps[0], nil
		case !steps[0].Rule.IsMove():
			r.toBack(i)
			return r.next()
		case !r.plan():
			return nil, fmt.Errorf("%w: `metaphor run` does not get as far as move %d", ErrLimit, r.made+1)
		case r.planned[0].Process == i:
			return r.towards(r.planned[0].Move)
		}
	}
	if len(r.planned) > 0 {
		return r.towards(r.planned[0].Move)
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

// towards returns a move, or a silent step that must come before it.
func (r *Run) towards(move schedule.Move) (*Step, error) {
	steps, err := r.approach(move)
	if err == nil && !isSilent(steps) && r.leavesOpen(move, steps) && r.plan() {
		move = r.planned[0].Move
		steps, err = r.approach(move)
	}
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(steps, func(step Step) bool { return !step.Rule.IsMove() || move.Allows(step.Move) })
	if i >= 0 {
		return &steps[i], nil
	}
	return nil, schedule.Misfit(r.made+1, move.Process, r.whyNot(move, steps))
}

// approach returns the silent step that one of a move's processes needs first, or else the moves of the first.
func (r *Run) approach(move schedule.Move) (steps []Step, err error) {
	parties := []int{move.Process}
	if move.Meets {
		parties = append(parties, move.Taker)
	}
	for _, i := range slices.Backward(parties) {
		if i >= len(r.processes) || r.processes[i].term == nil {
			return nil, schedule.Misfit(r.made+1, i, schedule.Absent)
		}
		steps, err = r.advance(i)
		if isSilent(steps) || err != nil {
			break
		}
	}
	return steps, err
}

// leavesOpen reports whether the scheduler has a side or a partner to pick for a move.
func (r *Run) leavesOpen(move schedule.Move, steps []Step) bool {
	return len(steps) > 1 && move.Side == schedule.Either || r.focus(move.Process).mayMeet()
}

// whyNot says why a process that has some steps, and no silent one, cannot make a move.
func (r *Run) whyNot(move schedule.Move, steps []Step) string {
	switch {
	case len(steps) == 0 && r.focus(move.Process).status().Kind != Blocked:
		return schedule.Ended
	case move.Meets:
		return fmt.Sprintf("cannot meet process %d in that way", move.Taker)
	case len(steps) == 0:
		return schedule.Blocked
	case move.Side == schedule.Timeout:
		return "cannot time out there"
	case move.Side.Arm() >= 0:
		return "cannot take that arm"
	case steps[0].Rule == Choose:
		return "has nothing to take on that side"
	}
	return schedule.NotAtChoose
}

func isSilent(steps []Step) bool { return len(steps) > 0 && !steps[0].Rule.IsMove() }

// advance returns the steps that bring process i nearer to its next move, or make it.
func (r *Run) advance(i int) ([]Step, error) {
	steps, err := r.stepsOf(i)
	if len(steps) > 0 || err != nil {
		return steps, err
	}
	// A wait or a watch can move if only silent steps keep its actor from ending.
	if name := r.focus(i).awaited(); name != nil {
		steps, err = r.stepsOf(r.actor(name))
		if isSilent(steps) {
			return steps, err
		}
	}
	return nil, err
}

// After returns the run once step is taken. A move that departs from the schedule starts a new one.
func (r Run) After(step Step) Run {
	if step.Rule.IsMove() {
		r.rotate(step)
		r.record(step.Move)
	} else {
		r.silent++
	}
	r.State = step.Next
	r.Count++
	return r
}

// rotate puts a process that a move starts, and then those that make the move, at the back of the queue.
func (r *Run) rotate(move Step) {
	if len(move.Next.processes) > len(r.processes) {
		r.queue = append(slices.Clip(r.queue), len(r.processes))
	}
	r.toBack(move.Process)
	if move.Meets {
		r.toBack(move.Taker)
	}
}

// record adds a move to those made. If it is not the one expected, the plan is dropped.
func (r *Run) record(move schedule.Move) {
	expected := r.fixed.After(r.made)
	if len(expected) == 0 {
		expected = r.planned
	}
	isExpected := len(expected) > 0 && expected[0].Allows(move)
	fitsPlan := len(r.planned) == 0 || r.planned[0].Allows(move)

	r.made++
	r.moves = &history[schedule.Turn]{r.moves, schedule.Turn{Move: move, Count: 1}}
	if isExpected && fitsPlan {
		r.planned = r.planned.After(1)
	} else {
		r.fixed = r.Taken()
		r.planned = nil
	}
}

func (r *Run) toBack(process int) {
	i := slices.Index(r.queue, process)
	r.queue = slices.Concat(r.queue[:i], r.queue[i+1:], []int{process})
	r.silent = 0
}

// Taken returns the schedule that replays the run so far.
func (r Run) Taken() schedule.Schedule {
	var taken schedule.Schedule
	for _, move := range r.moves.all() {
		taken.Add(move.Move)
	}
	return taken
}

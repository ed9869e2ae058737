package step

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/machine"
	"github.com/metaphor/metaphor/syntax"
)

// patience is how many silent steps in a row a process may take before the others have a turn.
const patience = 2_000

// A run is a state with a scheduler. It moves as "metaphor run" does: by the
// schedule while that lasts, and then whoever has gone longest without a move.
// Copies are independent.
type run struct {
	*State
	schedule machine.Schedule // what is left of it
	used     int              // moves already made of its first turn
	line     []waiter
	moves    *history[machine.Turn]
	count    int // steps so far
	silent   int // steps since the last move or change of turn
}

type waiter struct {
	process  int
	tookLeft bool // at its last choose
}

func newRun(s *State, o Options) run {
	r := run{State: s, schedule: o.Schedule}
	for i := range s.processes {
		r.line = append(r.line, waiter{process: i})
	}
	return r
}

// next returns the step that the scheduler picks, or nil at the end. It may reorder r's line.
func (r *run) next() (*Step, error) {
	if len(r.schedule) > 0 {
		return r.scheduled(r.schedule[0])
	}
	for _, w := range r.line {
		step, err := r.advance(w.process, machine.Either)
		if step != nil && r.silent >= patience {
			r.toBack(w.process, machine.Either)
			return r.next()
		}
		if step != nil || err != nil {
			return step, err
		}
	}
	return nil, nil
}

// A misfitError says that a schedule asks for a move that the program cannot make.
type misfitError struct {
	move, process int
	problem       string
}

func (e *misfitError) Error() string {
	return fmt.Sprintf("the schedule does not fit this program: move %d is for process %d, which %s", e.move, e.process, e.problem)
}

func (r *run) scheduled(turn machine.Turn) (*Step, error) {
	problem := "does not exist"
	if turn.Process < len(r.processes) && r.processes[turn.Process].term != nil {
		step, err := r.advance(turn.Process, turn.Side)
		switch {
		case err != nil || step != nil && (!step.Rule.IsMove() || fits(turn, *step)):
			return step, err
		case step != nil && step.Rule == Choose:
			problem = "has nothing to take on that side"
		case step != nil:
			problem = "is not at a `choose`"
		case r.focus(turn.Process).status().Kind == Blocked:
			problem = "is blocked"
		default:
			problem = "has ended"
		}
	}
	return nil, &misfitError{len(r.moves.all()) + 1, turn.Process, problem}
}

func fits(turn machine.Turn, step Step) bool {
	return turn.Process == step.Process && (turn.Side == machine.Either || turn.Side == step.Side)
}

// advance returns a step towards the next move of process i, or nil if it has none now.
func (r *run) advance(i int, side machine.Side) (*Step, error) {
	steps, err := r.stepsOf(i)
	switch {
	case err != nil:
		return nil, err
	case len(steps) == 2 && (side == machine.Right || side == machine.Either && r.line[r.place(i)].tookLeft):
		return &steps[1], nil
	case len(steps) > 0:
		return &steps[0], nil
	}
	// A wait can move if only silent steps keep its actor from finishing.
	if prim, ok := r.focus(i).redex.(*syntax.Prim); ok && prim.Op == syntax.Wait {
		if steps, err = r.stepsOf(r.actor(prim.Args[0])); len(steps) > 0 && !steps[0].Rule.IsMove() {
			return &steps[0], err
		}
	}
	return nil, err
}

// after returns the run once step is taken. A move that departs from the schedule ends the schedule.
func (r run) after(step Step) run {
	started := len(step.Next.processes) > len(r.processes)
	r.State, r.count, r.silent = step.Next, r.count+1, r.silent+1
	if !step.Rule.IsMove() {
		return r
	}
	r.moves = &history[machine.Turn]{r.moves, machine.Turn{Process: step.Process, Side: step.Side, Count: 1}}
	if started {
		r.line = append(slices.Clip(r.line), waiter{process: len(r.processes) - 1})
	}
	r.toBack(step.Process, step.Side)
	if len(r.schedule) == 0 || !fits(r.schedule[0], step) {
		r.schedule = nil
	} else if r.used++; r.used == r.schedule[0].Count {
		r.schedule, r.used = r.schedule[1:], 0
	}
	return r
}

func (r *run) place(process int) int {
	return slices.IndexFunc(r.line, func(w waiter) bool { return w.process == process })
}

func (r *run) toBack(process int, took machine.Side) {
	i := r.place(process)
	w := r.line[i]
	if took != machine.Either {
		w.tookLeft = took == machine.Left
	}
	r.line, r.silent = slices.Concat(r.line[:i], r.line[i+1:], []waiter{w}), 0
}

// taken returns the schedule that replays the run so far.
func (r run) taken() machine.Schedule {
	var schedule machine.Schedule
	for _, move := range r.moves.all() {
		if n := len(schedule) - 1; n >= 0 && schedule[n].Process == move.Process && schedule[n].Side == move.Side {
			schedule[n].Count++
		} else {
			schedule = append(schedule, move)
		}
	}
	return schedule
}

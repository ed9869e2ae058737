//go:build !race

package theorems

import (
	"context"
	"errors"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/translate"
)

const (
	maxSteps       = 20_000 // of one run of the stepper
	maxStepperKeys = 2_000  // states of one search by the stepper
)

// random returns choices that depend only on the program.
func (s *subject) random() *rand.Rand {
	hash := fnv.New64()
	_, _ = hash.Write([]byte(s.File.Text)) // it cannot fail
	return rand.New(rand.NewPCG(hash.Sum64(), 0))
}

// A walk is a run in which any possible step may come next, a pure one too.
type walk struct {
	start *step.State
	steps []step.Step
	ended bool
}

func (s *subject) walk(random *rand.Rand) (w walk, err error) {
	if w.start, err = step.Start(s.Result); err != nil {
		return w, err
	}
	for !w.ended && len(w.steps) < maxSteps {
		possible, err := w.after(len(w.steps)).Steps()
		if err != nil {
			return w, err
		}
		if w.ended = len(possible) == 0; !w.ended {
			w.steps = append(w.steps, possible[random.IntN(len(possible))])
		}
	}
	return w, nil
}

func (w walk) after(count int) *step.State {
	if count == 0 {
		return w.start
	}
	return w.steps[count-1].Next
}

func (w walk) schedule() (moves schedule.Schedule) {
	for _, st := range w.steps {
		if st.Rule.IsMove() {
			moves = append(moves, schedule.Turn{Move: st.Move, Count: 1})
		}
	}
	return moves
}

// resumed returns the program that a state of s is printed as.
func (s *subject) resumed(state *step.State) *subject {
	return &subject{Result: check.File(s.File.Reparse(state.Program()), s.Result)}
}

// Preservation: if Γ; Δ ⊢ C and C ⟶ C′ then Γ; Δ ⊢ C′.
func TestPreservation(t *testing.T) {
	holds(t, func(s *subject, seen tally) error {
		w, err := s.walk(s.random())
		if err != nil {
			return err
		}
		want, state := s.valueType(), s
		for count := range len(w.steps) + 1 {
			state = state.resumed(w.after(count))
			if err := state.checks(); err != nil {
				return within("a state", state, err)
			}
			if got := state.valueType(); want != nil && !generalises(got, want) {
				return within("a state", state, violated("has another type", "%v is not as general as %v", got, want))
			}
			if count > 0 {
				seen[string(w.steps[count-1].Rule)]++
			}
		}
		seen.decides(w.ended)
		return nil
	}, "LiftM", "Give", "Take", "Fork", "NewCh", "Choose", "Spawn", "Send", "SendSelf", "Self", "Receive", "SelRecv", "Wait", "Print",
		"NewChBounded", "GiveBounded", "GiveClosed", "Meet", "Close", "CloseClosed", "ChooseTake", "ChooseGive", "Closed",
		"Else", "Timeout", "Sleep", "Recover", "Catch", "Watch")
}

// Weak progress: where no step is possible, each process has finished, faulted or blocked.
func TestWeakProgress(t *testing.T) {
	allowed := map[step.StatusKind]string{step.Finished: "finished", step.Faulted: "faulted", step.Blocked: "blocked"}
	holds(t, func(s *subject, seen tally) error {
		w, err := s.walk(s.random())
		if err != nil || !seen.decides(w.ended) {
			return err
		}
		last := w.after(len(w.steps))
		for _, status := range last.Statuses() {
			if allowed[status.Kind] == "" {
				return violated("goes wrong", "process %d of\n%s", status.Process, last.Config())
			}
			seen["processes "+allowed[status.Kind]]++
		}
		return nil
	}, "processes finished", "processes faulted", "processes blocked")
}

const says = "programs with an outcome that says "

func TestStepperAndMachineHaveTheSameOutcomes(t *testing.T) {
	holds(t, stepperAndMachineAgree, says+"prints", says+"stuck", says+"fault", "programs that race", "places that leak", "places that are idle")
}

func stepperAndMachineAgree(s *subject, seen tally) error {
	found, err := s.outcomesByStepping()
	if err != nil {
		return err
	}
	return s.agreesWith(found, seen)
}

// agreesWith claims that explore finds just what the stepper has found.
func (s *subject) agreesWith(found *exploration, seen tally) error {
	for _, kind := range []string{"prints", "stuck", "fault"} {
		if s.outcomes().mentions(kind) {
			seen[says+kind]++
		}
	}
	if len(s.outcomes().found) > 1 {
		seen["programs that race"]++
	}
	if gained := found.lacks(s.outcomesWith(explore.TimeoutsLast)); len(gained) > 0 {
		return violated("gains outcomes with time-outs last", "%q", gained)
	}
	if err := sameOutcomes(found, s.outcomes(), seen); err != nil {
		return err
	}
	return s.leavesWaiting(found, seen)
}

// leavesWaiting claims that explore's leaks and idle places are where the stepper leaves processes waiting.
func (s *subject) leavesWaiting(stepped *exploration, seen tally) error {
	explored := s.outcomes()
	for _, how := range explored.waiting {
		seen["places that "+how]++
	}
	lost, gained := explored.lacksPlaces(stepped, s.File), stepped.lacksPlaces(explored, s.File)
	if len(lost)+len(gained) > 0 {
		return violated("leaves processes waiting elsewhere", "only in the stepper: %q\nonly in the machine: %q", lost, gained)
	}
	seen.decides(stepped.complete && explored.complete)
	return nil
}

// outcomesByStepping tries every order of moves. Only steps that no other process can notice are not interleaved.
func (s *subject) outcomesByStepping() (*exploration, error) {
	start, err := step.Start(s.Result)
	if err != nil {
		return nil, err
	}
	found, visited := newExploration(false), map[string]bool{}
	silent := 0 // steps in a row: shrinking can make a loop of them
	for pending := []*step.State{start}; len(pending) > 0; {
		state := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		possible, err := state.Steps()
		if err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(possible, func(st step.Step) bool { return !st.Rule.IsMove() }); i >= 0 {
			if silent++; silent > maxSteps {
				return found, nil
			}
			pending = append(pending, possible[i].Next)
			continue
		}
		silent = 0
		key := state.Config() + schedule.Outcome{Output: state.Printed()}.String()
		if visited[key] {
			continue
		}
		if visited[key] = true; len(visited) > maxStepperKeys {
			return found, nil
		}
		for _, st := range possible {
			pending = append(pending, st.Next)
		}
		if len(possible) == 0 {
			found.add(state.Outcome())
			found.last = append(found.last, state)
			for _, status := range state.Statuses() {
				if status.Kind == step.Blocked && state.Outcome().Finished {
					found.waiting[status.At.Start] = "wait"
				}
			}
		}
	}
	found.complete = true
	return found, nil
}

// A schedule means the same run to both, and where it ends they go on alike.
func TestSchedulesReplayInStepperAndMachine(t *testing.T) {
	holds(t, schedulesReplay)
}

func schedulesReplay(s *subject, seen tally) error {
	random, program := s.random(), s.compile()
	w, err := s.walk(random)
	if err != nil {
		return err
	}
	walked := w.schedule()
	schedules := []schedule.Schedule{nil, walked, walked[:random.IntN(len(walked)+1)]}
	outcomes := s.explore(4, explore.TimeoutsAny).Outcomes
	if s.isTimed() {
		outcomes = append(outcomes, s.explore(2, explore.TimeoutsLast).Outcomes...)
	}
	for _, outcome := range outcomes {
		if outcome.Schedule != nil {
			schedules = append(schedules, outcome.Schedule)
		}
	}
	for _, moves := range schedules {
		ran, err := machine.Run(context.Background(), program, machine.Options{Schedule: moves, Limits: machine.Limits{Steps: maxSteps}})
		if err != nil {
			return violated("does not replay in the machine", "%s: %v", moves, err)
		}
		last := step.NewRun(w.start, moves, machine.Scheduler(context.Background(), program))
		err = last.Finish(context.Background(), maxSteps, func(step.Step) error { return nil })
		if err != nil && !errors.Is(err, step.ErrLimit) {
			return violated("does not replay in the stepper", "%s: %v", moves, err)
		}
		if seen.decides(err == nil && ran.Limit == machine.NoLimit) && last.Outcome().String() != ran.Outcome.String() {
			return violated("replays differently", "%s\nstepper: %s\nmachine: %s", moves, last.Outcome(), ran.Outcome)
		}
	}
	return nil
}

// A state runs on to outcomes of its program, and the translations hold of configurations as they do of terms.
func TestStatesMidwayRunOnAndTranslate(t *testing.T) {
	holds(t, func(s *subject, seen tally) error {
		random := s.random()
		w, err := s.walk(random)
		if err != nil {
			return err
		}
		state := w.after(random.IntN(len(w.steps) + 1))
		midway := s.resumed(state)
		err = midway.checks()
		if err == nil {
			err = midway.continues(s, state.Printed(), w, seen)
		}
		if err == nil {
			targets := translate.Targets(midway.Result)
			err = midway.translateFaithfully(seen, targets[0])
			if other := targets[1+random.IntN(len(targets)-1)]; err == nil {
				err = midway.translateFaithfully(seen, other)
			}
		}
		return within("a state", midway, err)
	})
}

// continues claims that after the lines printed so far, the outcomes of a state on a walk are
// among those of s, and that the walk's own is one of them.
func (midway *subject) continues(s *subject, printed []string, w walk, seen tally) error {
	rest := midway.outcomes()
	whole := newExploration(rest.complete)
	for _, outcome := range rest.found {
		outcome.Output = slices.Concat(printed, outcome.Output)
		whole.add(outcome)
	}
	if gained := s.outcomes().lacks(whole); len(gained) > 0 {
		return violated("gains outcomes", "%q", gained)
	}
	last := w.after(len(w.steps)).Outcome().String()
	if _, kept := whole.found[last]; seen.decides(w.ended && whole.complete && s.outcomes().complete) && !kept {
		return violated("loses an outcome", "%s", last)
	}
	return nil
}

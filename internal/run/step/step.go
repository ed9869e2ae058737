package step

import (
	"errors"
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// This file finds the steps of a state. It splits each process into a context and a redex, and hands that to its rule.

// A Step is one reduction C ⟶ C′.
type Step struct {
	schedule.Move // who takes it, and as schedules name it if its rule is a move
	Rule          Rule
	Next          *State
	Redex         syntax.Expr
	Received      syntax.Expr // what the process got, if that is news
	Size          int         // of its term afterwards

	Arm        *syntax.Offer // the one that was taken, if the redex has arms
	TakerRedex syntax.Expr   // in a meeting, where Redex and Arm are the giver's
	TakerArm   *syntax.Offer
	Reason     string // if the step is a fault
}

// Steps returns every step that s can take, in the order of its processes. A meeting is its giver's.
func (s *State) Steps() ([]Step, error) {
	var all []Step
	for i := range s.processes {
		steps, err := s.stepsOf(i)
		if err != nil {
			return nil, err
		}
		all = append(all, slices.DeleteFunc(steps, func(step Step) bool { return step.Process != i })...)
	}
	return all, nil
}

// stepsOf returns the steps that a process has a part in: one that is silent, or any number of moves.
func (s *State) stepsOf(i int) ([]Step, error) {
	steps, err := s.focus(i).steps()
	if _, faulted := errors.AsType[*fault](err); faulted {
		return nil, nil
	}
	for k := 0; k < len(steps) && err == nil; k++ {
		err = steps[k].measure()
	}
	return steps, err
}

// A focus is a state seen as G[E[redex]], for one process. That is the rule Lift.
type focus struct {
	*State
	self  int
	e     evalContext
	redex syntax.Expr // nil if the process has finished
}

func (s *State) focus(i int) focus {
	f := focus{State: s, self: i}
	term := s.processes[i].term
	if term == nil {
		return f
	}
	f.e, f.redex = s.program.decompose(term)
	if len(f.e) == 0 && isReturn(f.redex) {
		f.redex = nil
	}
	return f
}

// becomes returns the step by which the process goes on as m, and the rest of the state stays.
func (f focus) becomes(rule Rule, m syntax.Expr) Step {
	next := f.clone()
	next.processes[f.self].term = m
	return Step{Rule: rule, Move: schedule.Move{Process: f.self}, Next: next, Redex: f.redex}
}

// returns is the step to E[return v].
func (f focus) returns(rule Rule, v syntax.Expr) Step {
	step := f.becomes(rule, f.e.plugReturn(v))
	step.Received = v
	return step
}

// proceeds is the step to E[return ()].
func (f focus) proceeds(rule Rule) Step { return f.becomes(rule, f.e.plugReturn(&syntax.Tuple{})) }

// steps returns a [fault] if the process has stopped at one.
func (f focus) steps() ([]Step, error) {
	if why := f.processes[f.self].fault; why != nil {
		return f.catch(why)
	}
	steps, err := f.stepsAlone()
	if why, faulted := errors.AsType[*fault](err); faulted {
		return f.catch(why)
	}
	return append(steps, f.meetings()...), err
}

// stepsAlone returns the steps that need no partner. The form of the redex says which rules may apply.
func (f focus) stepsAlone() ([]Step, error) {
	switch m := f.redex.(type) {
	case nil:
		return nil, nil
	case *syntax.Select:
		steps, err := f.selectiveReceive(m)
		if err != nil {
			return nil, err
		}
		return f.orGiveUp(steps, m.After), nil
	case *syntax.Choice:
		return f.choice(m), nil
	case *syntax.Var:
		if f.program.isNewSession(m) {
			return []Step{f.newSession(m)}, nil
		}
	case *syntax.Prim:
		if m.Op == syntax.NewChOf {
			return f.newChBounded(m)
		}
		if m.Op.Communicates() && f.isActors() {
			return f.actorRules(m), nil
		}
		if m.Op.Communicates() {
			return f.channelRules(m), nil
		}
	case *syntax.Apply:
		if steps, ok := f.builtinRules(m); ok {
			return steps, nil
		}
	}
	// G[M₁] ⟶ G[M₂] if M₁ ⟶M M₂
	reduced, err := f.program.reduce(f.redex)
	if err != nil {
		return nil, err
	}
	return []Step{f.becomes(LiftM, f.e.plug(reduced))}, nil
}

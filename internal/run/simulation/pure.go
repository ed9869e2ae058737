package simulation

import (
	"context"
	"fmt"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/step"
)

const (
	// maxPureSteps bounds the steps by which a process is brought to its next communication.
	maxPureSteps = 20_000
	// maxPureWork bounds the sum of the sizes of the terms on the way.
	maxPureWork = 2_000_000
)

// A pureRun is the LiftM steps of one process. There is at most one at a time, and no other process can affect it.
type pureRun struct {
	simulation *Simulation
	ctx        context.Context
	state      *step.State
	process    int
	steps      []step.Step
	work       int
	hasEnded   bool
	next       []step.Step // the communications that are possible at its end
}

func (s search) pureRun(state *step.State, process int) *pureRun {
	return &pureRun{simulation: s.simulation, ctx: s.ctx, state: state, process: process}
}

// advance takes one more step, or finds that the run has ended.
func (r *pureRun) advance() error {
	if r.ctx.Err() != nil {
		return context.Cause(r.ctx)
	}
	steps, err := r.state.StepsOf(r.process)
	if err != nil {
		return err
	}
	if len(steps) == 0 || steps[0].Rule != step.LiftM {
		r.hasEnded = true
		r.next = steps
		return nil
	}
	if len(r.steps) == maxPureSteps || r.work > maxPureWork {
		return endless(r.state.Who(r.process)+" of the translation", len(r.steps))
	}
	r.state = steps[0].Next
	r.steps = append(r.steps, steps[0])
	r.work += steps[0].Size
	r.simulation.work += steps[0].Size
	return nil
}

func (r *pureRun) finish() error {
	for !r.hasEnded {
		err := r.advance()
		if err != nil {
			return err
		}
	}
	return nil
}

// endless is the error for a process that does not get to a communication.
func endless(who string, steps int) error {
	return fmt.Errorf("%w: %s still computes after %s pure steps, and may never communicate again", step.ErrLimit, who, words.Grouped(steps))
}

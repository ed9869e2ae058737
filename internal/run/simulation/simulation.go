// Package simulation checks the paper's four simulation theorems, one step at a time:
// if C₁ ⟶ C₂, then ⟦C₁⟧ ⟶* D for some D that is equal to ⟦C₂⟧.
//
// The steps of both sides are the stepper's, and ⟦C⟧ is the translation's own rule, applied to a state.
//
//	simulation.go  a state beside its translation
//	view.go        a state as the configuration that is translated
//	match.go       the search for the target's steps, with pure.go
//	compare.go     when two states are equal, with key.go for terms that are written alike
//	difference.go  how they differ, if they are not
//	behaviour.go   when other terms are equal, with symbolic.go
//	coverage.go    the forms that no theorem covers
//	verify.go      every step of every reachable state, with node.go
package simulation

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// maxParts bounds the processes, buffers and messages of a state that is translated.
const maxParts = 250

// A Simulation is a program and one of its translations. It and its states belong to one goroutine.
type Simulation struct {
	To     translate.Target
	Source *check.Result // what is stepped; see [Simulation.Preface]

	before        []translate.Target
	written       *check.Result // the program as the user wrote it
	source        *step.State   // the first state
	target        *step.State   // any state of the translated program
	translate     func(state *syntax.Config, saved map[string]int) *syntax.Config
	origin        func(syntax.Span) (syntax.Span, bool)
	hasSaveQueues bool
	work          int // the sum of the sizes of the terms that have been translated, or that the target has passed through
}

// Targets returns the translations of a program that have a simulation theorem.
func Targets(checked *check.Result) []translate.Target {
	return slices.DeleteFunc(translate.Targets(checked), func(to translate.Target) bool { return !to.Simulates() })
}

// New translates a program. It fails if that has errors or nothing to run, or if the target has no theorem.
func New(ctx context.Context, checked *check.Result, to translate.Target) (*Simulation, error) {
	_, err := schedule.MainOf(checked)
	if err != nil {
		return nil, err
	}
	states, err := translate.ForStates(ctx, checked, to)
	switch {
	case errors.Is(err, translate.ErrNoStates):
		return nil, notCovered("`recover`", to)
	case errors.Is(err, translate.ErrLimit):
		return nil, limitError{err}
	case err != nil:
		return nil, err
	}
	return newSimulation(checked, to, states)
}

// A limitError is a limit of the translation's, which callers treat as one of the stepper's.
type limitError struct{ error }

func (limitError) Is(target error) bool { return target == step.ErrLimit }

func newSimulation(checked *check.Result, to translate.Target, states *translate.States) (*Simulation, error) {
	source, err := step.StartBeside(states.Source, states.Target)
	if err != nil {
		return nil, err
	}
	target, err := step.Start(states.Target)
	if err != nil {
		return nil, err
	}
	return &Simulation{
		To:            to,
		Source:        states.Source,
		before:        states.Before,
		written:       checked,
		source:        source,
		target:        target,
		translate:     states.Translate,
		origin:        states.Origin,
		hasSaveQueues: states.HasSaveQueues(),
	}, nil
}

// Preface says what was done to the program before it is stepped. It is empty if Source is the program itself.
func (s *Simulation) Preface() string {
	if s.Source == s.written {
		return ""
	}
	how := "rewritten in the forms that the translation has rules for"
	if len(s.before) > 0 {
		names := make([]string, len(s.before))
		for i, to := range s.before {
			names[i] = string(to)
		}
		how = "translated to " + strings.Join(names, ", then to ")
	}
	return "The source is first " + how + ". The steps are those of the result."
}

// A Pair is a state beside its translation.
type Pair struct {
	Source, Target *step.State

	simulation *Simulation
	view       view
}

// Origin returns where the user wrote a term of p.Source. It reports false for what a translation added.
func (p Pair) Origin(span syntax.Span) (syntax.Span, bool) { return p.simulation.origin(span) }

// Start returns the first state, and its translation.
func (s *Simulation) Start() (Pair, error) { return s.pair(s.source, view{}, nil) }

func (s *Simulation) pair(source *step.State, v view, saved map[string]int) (Pair, error) {
	err := checkSize(source)
	if err != nil {
		return Pair{}, err
	}
	v = v.extendedTo(source)
	config := v.config(source)
	syntax.Inspect(config, func(syntax.Node) bool {
		s.work++
		return true
	})
	target, err := s.target.With(s.translate(config, saved))
	return Pair{Source: source, Target: target, simulation: s, view: v}, err
}

func checkSize(state *step.State) error {
	parts := len(state.Terms())
	for _, q := range state.Queues() {
		parts += len(q.Values)
		if !isActors(state) {
			parts++
		}
	}
	if parts > maxParts {
		return fmt.Errorf("%w: a state is too large to compare, with more than %d processes, buffers and messages", step.ErrLimit, maxParts)
	}
	return nil
}

func isActors(state *step.State) bool { return state.File().Calculus == syntax.Actors }

// A Part is a process or a buffer, by its number in [step.State.Leaves].
type Part struct {
	Buffer bool
	Number int
}

// A Counterpart is a part of the target, with the part of the source that it stands for.
type Counterpart struct{ Source, Target Part }

// Counterparts returns what stands for each part of the source: a thread and a buffer for an actor,
// or an actor for a thread, a buffer or an actor.
func (p Pair) Counterparts() []Counterpart {
	var all []Counterpart
	for i, term := range p.Source.Terms() {
		if term != nil {
			all = append(all, Counterpart{Part{Number: i}, Part{Number: p.processFor(i)}})
		}
	}
	queues := p.Target.Queues()
	for i, q := range p.Source.Queues() {
		k := slices.IndexFunc(queues, func(other step.Queue) bool { return other.Name == q.Name })
		source := Part{Buffer: !isActors(p.Source), Number: i}
		target := Part{Buffer: !isActors(p.Target), Number: k}
		if q.Name != "" && source.Buffer != target.Buffer {
			all = append(all, Counterpart{source, target})
		}
	}
	return all
}

// processFor returns the number of the target's process that stands for one of the source's.
// They are in the same order, but any that the translation adds come straight after main.
func (p Pair) processFor(process int) int {
	if process == 0 || isActors(p.Source) {
		return process
	}
	added := len(p.Target.Terms()) - len(p.view.order)
	return slices.Index(p.view.order, Part{Number: process}) + added
}

package translate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/prepare"
	"github.com/metaphor/metaphor/translate/internal/printing"
)

// ErrNoStates is the error for a program whose translation is not one rule, applied to each part.
var ErrNoStates = errors.New("the states of this program have no translation")

// simulated has the targets that the paper proves to simulate their source, each with those that must come before it.
var simulated = map[Target][]Target{
	Channels:     {PlainReceive},
	Actors:       {PlainSessions, PlainChannels},
	ActorsWait:   {PlainSessions, PlainChannels},
	PlainReceive: nil,
}

// Simulates reports whether the paper has a theorem that t matches each step of its source.
func (t Target) Simulates() bool {
	_, ok := simulated[t]
	return ok
}

// States is a program's translation, ready to be applied to the states of its runs. It is for one goroutine.
type States struct {
	Source *check.Result // the program itself, or what was made of it to clear the way
	Before []Target      // the translations that cleared the way, in order
	Target *check.Result // the translation of Source

	pass *pass.Pass         // nil if the translation changes nothing
	maps [][]syntax.Mapping // of each rewriting that led to Source, in order
}

// ForStates translates a program to a target that [Target.Simulates] it. It fails as [File] does, or with [ErrNoStates].
func ForStates(ctx context.Context, checked *check.Result, to Target) (_ *States, err error) {
	defer cancel.Recover(&err)
	route, err := findRoute(checked.File.Calculus, to)
	switch {
	case err != nil:
		return nil, err
	case !to.Simulates():
		return nil, fmt.Errorf("the paper has no theorem about the steps of %q", to)
	case !checked.OK():
		return nil, errors.New("the program has errors; only one that checks can be translated")
	}
	s := &States{Source: checked}
	source, err := s.clearWay(ctx, simulated[to])
	if err != nil {
		return nil, err
	}
	source.KeepsPass = true
	translated, err := prepare.SpellingOut(route.translation)(source)
	if err != nil {
		return nil, err
	}
	s.pass = translated.Pass
	if translated != source && s.pass == nil {
		return nil, ErrNoStates
	}
	if s.pass != nil && s.pass.Source != source {
		if s.pass.Source.Coalesced {
			s.Before = append(s.Before, OneChannelType)
		}
		err = s.replaceSource(s.pass.Source, source)
		if err != nil {
			return nil, err
		}
	}
	s.Target, _, err = readBack(translated, source)
	return s, err
}

// clearWay applies those of some translations that have work to do, and returns the result, linked.
func (s *States) clearWay(ctx context.Context, targets []Target) (*pass.Program, error) {
	linked, err := check.Link(ctx, s.Source)
	if err != nil {
		return nil, err
	}
	source := pass.NewProgram(ctx, linked)
	first := slices.IndexFunc(targets, func(to Target) bool { return hasWork(source, to) })
	if first < 0 {
		return source, nil
	}
	route, err := findRoute(linked.File.Calculus, targets[first])
	if err != nil {
		return nil, err
	}
	translated, err := prepare.SpellingOut(route.translation)(source)
	if err != nil {
		return nil, err
	}
	s.Before = append(s.Before, route.to)
	err = s.replaceSource(translated, source)
	if err != nil {
		return nil, err
	}
	return s.clearWay(ctx, targets[first+1:])
}

func (s *States) replaceSource(translated, source *pass.Program) error {
	checked, mappings, err := readBack(translated, source)
	s.Source = checked
	s.maps = append(s.maps, mappings)
	return err
}

// Origin returns the part of the linked program that a span of Source came from. It reports false for a helper's code.
func (s *States) Origin(span syntax.Span) (syntax.Span, bool) {
	for _, mappings := range slices.Backward(s.maps) {
		output := span
		found := false
		for _, m := range mappings { // parents come before their children, so the last is the smallest
			if m.Output.Contains(output) {
				span = m.Source
				found = true
			}
		}
		if !found {
			return syntax.Span{}, false
		}
	}
	return span, true
}

// readBack prints a translation and checks the text, so that each of its nodes has a place.
func readBack(translated, source *pass.Program) (*check.Result, []syntax.Mapping, error) {
	text, mappings, err := printing.Print(translated, source)
	if err != nil {
		return nil, nil, err
	}
	checked, err := check.Module{}.File(source.Context, source.Parse(text, translated.File.Calculus), nil)
	if err != nil {
		return nil, nil, err
	}
	return checked, mappings, pass.FirstError(checked.Diagnostics)
}

// Translate returns ⟦C⟧ for a state of Source, with the helpers and names of Target.
// For [PlainReceive], saved says how many of each actor's messages are in its save queue.
func (s *States) Translate(state *syntax.Config, saved map[string]int) *syntax.Config {
	if s.pass == nil {
		return state
	}
	return s.pass.TranslateState(pass.State{Config: state, Saved: saved})
}

// HasSaveQueues reports whether a state has several translations, by where its mailboxes are split.
func (s *States) HasSaveQueues() bool {
	return s.pass != nil && s.Source.File.Calculus == s.Target.File.Calculus
}

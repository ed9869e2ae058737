package pass

import (
	"maps"

	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// This file lets a pass that has translated a program go on to the states of its runs.

// A State is a configuration that a program has reached. It is not checked, so its nodes have no types.
type State struct {
	Config *syntax.Config
	Saved  map[string]int // for §7.2: how many of each actor's messages are in its save queue
}

// NeedInStates keeps some helpers that a state may need though the program does not, if states are to be translated.
func (p *Pass) NeedInStates(helpers ...string) {
	if p.Source.KeepsPass {
		for _, name := range helpers {
			p.Helpers.Name(name)
		}
	}
}

// TranslateState applies the rule to a state, in the place of the program's main.
// The helpers, their names and all that was decided about the program stay as they are.
func (p *Pass) TranslateState(state State) *syntax.Config {
	main, _ := p.Source.Main()
	config := Clone(state.Config) // substitution shares nodes
	p.State = &state
	p.Local = maps.Clone(p.Global) // a step may bring any definition under a new variable
	p.Temps = Series{}
	p.Current = p.Source.InPlaceOf(main, config)
	p.Local.Collect(config)
	return Translated(p.Rule, config)
}

// ThreadName returns the name of the actor for the next thread of a state: thread0 for main, then thread1, and so on.
func (p *Pass) ThreadName(n *syntax.Thread) string {
	if n.Main {
		return p.Local.Claim("thread0")
	}
	return p.Temps.Next(p.Local, "thread")
}

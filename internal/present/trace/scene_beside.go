package trace

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/simulation"
	"github.com/metaphor/metaphor/internal/run/step"
)

// This file has the translation's side of a scene.

type sceneTranslation struct {
	State *picture    `json:"state,omitempty"` // the translation of the source's
	Match *sceneMatch `json:"match,omitempty"` // of the source's last step
}

type sceneMatch struct {
	Source    sceneStep   `json:"source"` // the step that is matched, with the state before it
	Before    *picture    `json:"before,omitempty"`
	Steps     []sceneStep `json:"steps"`
	PureSteps int         `json:"pureSteps"` // how many others there were
	Matches   bool        `json:"matches"`
}

func (t *Tour) translation(o SceneOptions) *sceneTranslation {
	now := t.latest().here().target
	if now == nil {
		return nil
	}
	side := &sceneTranslation{State: o.pictureBeside(now.Next.Target, now.Next, "")}
	if len(t.path) > 0 && t.path[len(t.path)-1] != TogglePure {
		before := t.sessions[len(t.sessions)-2].here()
		choice := t.path[len(t.path)-1]
		side.Match = o.match(before.target.Next, now.Match, t.latest().skipPure)
		side.Match.Source = sceneStepOf(before.choices[choice], choice)
		side.Match.Source.Location = before.locationOf(before.choices[choice], o)
		side.Match.Source.State = o.picture(before.State)
	}
	return side
}

func (o SceneOptions) match(before simulation.Pair, match simulation.Match, skipPure bool) *sceneMatch {
	const mostPure = 60 // that are worth a button each
	skipPure = skipPure || len(match.Steps) > mostPure
	made := newPart(before, match.Next)
	shown := &sceneMatch{Before: o.pictureBeside(before.Target, before, made), Steps: []sceneStep{}, Matches: match.Matches}
	for _, st := range match.Steps {
		if skipPure && st.Rule == step.LiftM {
			shown.PureSteps++
			continue
		}
		state := st.Next
		if skipPure {
			state = atNextCommunication(state, match.Steps)
		}
		taken := sceneStepOf(st, len(shown.Steps))
		taken.State = o.pictureBeside(state, before, made)
		shown.Steps = append(shown.Steps, taken)
	}
	return shown
}

// atNextCommunication takes the pure steps of the processes that have a part in a match. The others
// stay as the translation wrote them, which is how a reader knows them.
func atNextCommunication(s *step.State, match []step.Step) *step.State {
	budget := 200
	return step.NewRun(s, nil, nil).AfterPure(func(pure step.Step) bool {
		budget--
		return budget > 0 && slices.ContainsFunc(match, func(st step.Step) bool {
			return st.Process == pure.Process && st.Rule != step.LiftM
		})
	}).State
}

func partID(part simulation.Part) string {
	if part.Buffer {
		return bufferID(part.Number)
	}
	return processID(part.Number)
}

// newPart returns the ID of the process or buffer that the source's step has made, or "".
func newPart(before, after simulation.Pair) string {
	old := before.Counterparts()
	for _, c := range after.Counterparts() {
		if !slices.ContainsFunc(old, func(known simulation.Counterpart) bool { return known.Source == c.Source }) {
			return partID(c.Source)
		}
	}
	return ""
}

// pictureBeside draws a state that a pair's target has reached. What is new in it stands for the part that the source has made.
func (o SceneOptions) pictureBeside(target *step.State, from simulation.Pair, made string) *picture {
	p := o.picture(target)
	if p == nil {
		return nil
	}
	standsFor := map[string]string{}
	for i, leaf := range from.Target.Leaves {
		standsFor[leafID(i, leaf)] = ""
	}
	for _, c := range from.Counterparts() {
		standsFor[partID(c.Target)] = partID(c.Source)
	}
	for i, part := range p.Parts {
		source, isOld := standsFor[part.ID]
		if !isOld {
			source = made
		}
		p.Parts[i].StandsFor = source
	}
	return p
}

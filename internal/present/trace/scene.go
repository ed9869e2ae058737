package trace

import (
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/internal/present/highlight"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// A Scene is all that the editors' view shows at one stop of a tour, as JSON. docs/lsp.md describes it.
type Scene struct {
	Path      []int       `json:"path"`
	SkipsPure bool        `json:"skipsPure"`
	Caption   string      `json:"caption"`
	Schedule  string      `json:"schedule"`
	State     *picture    `json:"state,omitempty"`
	Choices   []sceneStep `json:"choices"`
	Notes     []string    `json:"notes"`

	Targets     []translate.Target `json:"targets"`
	Target      translate.Target   `json:"target,omitempty"`
	Preface     string             `json:"preface,omitempty"`
	Translation *sceneTranslation  `json:"translation,omitempty"`
}

// A sceneStep is a step that can be taken, or one that the translation took.
type sceneStep struct {
	Rule      step.Rule         `json:"rule"`
	Text      []highlight.Piece `json:"text"`
	Part      string            `json:"part"` // the process that takes it
	Number    int               `json:"number"`
	Suggested bool              `json:"suggested,omitempty"`
	Location  any               `json:"location,omitempty"`
	State     *picture          `json:"state,omitempty"` // after a step of the translation
}

func sceneStepOf(st step.Step, number int) sceneStep {
	return sceneStep{Rule: st.Rule, Text: highlight.Code(render.SafeLine(describe(st))), Part: processID(st.Process), Number: number}
}

// SceneOptions say what a scene is to have.
type SceneOptions struct {
	Locate  func(syntax.Span) any // writes a place in the program
	Configs bool                  // each state comes as a config too, which is most of its size
}

// Scene returns what to show at the end of the path.
func (t *Tour) Scene(o SceneOptions) Scene {
	s := t.latest()
	here := s.here()
	scene := Scene{
		Path:        t.path,
		SkipsPure:   s.skipPure,
		Caption:     render.SafeLine(here.caption),
		Schedule:    here.Taken().String(),
		State:       o.picture(here.State),
		Choices:     []sceneStep{},
		Notes:       s.notes(),
		Targets:     t.targets,
		Translation: t.translation(o),
	}
	if t.refusal != "" {
		scene.Notes = append(scene.Notes, t.refusal)
	}
	if here.target != nil {
		scene.Target = here.target.to
		scene.Preface = t.preface
	}
	if scene.State == nil || here.target != nil && scene.Translation.State == nil {
		scene.Notes = append(scene.Notes, tooLargeToDraw)
	}
	for i, st := range here.choices {
		if scene.State == nil && i != here.suggested {
			continue
		}
		choice := sceneStepOf(st, i)
		choice.Suggested = i == here.suggested
		choice.Location = here.locationOf(st, o)
		scene.Choices = append(scene.Choices, choice)
	}
	return scene
}

// notes says how the run has ended, or why it may not go on as expected.
func (s *Session) notes() []string {
	here := s.here()
	notes := []string{}
	if here.err != nil {
		notes = append(notes, render.SafeLine(here.err.Error()))
	} else if len(here.choices) == 0 {
		notes = append([]string{"No step is possible."}, ending(here.State)...)
	}
	if !here.target.matches() {
		notes = append(notes, here.target.verdict())
	}
	pure := slices.IndexFunc(here.choices, func(st step.Step) bool { return st.Rule == step.LiftM })
	if s.skipPure && pure >= 0 {
		who := here.Who(here.choices[pure].Process)
		notes = append(notes, fmt.Sprintf("%s is still computing after %s, and may never stop.", who, steps(here.Count)))
	}
	return notes
}

// locationOf returns where the user wrote the redex of one of a stop's choices, or nil.
func (at *stop) locationOf(st step.Step, o SceneOptions) any {
	span, isKnown := placeOf(st)
	if isKnown && at.target != nil {
		span, isKnown = at.target.Next.Origin(span)
	}
	if !isKnown {
		return nil
	}
	return o.Locate(span)
}

// placeOf returns where a step's redex was written. Only some terms keep a place in the file as they run.
func placeOf(st step.Step) (syntax.Span, bool) {
	var span syntax.Span
	switch redex := st.Redex.(type) {
	case *syntax.Prim, *syntax.Binary, *syntax.Negate, *syntax.Select, *syntax.Choice, *syntax.Var:
		span = redex.Pos()
	case *syntax.Apply:
		if name, isName := redex.Fn.(*syntax.Var); isName {
			span = name.Span
		}
	}
	if st.Arm != nil {
		span = syntax.Span{Start: st.Arm.Start, End: st.Arm.Start + len(st.Arm.Op.String())}
	}
	return span, span.End > span.Start
}

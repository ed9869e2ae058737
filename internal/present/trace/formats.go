package trace

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
)

// A Format writes the parts of a trace.
type Format interface {
	begin(*step.State, *companion) string
	step(entry) string
	end(notes []string, schedule string) string
}

// Formats has those for reading, for other programs, and for papers and slides.
var Formats = map[string]Format{"text": textFormat{}, "json": jsonFormat{}, "latex": latexFormat{}}

// An entry is a step as it is shown, with the pure steps that were skipped after it.
type entry struct {
	step.Step
	number, skipped int
	state           *step.State
	target          *companion // nil without a translation
	skipsPure       bool
}

func (e entry) caption() string {
	caption := fmt.Sprintf("%d. %s, %s", e.number, e.Rule, describe(e.Step))
	if e.skipped > 0 {
		caption += "; then " + pureSteps(e.skipped)
	}
	return caption
}

func pureSteps(count int) string { return steps(count) + " by LiftM" }

func steps(count int) string { return fmt.Sprint(count, " ", words.Plural(count, "step")) }

// textFormat writes the declarations once. Any one of the configs after them completes a program.
type textFormat struct{}

func (textFormat) begin(s *step.State, target *companion) string {
	text := s.Declarations() + "// Start\n" + s.Config()
	if target == nil {
		return text
	}
	if target.preface != "" {
		text = "// " + target.preface + "\n\n" + text
	}
	return text + fmt.Sprintf("\n// The translation to %s\n\n", target.to) + target.Reached.Declarations() + "// Start\n" + target.Reached.Config()
}

func (textFormat) step(e entry) string {
	text := "\n// " + e.caption() + "\n" + e.state.Config()
	if e.target != nil {
		text += e.target.text(e.skipsPure)
	}
	return text
}

func (textFormat) end(notes []string, schedule string) string {
	return "\n// " + strings.Join(append(notes, "Schedule: "+schedule), "\n// ") + "\n"
}

// jsonFormat writes an array with an object for each step.
type jsonFormat struct{}

type jsonEntry struct {
	Rule     step.Rule   `json:"rule"`
	Process  int         `json:"process"`
	Arm      int         `json:"arm,omitempty"`
	Taker    *int        `json:"taker,omitempty"`
	TakerArm int         `json:"takerArm,omitempty"`
	Fault    string      `json:"fault,omitempty"`
	Printed  *string     `json:"printed,omitempty"`
	Program  string      `json:"program"`
	Target   *jsonTarget `json:"target,omitempty"`
}

type jsonTarget struct {
	Steps      []jsonTargetStep `json:"steps"`
	Program    string           `json:"program"`
	Matches    bool             `json:"matches"`
	Difference string           `json:"difference,omitempty"`
}

type jsonTargetStep struct {
	Rule    step.Rule `json:"rule"`
	Process int       `json:"process"`
}

func jsonTargetOf(c *companion) *jsonTarget {
	if c == nil {
		return nil
	}
	target := &jsonTarget{Steps: []jsonTargetStep{}, Program: c.Reached.Program(), Matches: c.Matches, Difference: c.Difference}
	for _, st := range c.Steps {
		target.Steps = append(target.Steps, jsonTargetStep{st.Rule, st.Process})
	}
	return target
}

// armNumber counts arms from 1, and is 0 for a side that is no arm.
func armNumber(side schedule.Side) int { return max(side.Arm()+1, 0) }

func (jsonFormat) begin(*step.State, *companion) string { return "[" }

func (jsonFormat) step(e entry) string {
	fields := jsonEntry{
		Rule:    e.Rule,
		Process: e.Process,
		Arm:     armNumber(e.Side),
		Fault:   e.Reason,
		Program: e.state.Program(),
		Target:  jsonTargetOf(e.target),
	}
	if e.Meets {
		fields.Taker = &e.Taker
		fields.TakerArm = armNumber(e.TakerSide)
	}
	if e.Rule == step.Print {
		fields.Printed = &e.Redex.(*syntax.Apply).Arg.(*syntax.String).Value
	}
	var text strings.Builder
	if e.number > 1 {
		text.WriteString(",")
	}
	text.WriteString("\n  ")
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(fields) // strings and numbers, into memory
	return strings.TrimSuffix(text.String(), "\n")
}

func (jsonFormat) end([]string, string) string { return "\n]\n" }

package dap

import (
	"errors"
	"strings"

	godap "github.com/google/go-dap"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// handles are what the client knows by an index, from 1, until the run goes on.
type handles struct {
	frames    []threadFrame
	innermost map[int]int // by thread, the index of its first frame; the others follow
	parts     []func() []machine.Variable
}

type threadFrame struct {
	machine.Frame
	thread int
}

var errStale = errors.New("that is not known at this stop")

// framesOf returns a thread's frames, and the id of the first. They keep their ids for as long as the stop lasts.
func (s *server) framesOf(thread int) (frames []machine.Frame, firstID int) {
	frames = s.session.Run.Frames(processOf(thread))
	if _, known := s.innermost[thread]; !known && len(frames) > 0 {
		s.innermost[thread] = len(s.frames) + 1
		for _, f := range frames {
			s.frames = append(s.frames, threadFrame{f, thread})
		}
	}
	return frames, s.innermost[thread]
}

func (s *server) frameOf(id int) (threadFrame, error) {
	if id < 1 || id > len(s.frames) {
		return threadFrame{}, errStale
	}
	return s.frames[id-1], nil
}

func (s *server) stackTrace(a godap.StackTraceArguments) (any, error) {
	frames, firstID := s.framesOf(a.ThreadId)
	if len(frames) == 0 {
		return nil, noThread(a.ThreadId)
	}
	body := godap.StackTraceResponseBody{StackFrames: []godap.StackFrame{}, TotalFrames: len(frames)}
	for i := max(a.StartFrame, 0); i < len(frames) && (a.Levels <= 0 || len(body.StackFrames) < a.Levels); i++ {
		f := s.fileAt(frames[i].Span.Start)
		shown := godap.StackFrame{Id: firstID + i, Name: frames[i].Name, Source: &f.shown}
		shown.Line, shown.Column = s.position(f, frames[i].Span.Start)
		if frames[i].Replaced {
			shown.Name += " (tail call)"
		}
		if frames[i].Replaced && i > 0 { // an editor would look for another to show
			shown.PresentationHint = "subtle"
		}
		body.StackFrames = append(body.StackFrames, shown)
	}
	return body, nil
}

// stepInTargets lists the arms of the "choose" that a thread is about to make, whichever of its frames is named.
func (s *server) stepInTargets(a godap.StepInTargetsArguments) (any, error) {
	f, err := s.frameOf(a.FrameId)
	if err != nil {
		return nil, err
	}
	targets := []godap.StepInTarget{}
	for i, arm := range s.session.Run.Arms(processOf(f.thread)) {
		targets = append(targets, godap.StepInTarget{Id: i + 1, Label: arm.Label})
	}
	return godap.StepInTargetsResponseBody{Targets: targets}, nil
}

func (s *server) scopes(a godap.ScopesArguments) (any, error) {
	f, err := s.frameOf(a.FrameId)
	if err != nil {
		return nil, err
	}
	run := s.session.Run
	locals := s.refer(func() []machine.Variable { return run.Locals(f.Frame) })
	process := s.refer(func() []machine.Variable { return run.Surroundings(f.Frame) })
	return godap.ScopesResponseBody{Scopes: []godap.Scope{
		{Name: "Locals", PresentationHint: "locals", VariablesReference: locals},
		{Name: "Process", VariablesReference: process},
	}}, nil
}

// refer returns the handle by which the client can ask for some variables, or 0 if there are none.
func (s *server) refer(parts func() []machine.Variable) int {
	if parts == nil {
		return 0
	}
	s.parts = append(s.parts, parts)
	return len(s.parts)
}

func (s *server) variables(a godap.VariablesArguments) (any, error) {
	if a.VariablesReference < 1 || a.VariablesReference > len(s.parts) {
		return nil, errStale
	}
	variables := []godap.Variable{}
	for _, v := range s.parts[a.VariablesReference-1]() {
		variables = append(variables, godap.Variable{Name: v.Name, Value: v.Text, VariablesReference: s.refer(v.Parts)})
	}
	return godap.VariablesResponseBody{Variables: variables}, nil
}

// evaluate serves hovers and watches. It runs no code, which could not be replayed.
func (s *server) evaluate(a godap.EvaluateArguments) (any, error) {
	f, err := s.frameOf(a.FrameId)
	if err != nil {
		return nil, err
	}
	for _, v := range s.session.Run.Locals(f.Frame) {
		if v.Name == strings.TrimSpace(a.Expression) {
			return godap.EvaluateResponseBody{Result: v.Text, VariablesReference: s.refer(v.Parts)}, nil
		}
	}
	return nil, errors.New("only the name of a variable in this frame can be evaluated")
}

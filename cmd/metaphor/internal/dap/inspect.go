package dap

import (
	"errors"
	"fmt"
	"strings"

	godap "github.com/google/go-dap"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// Main is process 0, but clients take the thread 0 for none.
func threadOf(process int) int { return process + 1 }
func processOf(thread int) int { return thread - 1 }

func noThread(id int) error { return fmt.Errorf("there is no thread %d", id) }

var errStale = errors.New("that is not known at this stop")

func (s *server) threads() godap.ThreadsResponseBody {
	threads := []godap.Thread{}
	if s.phase != running && s.phase != stopped {
		return godap.ThreadsResponseBody{Threads: threads}
	}
	for _, t := range s.session.Run.Threads() {
		if s.phase == stopped {
			if waiting := s.session.Run.Waiting(t.Number); waiting != "" {
				t.Name += " " + waiting
			}
		}
		threads = append(threads, godap.Thread{Id: threadOf(t.Number), Name: t.Name})
	}
	if len(threads) == 0 { // a client needs one to ask for a pause
		threads = append(threads, godap.Thread{Id: threadOf(0), Name: "main"})
	}
	return godap.ThreadsResponseBody{Threads: threads}
}

func (s *server) stackTrace(a godap.StackTraceArguments) (any, error) {
	frames := s.session.Run.Frames(processOf(a.ThreadId))
	if len(frames) == 0 {
		return nil, noThread(a.ThreadId)
	}
	body := godap.StackTraceResponseBody{StackFrames: []godap.StackFrame{}, TotalFrames: len(frames)}
	if frames = frames[min(max(a.StartFrame, 0), len(frames)):]; a.Levels > 0 {
		frames = frames[:min(a.Levels, len(frames))]
	}
	for _, frame := range frames {
		s.frames = append(s.frames, frame)
		f := s.fileAt(frame.Span.Start)
		shown := godap.StackFrame{Id: len(s.frames), Name: frame.Name, Source: &f.shown}
		if shown.Line, shown.Column = s.position(f, frame.Span.Start); frame.Replaced {
			shown.Name, shown.PresentationHint = frame.Name+" (tail call)", "subtle"
		}
		body.StackFrames = append(body.StackFrames, shown)
	}
	return body, nil
}

func (s *server) scopes(a godap.ScopesArguments) (any, error) {
	if a.FrameId < 1 || a.FrameId > len(s.frames) {
		return nil, errStale
	}
	run, frame := s.session.Run, s.frames[a.FrameId-1]
	return godap.ScopesResponseBody{Scopes: []godap.Scope{
		{Name: "Locals", PresentationHint: "locals", VariablesReference: s.refer(func() []machine.Variable { return run.Locals(frame) })},
		{Name: "Process", VariablesReference: s.refer(func() []machine.Variable { return run.Surroundings(frame) })},
	}}, nil
}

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
	if a.FrameId < 1 || a.FrameId > len(s.frames) {
		return nil, errStale
	}
	for _, v := range s.session.Run.Locals(s.frames[a.FrameId-1]) {
		if v.Name == strings.TrimSpace(a.Expression) {
			return godap.EvaluateResponseBody{Result: v.Text, VariablesReference: s.refer(v.Parts)}, nil
		}
	}
	return nil, errors.New("only the name of a variable in this frame can be evaluated")
}

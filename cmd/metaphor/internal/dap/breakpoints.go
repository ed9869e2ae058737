package dap

import (
	"slices"

	godap "github.com/google/go-dap"

	"github.com/metaphor/metaphor/internal/run/origin"
)

// setBreakpoints replaces those of one file, and answers with the line on which each is placed.
func (s *server) setBreakpoints(a godap.SetBreakpointsArguments) (any, error) {
	answers := make([]godap.Breakpoint, len(a.Breakpoints))
	f := s.fileOf(a.Source)
	if f == nil {
		for i, wanted := range a.Breakpoints {
			answers[i] = godap.Breakpoint{Line: wanted.Line, Message: "The program does not use this file."}
		}
		return godap.SetBreakpointsResponseBody{Breakpoints: answers}, nil
	}
	if !origin.IsLibrary(f.Source) {
		f.shown.Path = a.Source.Path
	}
	lines := slices.Repeat([]int{-1}, len(a.Breakpoints))
	for i, wanted := range a.Breakpoints {
		if line := wanted.Line - s.firstLine; 0 <= line && line < f.lines.Count() {
			start, _ := f.lines.Bounds(line)
			lines[i] = f.Offset + start
		}
	}
	for i, placed := range s.session.SetBreakpoints(f.Offset, f.Offset+len(f.Text), lines) {
		answers[i] = godap.Breakpoint{Line: a.Breakpoints[i].Line, Message: "No code that the program uses starts here."}
		if placed >= 0 {
			line, _ := s.position(f, placed)
			answers[i] = godap.Breakpoint{Verified: true, Line: line}
		}
	}
	return godap.SetBreakpointsResponseBody{Breakpoints: answers}, nil
}

package lsp

import (
	"context"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/diagram"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// drawingLimits let an endless program be drawn promptly. A diagram shows only a run's beginning anyway.
var drawingLimits = machine.Limits{Work: 5_000_000, Memory: 128 << 20}

type diagramParams struct {
	Target   string `json:"target"`
	Schedule string `json:"schedule"`
}

type drawing struct {
	Title string `json:"title"`
	SVG   string `json:"svg"`
}

// diagramRequest draws a run of the program, and one of its translation.
func diagramRequest(ctx context.Context, snap *snapshot, params *diagramParams) (any, error) {
	own, err := snap.draw(ctx, params.Schedule)
	if err != nil {
		return nil, err
	}
	target := snap.target(params.Target)
	if slices.Contains(languageTargets, target) { // only a calculus can be run here
		target = snap.target("")
	}
	out, err := snap.translate(target, "")
	if err != nil {
		return nil, err
	}
	title := "translated to " + out.target.Title()
	if params.Schedule != "" {
		title += ", default schedule" // the translation has other processes, so the given one does not fit
	}
	other, err := draw(ctx, title, check.File(syntax.Parse(out.Text, out.Calculus), nil), nil)
	if err != nil {
		return nil, snap.refusal("drawn", err)
	}
	return map[string][]drawing{"diagrams": {own, other}}, nil
}

func diagramCommand(ctx context.Context, call invocation) (any, error) {
	own, err := call.draw(ctx, call.argument)
	if err != nil {
		return nil, err
	}
	return call.showBeside(ctx, ".svg", own.SVG)
}

func (snap *snapshot) draw(ctx context.Context, scheduleText string) (drawing, error) {
	r, err := snap.withoutErrors("drawn")
	if err != nil {
		return drawing{}, err
	}
	moves, err := schedule.Parse(scheduleText)
	if err != nil {
		return drawing{}, err
	}
	title := snap.name()
	if scheduleText != "" {
		title += fmt.Sprintf(", schedule %.40s", moves)
	}
	own, err := draw(ctx, title, r, moves)
	if err != nil {
		return drawing{}, snap.refusal("drawn", err)
	}
	return own, nil
}

func draw(ctx context.Context, title string, r *check.Result, moves schedule.Schedule) (drawing, error) {
	program, err := machine.Compile(r)
	if err != nil {
		return drawing{}, err
	}
	run, err := machine.Run(ctx, program, machine.Options{
		Limits: drawingLimits, Schedule: moves, TraceEvents: diagram.MaxEvents,
		Print: func(string) error { return nil }, // the trace has the lines that are drawn
	})
	switch {
	case err != nil:
		return drawing{}, err
	case ctx.Err() != nil:
		return drawing{}, ctx.Err()
	case run.Limit != machine.NoLimit:
		title += " (stopped before its end)"
	}
	return drawing{title, wellFormed(diagram.SVG(title, run.Trace))}, nil
}

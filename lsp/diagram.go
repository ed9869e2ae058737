package lsp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/diagram"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// drawingLimits let an endless program be drawn promptly. A diagram shows only a run's beginning anyway.
var drawingLimits = machine.Limits{Work: 5_000_000, Memory: 128 << 20}

type diagramParams struct {
	Target   string `json:"target"`
	Schedule string `json:"schedule"`
	Entry    string `json:"entry"`
}

type drawing struct {
	Title string `json:"title"`
	SVG   string `json:"svg"`
}

// diagramRequest draws a run of the program, and one of its translation.
func diagramRequest(ctx context.Context, snap *snapshot, params *diagramParams) (any, error) {
	own, original, err := snap.draw(ctx, params.Schedule, params.Entry)
	if err != nil {
		return nil, err
	}
	if params.Entry != "" && params.Entry != "main" { // a translation starts at main
		return map[string][]drawing{"diagrams": {own}}, nil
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
	labels := diagram.Translation{Original: original, Sources: out.Sources, Mappings: out.Mappings}
	run, err := traced(ctx, check.File(syntax.Parse(out.Text, out.Calculus), nil), machine.Options{NameLanes: labels.NameLanes})
	if err != nil {
		return nil, snap.refusal("drawn", err)
	}
	labels.NameJobs(run.Trace)
	return map[string][]drawing{"diagrams": {own, draw(title, run)}}, nil
}

func diagramCommand(ctx context.Context, call invocation) (any, error) {
	own, _, err := call.draw(ctx, call.argument, call.entry)
	if err != nil {
		return nil, err
	}
	return call.showBeside(ctx, ".svg", own.SVG)
}

func (snap *snapshot) draw(ctx context.Context, scheduleText, entry string) (drawing, *machine.Trace, error) {
	r, err := snap.withoutErrors("drawn")
	if err != nil {
		return drawing{}, nil, err
	}
	moves, err := schedule.Parse(scheduleText)
	if err != nil {
		return drawing{}, nil, err
	}
	title := snap.name()
	if entry != "" {
		title += ", " + entry
		r, err = check.LinkEntry(ctx, r, entry)
		if err != nil {
			return drawing{}, nil, snap.refusal("drawn", err)
		}
	}
	if scheduleText != "" {
		title += fmt.Sprintf(", schedule %.40s", moves)
	}
	run, err := traced(ctx, r, machine.Options{Schedule: moves})
	if err != nil {
		return drawing{}, nil, snap.refusal("drawn", err)
	}
	return draw(title, run), run.Trace, nil
}

// traced runs a program for as long as a diagram needs.
func traced(ctx context.Context, r *check.Result, options machine.Options) (*machine.Result, error) {
	program, err := compile.File(r)
	if err != nil {
		return nil, err
	}
	options.Limits = drawingLimits
	options.TraceEvents = diagram.MaxEvents
	options.Print = machine.Discard // the trace has the lines that are drawn
	run, err := machine.Run(ctx, program, options)
	return run, cmp.Or(err, ctx.Err())
}

func draw(title string, run *machine.Result) drawing {
	if run.Limit != machine.NoLimit {
		title += " (stopped before its end)"
	}
	return drawing{title, wellFormed(diagram.SVG(title, run.Trace))}
}

package lsp

import (
	"context"
	"errors"
	"runtime/debug"
	"strings"

	"go.lsp.dev/jsonrpc2"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/present/trace"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/step"
)

// A run must end by itself, since some editors have no way to cancel it.
const (
	maxRunSteps    = 1_000_000_000
	maxOutputBytes = 1 << 20
)

var errCancelled = jsonrpc2.NewError(codeCancelled, "cancelled")

// A job is a program, and what a mode needs to work on it.
type job struct {
	source   report.Source
	schedule schedule.Schedule
	progress func(line string)
}

// modes do as the commands of the same names.
var modes = map[string]struct {
	doing, done string
	work        func(job, context.Context) (report.Report, error)
}{
	"run":     {"Running", "run", job.run},
	"explore": {"Exploring", "explored", job.explore},
	"verify":  {"Verifying", "verified", job.verify},
	"step":    {"Stepping through", "stepped through", job.step},
}

type executeParams struct {
	Mode          string `json:"mode"`
	Schedule      string `json:"schedule"`
	WorkDoneToken any    `json:"workDoneToken"`
}

func executeRequest(ctx context.Context, snap *snapshot, params *executeParams) (any, error) {
	result, err := snap.execute(ctx, params)
	if err != nil {
		return nil, err
	}
	return map[string]any{"text": wellFormed(result.Text()), "status": result.Status}, nil
}

func executeCommand(mode string) func(context.Context, invocation) (any, error) {
	return func(ctx context.Context, call invocation) (any, error) {
		result, err := call.execute(ctx, &executeParams{mode, call.argument, call.token})
		if err != nil {
			return nil, err
		}
		return call.showBeside(ctx, "."+mode+".txt", result.Text())
	}
}

func (snap *snapshot) execute(ctx context.Context, params *executeParams) (report.Report, error) {
	mode, known := modes[params.Mode]
	if !known {
		return report.Report{}, jsonrpc2.NewError(jsonrpc2.InvalidParams, "the mode must be run, explore, verify or step")
	}
	r, err := snap.withoutErrors(mode.done)
	if err != nil {
		return report.Report{}, err
	}
	moves, err := schedule.Parse(params.Schedule)
	if err != nil {
		return report.Report{}, err
	}
	ctx, progress, end := snap.beginProgress(ctx, params.WorkDoneToken, mode.doing+" "+snap.name())
	defer end()
	result, err := mode.work(job{report.Source{Name: snap.name(), Lines: snap.lines, Checked: r}, moves, progress}, ctx)
	if result.Status == report.Limited || ctx.Err() != nil {
		// An idle server would not collect for minutes, and this work may have filled its whole budget.
		snap.server.background("freeing memory", debug.FreeOSMemory)
	}
	switch {
	case ctx.Err() != nil:
		return report.Report{}, errCancelled
	case err != nil:
		return report.Report{}, snap.refusal(mode.done, err)
	}
	return result, nil
}

func (j job) run(ctx context.Context) (report.Report, error) {
	var printed strings.Builder
	tooLong := errors.New("stopped: the output is longer than 1 MiB; `metaphor run` in a terminal prints all of it")
	ran, err := report.Run(ctx, j.source, machine.Options{
		Limits: machine.Limits{Steps: maxRunSteps}, Schedule: j.schedule, Progress: report.Steps(j.progress),
		Print: func(line string) error {
			if printed.Len()+len(line) > maxOutputBytes {
				return tooLong
			}
			printed.WriteString(line + "\n")
			return nil
		},
	})
	if errors.Is(err, tooLong) {
		return report.Report{Results: printed.String(), Notes: err.Error() + "\n", Status: report.Limited}, nil
	}
	ran.Results = printed.String() + ran.Results
	return ran.Report, err
}

func (j job) explore(ctx context.Context) (report.Report, error) {
	explored, err := report.Explore(ctx, j.source, report.Bounds{Progress: j.progress})
	return explored.Report, err
}

func (j job) verify(ctx context.Context) (report.Report, error) {
	verified, err := report.Verify(ctx, j.source, report.Bounds{Progress: j.progress})
	return verified.Report, err
}

func (j job) step(ctx context.Context) (report.Report, error) {
	text, err := trace.String(ctx, j.source.Checked, trace.Options{Schedule: j.schedule, SkipPure: true, MaxBytes: maxOutputBytes})
	if errors.Is(err, step.ErrLimit) {
		return report.Report{Results: text, Status: report.Limited}, nil
	}
	return report.Report{Results: text}, err
}

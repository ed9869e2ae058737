package lsp

import (
	"cmp"
	"context"
	"errors"
	"runtime/debug"
	"strings"
	"time"

	"go.lsp.dev/jsonrpc2"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/present/trace"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/internal/run/suite"
)

// A run must end by itself, since some editors have no way to cancel it.
const (
	maxRunSteps    = 1_000_000_000
	maxOutputBytes = 1 << 20
)

var errCancelled = jsonrpc2.NewError(codeCancelled, "cancelled")

// reportGrace is how long a cancelled search may take to report what it has found.
const reportGrace = 2 * time.Second

// A job is a program, and what a mode needs to work on it.
type job struct {
	source   report.Source
	entry    string
	schedule schedule.Schedule
	leaks    bool
	progress func(line string)
	output   *transcript
	links    linker
	allTests func() []suite.Test
	tested   []testResult // so far
}

// modes do as the commands of the same names. Work that is cancelled may still give a report.
var modes = map[string]struct {
	doing, done string
	work        func(*job, context.Context) (report.Report, error)
}{
	"run":     {"Running", "run", (*job).run},
	"explore": {"Exploring", "explored", (*job).explore},
	"test":    {"Testing", "tested", (*job).test},
	"verify":  {"Verifying", "verified", (*job).verify},
	"step":    {"Stepping through", "stepped through", (*job).step},
}

type executeParams struct {
	Mode               string `json:"mode"`
	Entry              string `json:"entry"`
	Schedule           string `json:"schedule"`
	Leaks              bool   `json:"leaks"`
	WorkDoneToken      any    `json:"workDoneToken"`
	PartialResultToken any    `json:"partialResultToken"`
}

type executeResult struct {
	Text   string        `json:"text"`
	Status report.Status `json:"status"`
	Tests  []testResult  `json:"tests,omitempty"`
}

func executeRequest(ctx context.Context, snap *snapshot, params *executeParams) (any, error) {
	return snap.execute(ctx, params)
}

func executeCommand(mode string) func(context.Context, invocation) (any, error) {
	return func(ctx context.Context, call invocation) (any, error) {
		ending := "." + mode + ".txt"
		result, err := call.execute(ctx, &executeParams{Mode: mode, Entry: call.entry, Schedule: call.argument, WorkDoneToken: call.token})
		if errors.Is(err, errCancelled) && result.Text != "" && ctx.Err() == nil {
			_, failure := call.showBeside(ctx, ending, result.Text+"[cancelled]\n")
			return nil, cmp.Or(failure, err)
		}
		if err != nil {
			return nil, err
		}
		return call.showBeside(ctx, ending, result.Text)
	}
}

// execute returns the text that it has not sent as partial results, even with errCancelled.
func (snap *snapshot) execute(ctx context.Context, params *executeParams) (executeResult, error) {
	mode, known := modes[params.Mode]
	if !known {
		return executeResult{}, jsonrpc2.NewError(jsonrpc2.InvalidParams, "the mode must be run, explore, test, verify or step")
	}
	r, err := snap.withoutErrors(mode.done)
	if err != nil {
		return executeResult{}, err
	}
	moves, err := schedule.Parse(params.Schedule)
	if err != nil {
		return executeResult{}, err
	}
	program := r
	if params.Entry != "" && params.Mode != "test" {
		program, err = check.LinkEntry(ctx, r, params.Entry)
		if err != nil {
			return executeResult{}, snap.refusal(mode.done, err)
		}
	}
	ctx, progress, end := snap.beginProgress(ctx, params.WorkDoneToken, mode.doing+" "+snap.name())
	defer end()
	output := &transcript{server: snap.server, token: params.PartialResultToken}
	links := newLinker(snap.during(context.WithoutCancel(ctx)), r) // a cancelled search has links too
	j := &job{
		source:   report.Source{Name: snap.name(), Lines: snap.lines, Checked: program},
		entry:    params.Entry,
		schedule: moves,
		leaks:    params.Leaks,
		progress: progress,
		output:   output,
		links:    links,
		allTests: snap.allTests,
	}
	j.source.Tell = func(text string) { output.report(links.linked(text, params.Mode, params.Entry)) }
	ending, err := mode.work(j, ctx)
	j.source.Tell(ending.Text())
	if ending.Status == report.Limited || ctx.Err() != nil {
		// A runaway program of a few lines can fill its whole budget, and an idle server would not collect for minutes.
		snap.server.background("freeing memory", debug.FreeOSMemory)
	}
	result := executeResult{output.rest(), ending.Status, j.tested}
	switch {
	case ctx.Err() != nil:
		return result, errCancelled
	case err != nil:
		return result, snap.refusal(mode.done, err)
	}
	return result, nil
}

func (j *job) run(ctx context.Context) (report.Report, error) {
	tooLong := errors.New("stopped: the output is longer than 1 MiB; `metaphor run` in a terminal prints all of it")
	ran, err := report.Run(ctx, j.source, machine.Options{
		Limits:   machine.Limits{Steps: maxRunSteps},
		Schedule: j.schedule,
		Leaks:    j.leaks,
		Progress: report.Steps(j.progress),
		Fault:    func(f machine.Fault) { j.source.Tell(j.source.Fault(f) + "\n") },
		Print: func(line string) error {
			if j.output.printedBytes()+len(line) > maxOutputBytes {
				return tooLong
			}
			j.output.print(line)
			return nil
		},
	})
	if errors.Is(err, tooLong) {
		return report.Report{Notes: err.Error() + "\n", Status: report.Limited}, nil
	}
	return ran.Report, err
}

func (j *job) explore(ctx context.Context) (report.Report, error) {
	explored, err := report.Explore(ctx, j.source, report.Bounds{Progress: j.progress, Linger: reportGrace}, report.Wanted{})
	return explored.Report, err
}

func (j *job) verify(ctx context.Context) (report.Report, error) {
	verified, err := report.Verify(ctx, j.source, report.Bounds{Progress: j.progress, Linger: reportGrace})
	return verified.Report, err
}

func (j *job) step(ctx context.Context) (report.Report, error) {
	var text strings.Builder
	options := trace.Options{Schedule: j.schedule, SkipPure: true, MaxBytes: maxOutputBytes}
	err := trace.Write(ctx, &text, j.source.Checked, trace.Formats["text"], options)
	if errors.Is(err, step.ErrLimit) {
		return report.Report{Results: text.String(), Status: report.Limited}, nil
	}
	return report.Report{Results: text.String()}, err
}

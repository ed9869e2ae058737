package report

import (
	"context"
	"errors"
	"fmt"
	"text/tabwriter"

	"github.com/metaphor/metaphor/internal/present/trace"
	"github.com/metaphor/metaphor/internal/present/words"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/simulation"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/translate"
)

// A Simulated is the check of one translation's steps.
type Simulated struct {
	simulation.Verification
	Target  translate.Target
	Preface string
}

// Verdict returns the words for how the check ended, and its status.
func (s Simulated) Verdict() (string, Status) {
	switch {
	case s.Failure != nil || errors.Is(s.Err, translate.ErrBug):
		return "UNMATCHED", Wrong
	case errors.Is(s.Err, simulation.ErrNotCovered):
		return "not covered", Limited
	case s.Err != nil:
		return "undecided", Limited
	}
	return "matched", Fine
}

// VerifySteps checks that each translation with a simulation theorem matches every step of a program.
// It fails if there is nothing to run. If ctx is cancelled, the report has what was found by then.
func VerifySteps(ctx context.Context, s Source, bounds Bounds) (Report, []Simulated, error) {
	_, err := schedule.MainOf(s.Checked)
	if err != nil {
		return Report{}, nil, err
	}
	var all []Simulated
	for _, to := range simulation.Targets(s.Checked) {
		progress := func(states int) {
			if bounds.Progress != nil {
				bounds.Progress(fmt.Sprintf("%s: %s", to, words.Count(states, "state")))
			}
		}
		checked := Simulated{Target: to}
		simulated, err := simulation.New(ctx, s.Checked, to)
		if err != nil {
			checked.Err = err
		} else {
			checked.Preface = simulated.Preface()
			checked.Verification = simulated.Verify(ctx, bounds.MaxStates, progress)
		}
		all = append(all, checked)
	}
	return s.simulated(ctx, all), all, nil
}

func (s Source) simulated(ctx context.Context, all []Simulated) Report {
	var results, details, notes page
	table := tabwriter.NewWriter(&results, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "translation\tstates\tsteps\tverdict") // into memory
	status := Fine
	total := 0
	for _, c := range all {
		verdict, own := c.Verdict()
		if status != Wrong && own != Fine {
			status = own
		}
		total += c.Steps
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", c.Target, words.Grouped(c.States), words.Grouped(c.Steps), verdict)
		if c.Preface != "" {
			details.linef("%s: %s", c.Target, c.Preface)
		}
		switch {
		case c.Failure != nil:
			details.linef("%s does not match this step:\n\n%s", c.Target, trace.Unmatched(c.Failure, c.Target))
			details.linef("To get there: metaphor step --to %s --schedule %s %s", c.Target, c.Failure.Schedule, s.arguments())
		case errors.Is(c.Err, step.ErrLength):
			notes.linef("%s: %v; --max-states sets how many are checked", c.Target, c.Err)
		case c.Err != nil && ctx.Err() == nil:
			notes.linef("%s: %v", c.Target, c.Err)
		}
	}
	_ = table.Flush()
	if details.Len() > 0 {
		results.WriteString("\n" + details.String())
	}
	switch status {
	case Fine:
		results.linef("\nEvery step of every reachable state is matched: %s in all.", words.Count(total, "step"))
	case Limited:
		results.linef("\nThe check is not complete. It matched %s, and found none that a theorem covers to be unmatched.", words.Count(total, "step"))
	}
	return Report{Results: results.String(), Notes: notes.String(), Status: status}
}

// Package trace shows the runs of the stepper: as text, JSON or LaTeX, or in a session that a person steers.
package trace

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/simulation"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// DefaultMaxSteps is the length at which a trace is cut unless its options say otherwise.
const DefaultMaxSteps = 10_000

// Options say which run to take, and how much of it to show.
type Options struct {
	To       translate.Target  // the translation that is kept in step, if any
	Schedule schedule.Schedule // the first moves
	Seed     *uint64           // as in [machine.Options]
	SkipPure bool              // show no LiftM steps, but only the state that they lead to
	MaxSteps int               // pure ones included; 0 means DefaultMaxSteps
	MaxBytes int               // no step is begun once so much is written; 0 means no limit, on skipped steps either
}

func (o Options) maxSteps() int { return cmp.Or(o.MaxSteps, DefaultMaxSteps) }

// begin starts a run, and the translation beside it if there is to be one.
func begin(ctx context.Context, checked *check.Result, o Options) (step.Run, *companion, error) {
	if o.To == "" {
		start, err := step.Start(checked)
		if err != nil {
			return step.Run{}, nil, err
		}
		r, err := runFrom(ctx, start, checked, o)
		return r, nil, err
	}
	simulated, err := simulation.New(ctx, checked, o.To)
	if err != nil {
		return step.Run{}, nil, err
	}
	target, err := firstCompanion(simulated)
	if err != nil {
		return step.Run{}, nil, err
	}
	r, err := runFrom(ctx, target.Next.Source, simulated.Source, o)
	return r, target, err
}

// runFrom has the machine pick the stepper's moves, so that they are those of `metaphor run`.
func runFrom(ctx context.Context, start *step.State, checked *check.Result, o Options) (step.Run, error) {
	program, err := compile.File(checked)
	if err != nil {
		return step.Run{}, err
	}
	if o.Seed != nil {
		seeded, err := machine.Run(ctx, program, machine.Options{
			// The machine counts steps in its own way, so it gets plenty.
			Limits:   machine.Limits{Steps: 100 * min(o.maxSteps(), 1<<20), Memory: 128 << 20},
			Schedule: o.Schedule, Seed: o.Seed, Record: true, Print: machine.Discard,
		})
		if err != nil {
			return step.Run{}, err
		}
		o.Schedule = seeded.Schedule
	}
	return step.NewRun(start, o.Schedule, machine.Scheduler(ctx, program)), nil
}

// Write writes the trace of one run. If the run is cut short, by a limit or a schedule that does
// not fit, what is written is still a whole document.
func Write(ctx context.Context, w io.Writer, checked *check.Result, format Format, o Options) error {
	r, target, err := begin(ctx, checked, o)
	if err != nil {
		return err
	}
	t := tracer{w: w, format: format, Options: o, target: target}
	t.write(format.begin(r.State, target))
	err = r.Finish(ctx, o.maxSteps(), func(st step.Step) error { return t.visit(ctx, st) })
	err = cmp.Or(t.flush(), err)
	notes := []string{fmt.Sprintf("Stopped after %s: %v.", steps(t.shown), err)}
	if err == nil {
		notes = append([]string{fmt.Sprintf("No step is possible after %s.", steps(t.shown))}, ending(r.State)...)
	}
	t.write(format.end(notes, r.Taken().String()))
	return cmp.Or(t.err, err)
}

// maxSkipped bounds the time that a trace of limited size spends on steps that add nothing to it.
const maxSkipped = 20_000_000

// matchingCost is about how many times as long it takes to match a step as to take it.
const matchingCost = 20

// A tracer writes the steps of a run as they are taken.
type tracer struct {
	Options
	w              io.Writer
	format         Format
	target         *companion // at the latest step
	held           *entry     // kept back, since pure steps may be skipped after it
	shown, written int        // steps and bytes
	skipped        int        // the sum of the sizes of the terms not shown
	err            error
}

func (t *tracer) visit(ctx context.Context, st step.Step) error {
	target, err := t.target.after(ctx, st)
	if err != nil {
		return err
	}
	t.target = target
	isMatched := target.matches()
	if t.SkipPure && st.Rule == step.LiftM && t.held != nil && isMatched {
		t.skipped += st.Size
		if target != nil {
			t.skipped += matchingCost * st.Size
		}
		if t.MaxBytes > 0 && t.skipped > maxSkipped {
			return fmt.Errorf("%w: the skipped steps are too many for terms so large", step.ErrLength)
		}
		t.held.skipped++
		t.held.state = st.Next
		t.held.target = t.held.target.joined(target)
		return nil
	}
	if err := cmp.Or(t.flush(), t.err); err != nil {
		return err
	}
	if t.MaxBytes > 0 && t.written >= t.MaxBytes {
		return fmt.Errorf("%w: the trace is longer than %d MiB", step.ErrLength, t.MaxBytes>>20)
	}
	t.held = &entry{Step: st, number: t.shown + 1, state: st.Next, target: target, skipsPure: t.SkipPure}
	if !isMatched {
		return ErrUnmatched
	}
	return nil
}

// flush writes the step that is held, if there is one.
func (t *tracer) flush() error {
	e := t.held
	if e == nil {
		return nil
	}
	t.held = nil
	if err := checkParses(e.state); err != nil {
		return err
	}
	t.write(t.format.step(*e))
	t.shown = e.number + e.skipped
	return nil
}

// checkParses fails if s has grown past a limit of the parser, as deep recursion makes it do.
func checkParses(s *step.State) error {
	const harmless = 4000 // bytes: too few to nest that deeply
	if text := s.Outline(); len(text) > harmless {
		if refusals := syntax.Parse(text, s.File().Calculus).Errors(); len(refusals) > 0 {
			return fmt.Errorf("%w: the next state cannot be written as a program, as %s", step.ErrLimit, refusals[0].Message)
		}
	}
	return nil
}

func (t *tracer) write(text string) {
	if t.err == nil {
		_, t.err = io.WriteString(t.w, text)
		t.written += len(text)
	}
}

// String returns the text trace of a run. If the error is a
// [step.ErrLimit], the text is the trace so far and says so.
func String(ctx context.Context, checked *check.Result, o Options) (string, error) {
	var text strings.Builder
	err := Write(ctx, &text, checked, Formats["text"], o)
	if err != nil && !errors.Is(err, step.ErrLimit) {
		return "", err
	}
	return text.String(), err
}

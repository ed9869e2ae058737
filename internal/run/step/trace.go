package step

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// DefaultMaxSteps is the length at which a trace is cut unless its options say otherwise.
const DefaultMaxSteps = 10_000

// Options say which run to take, and how much of it to show.
type Options struct {
	Schedule  machine.Schedule  // the first moves
	Scheduler machine.Scheduler // picks the others
	SkipPure  bool              // show no LiftM steps, but only the state that they lead to
	MaxSteps  int               // pure ones included; 0 means DefaultMaxSteps
	MaxBytes  int               // no step is begun once so much is written; 0 means no limit, on skipped steps either
}

// Replay takes one run to its end, and returns the last state and the schedule that it followed.
// It calls visit after each step.
func Replay(ctx context.Context, start *State, o Options, visit func(Step) error) (*State, machine.Schedule, error) {
	r := newRun(start, o)
	for {
		step, err := r.next()
		if limit := cmp.Or(o.MaxSteps, DefaultMaxSteps); step != nil && r.count >= limit {
			err = fmt.Errorf("%w: the run goes on after %d steps", ErrLength, limit)
		}
		if err = cmp.Or(ctx.Err(), err); step == nil || err != nil {
			return r.State, r.taken(), err
		}
		if err := visit(*step); err != nil {
			return r.State, r.taken(), err
		}
		r = r.after(*step)
	}
}

// Write writes the trace of one run. If the run is cut short, by a limit or a schedule that does
// not fit, what is written is still a whole document.
func Write(ctx context.Context, w io.Writer, start *State, format Format, o Options) error {
	t := tracer{w: w, format: format, Options: o}
	t.write(format.begin(start))
	last, schedule, err := Replay(ctx, start, o, t.visit)
	err = cmp.Or(t.flush(), err)
	notes := []string{fmt.Sprintf("Stopped after %s: %v.", steps(t.shown), err)}
	if err == nil {
		notes = append([]string{fmt.Sprintf("No step is possible after %s.", steps(t.shown))}, last.ending()...)
	}
	t.write(format.end(notes, schedule.String()))
	return cmp.Or(t.err, err)
}

// maxSkipped bounds the time that a trace of limited size spends on steps that add nothing to it.
const maxSkipped = 20_000_000

type tracer struct {
	Options
	w              io.Writer
	format         Format
	held           *entry // kept back, since pure steps may be skipped after it
	shown, written int    // steps and bytes
	skipped        int    // the sum of the sizes of the terms not shown
	err            error
}

func (t *tracer) visit(step Step) error {
	if t.SkipPure && step.Rule == LiftM && t.held != nil {
		if t.skipped += step.size; t.MaxBytes > 0 && t.skipped > maxSkipped {
			return fmt.Errorf("%w: the skipped steps are too many for terms so large", ErrLength)
		}
		t.held.skipped, t.held.state = t.held.skipped+1, step.Next
		return nil
	}
	if err := cmp.Or(t.flush(), t.err); err != nil {
		return err
	}
	if t.MaxBytes > 0 && t.written >= t.MaxBytes {
		return fmt.Errorf("%w: the trace is longer than %d MiB", ErrLength, t.MaxBytes>>20)
	}
	t.held = &entry{Step: step, number: t.shown + 1, state: step.Next}
	return nil
}

func (t *tracer) flush() error {
	e := t.held
	if t.held = nil; e == nil {
		return nil
	}
	if err := e.state.checkParses(); err != nil {
		return err
	}
	t.write(t.format.step(*e))
	t.shown = e.number + e.skipped
	return nil
}

func (t *tracer) write(text string) {
	if t.err == nil {
		_, t.err = io.WriteString(t.w, text)
		t.written += len(text)
	}
}

// Trace returns the text trace of a run, cut to a size that suits an editor. If the error is an
// [ErrLimit], the text is the trace so far and says so.
func Trace(ctx context.Context, r *check.Result, o Options) (string, error) {
	start, err := Start(r)
	if err != nil {
		return "", err
	}
	program, err := machine.Compile(r)
	if err != nil {
		return "", err
	}
	o.Scheduler, o.MaxBytes = program.Scheduler(ctx), cmp.Or(o.MaxBytes, 1<<20)
	var text strings.Builder
	if err = Write(ctx, &text, start, Text(), o); err != nil && !errors.Is(err, ErrLimit) {
		return "", err
	}
	return text.String(), err
}

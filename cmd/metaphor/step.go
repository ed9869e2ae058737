package main

import (
	"context"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/trace"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/step"
)

func init() { commands = append(commands, stepCommand) }

// defaultTraceBytes ends the trace of a large program, unless --max-steps says how long it is to be.
const defaultTraceBytes = 32 << 20

var traceFormats = map[string]func() trace.Format{"text": trace.Text, "json": trace.JSON, "latex": trace.LaTeX}

func stepCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "step FILE",
		Short: "Show a program's reductions one at a time, by the paper's rules",
		Long: `Show a program's reductions one at a time, by the paper's rules.

On a terminal you pick each step, and can go back. When the output is piped, or with --format,
the steps of one run are printed. Every state is a config that can be checked and run.`,
		Example: `  metaphor step stack.lact
  metaphor step --skip-pure --schedule 0x2.1 race.lact | less
  metaphor step --format latex race.lact > race.tex`,
	}
	files, format, flags := takesFile(cmd), formatFlag(cmd, "json", "latex"), cmd.Flags()
	var options trace.Options
	flags.BoolVar(&options.SkipPure, "skip-pure", false, "take LiftM steps without showing them")
	steps := limitFlag(cmd, "max-steps", trace.DefaultMaxSteps, "end a printed trace after this `number` of steps")
	seed := flags.Uint64("seed", 0, "make the moves of the run that has this `number` as its seed")
	moves := flags.String("schedule", "", "begin with these `moves`, as printed by explore")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		options.MaxSteps = *steps
		if options.Schedule, err = schedule.Parse(*moves); err != nil {
			return err
		}
		_, checked, err := c.load(files, args[0])
		if err != nil {
			return err
		}
		start, err := step.Start(checked)
		if err != nil {
			return stepFailure(err)
		}
		program, err := machine.Compile(checked)
		if err != nil {
			return stepFailure(err)
		}
		options.Scheduler = program.Scheduler(cmd.Context())
		if flags.Changed("seed") {
			if options.Schedule, err = seededSchedule(cmd.Context(), program, *seed, options); err != nil {
				return stepFailure(err)
			}
		}
		if !flags.Changed("format") && args[0] != standardInput && isTerminal(os.Stdin) && canRedraw(os.Stdout) {
			return c.steer(cmd.Context(), trace.NewSession(start, options))
		}
		if !flags.Changed("max-steps") {
			options.MaxBytes = defaultTraceBytes
		}
		return stepFailure(trace.Write(cmd.Context(), c.out, start, traceFormats[*format](), options))
	}
	return cmd
}

// seededSchedule returns the moves that `metaphor run --seed` makes, for as long as a trace can be.
func seededSchedule(ctx context.Context, program *machine.Program, seed uint64, options trace.Options) (schedule.Schedule, error) {
	result, err := machine.Run(ctx, program, machine.Options{
		// The machine counts steps in its own way, so it gets plenty.
		Limits:   machine.Limits{Steps: 100 * min(options.MaxSteps, 1<<20), Memory: 128 << 20},
		Schedule: options.Schedule, Seed: &seed, Record: true,
		Print: func(string) error { return nil },
	})
	if err != nil {
		return nil, err
	}
	return result.Schedule, nil
}

// stepFailure gives an error of the stepper its status.
func stepFailure(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, step.ErrLength):
		return failf(statusLimit, "%v; --max-steps sets how far a trace goes", err)
	case errors.Is(err, step.ErrLimit):
		return failf(statusLimit, "%v", err)
	}
	return failf(statusUsage, "%v", err)
}

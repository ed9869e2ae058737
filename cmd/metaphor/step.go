package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/present/trace"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/simulation"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/translate"
)

// defaultTraceBytes ends the trace of a large program, unless --max-steps says how long it is to be.
const defaultTraceBytes = 32 << 20

func stepCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "step FILE",
		Short: "Show a program's reductions one at a time, by the paper's rules",
		Long: `Show a program's reductions one at a time, by the paper's rules.

On a terminal you pick each step, and can go back. When the output is piped, or with --format,
the steps of one run are printed. Every state is a config that can be checked and run.

With --to, a translation keeps in step: after each step come those by which it matches that one.`,
		Example: `  metaphor step stack.lact
  metaphor step --skip-pure --schedule 0x2.1 race.lact | less
  metaphor step --to actors stack.lch
  metaphor step --format latex race.lact > race.tex`,
	}
	files := takesProgram(cmd)
	format := formatFlag(cmd, "json", "latex")
	flags := cmd.Flags()
	var options trace.Options
	flags.BoolVar(&options.SkipPure, "skip-pure", false, "take LiftM steps without showing them")
	var to string
	choiceFlag(cmd, &to, "to", "show how this `target` matches each step", "channels", "actors", "actors-wait", "plain-receive")
	steps := limitFlag(cmd, "max-steps", trace.DefaultMaxSteps, "end a printed trace after this `number` of steps")
	seed := flags.Uint64("seed", 0, "make the moves of the run that has this `number` as its seed")
	moves := flags.String("schedule", "", "begin with these `moves`, as printed by explore")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		options.MaxSteps = *steps
		options.To = translate.Target(to)
		options.Schedule, err = schedule.Parse(*moves)
		if err != nil {
			return err
		}
		if flags.Changed("seed") {
			options.Seed = seed
		}
		_, program, err := c.load(cmd.Context(), files, args[0])
		if err != nil {
			return err
		}
		if !flags.Changed("format") && args[0] != standardInput && isTerminal(os.Stdin) && canRedraw(os.Stdout) {
			session, err := trace.NewSession(cmd.Context(), program.Checked, options)
			if err != nil {
				return stepFailure(err)
			}
			return c.steer(cmd.Context(), session)
		}
		if !flags.Changed("max-steps") {
			options.MaxBytes = defaultTraceBytes
		}
		return stepFailure(trace.Write(cmd.Context(), c.out, program.Checked, trace.Formats[*format], options))
	}
	return cmd
}

// stepFailure gives an error of the stepper its status.
func stepFailure(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, step.ErrLength):
		return failf(report.Limited, "%v; --max-steps sets how far a trace goes", err)
	case errors.Is(err, trace.ErrUnmatched):
		return failf(report.Wrong, "%v", err)
	case errors.Is(err, translate.ErrBug):
		return failf(report.Bug, "%v", err)
	case errors.Is(err, step.ErrLimit), errors.Is(err, simulation.ErrNotCovered):
		return failf(report.Limited, "%v", err)
	}
	return failf(report.Usage, "%v", err)
}

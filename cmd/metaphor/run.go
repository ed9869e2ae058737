package main

import (
	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

func runCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run FILE",
		Short: "Run a program on one fair schedule",
		Long: `Run a program until no process can move. It prints the program's lines, and then main's value
unless that is (). If main is stuck, it says who waits, where, and on what.`,
		Example: `  metaphor run stack.lact
  metaphor run --seed 7 philosophers.lch
  metaphor run --schedule 0x3.1 --diagram run.svg philosophers.lch`,
	}
	files := takesProgram(cmd)
	picture := diagramFlag(cmd)
	memory := memoryFlag(cmd, 1)
	seed := cmd.Flags().Uint64("seed", 0, "shuffle the schedule, in the same way for the same `number`")
	moves := cmd.Flags().String("schedule", "", "begin with these `moves`, as printed by explore")
	steps := limitFlag(cmd, "max-steps", 0, "stop after this `number` of calls and communications")
	leaks := cmd.Flags().Bool("leaks", false, "report leaks and livelocks, also in a run that never ends, and exit with status 3")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		options := machine.Options{Limits: machine.Limits{Steps: *steps, Memory: memory()}, Leaks: *leaks}
		options.Schedule, err = schedule.Parse(*moves)
		if err != nil {
			return err
		}
		if cmd.Flags().Changed("seed") {
			options.Seed = seed
		}
		in, program, err := c.load(cmd.Context(), files, args[0])
		if err != nil {
			return err
		}
		options.TraceEvents, err = picture.events(in)
		if err != nil {
			return err
		}
		options.Print = func(line string) error { return c.printText(line + "\n") }
		options.Fault = func(f machine.Fault) { c.notef("%s\n", render.Safe(program.Fault(f))) }
		program.Tell = c.tell
		ran, err := report.Run(cmd.Context(), program, options)
		if err != nil {
			return cannotRun(cmd.Context(), in, err)
		}
		ending := c.conclude(ran.Report)
		if ran.Trace != nil {
			if err := picture.save(cmd.Context(), in, ran.Trace); err != nil {
				return err
			}
		}
		return ending
	}
	return cmd
}

package main

import (
	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/report"
)

func verifyCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify FILE",
		Short: "Check that each translation of a program has the same outcomes",
		Long: `Explore a program and each translation that applies to it, and compare their outcomes.
A difference comes with its schedule. The result is about this one program, and about runs that end.`,
		Example: `  metaphor verify stack.lch`,
	}
	files, bounds := takesFile(cmd), boundsFlags(cmd, c)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, program, err := c.load(cmd.Context(), files, args[0])
		if err != nil {
			return err
		}
		verified, err := report.Verify(cmd.Context(), program, bounds())
		if verified.Results == "" { // after an interrupt there is a report, and main sets the status
			return cannotRun(cmd.Context(), in, err)
		}
		return c.conclude(verified)
	}
	return cmd
}

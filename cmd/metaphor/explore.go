package main

import (
	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/explore"
)

func exploreCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explore FILE",
		Short: "List every outcome that some schedule gives",
		Long: `List every outcome of a program: the lines that it prints, main's value or that main is stuck,
and whether a process faults. Each comes with a schedule that ` + "`metaphor run --schedule`" + ` replays.
It reports deadlocks, livelocks, uncaught faults and leaks, also in programs that never end.`,
		Example: `  metaphor explore philosophers.lch
  metaphor explore --leaks --timeouts last request.lch
  metaphor explore --format json --max-states 10000 ring.lact`,
	}
	files := takesProgram(cmd)
	format := formatFlag(cmd, "json")
	bounds := boundsFlags(cmd, c)
	var wanted report.Wanted
	cmd.Flags().BoolVar(&wanted.Leaks, "leaks", false, "exit with status 3 if a process can leak")
	cmd.Flags().BoolVar(&wanted.First, "first", false, "stop at the first trouble, with status 3")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, program, err := c.load(cmd.Context(), files, args[0])
		if err != nil {
			return err
		}
		program.Tell = c.tell
		explored, err := report.Explore(cmd.Context(), program, bounds(), wanted)
		c.progress("")
		if explored.Found == nil { // after an interrupt there is a report, and main sets the status
			return cannotRun(cmd.Context(), in, err)
		}
		if *format == "json" {
			if err := c.printJSON(jsonSearchOf(explored.Found, explored.Findings)); err != nil {
				return err
			}
			explored.Results = ""
		}
		return c.conclude(explored.Report)
	}
	return cmd
}

type (
	jsonSearch struct {
		Complete bool          `json:"complete"`
		States   int           `json:"states"`
		Outcomes []jsonOutcome `json:"outcomes"`
		Endless  []jsonOutcome `json:"endless,omitempty"`
		report.Findings
	}
	jsonOutcome struct {
		Output   []string `json:"output"`
		Result   *string  `json:"result"`
		Fault    bool     `json:"fault"`
		Schedule string   `json:"schedule"`
	}
)

func jsonSearchOf(found *explore.Result, findings report.Findings) jsonSearch {
	return jsonSearch{
		Complete: found.Complete(),
		States:   found.States,
		Outcomes: jsonOutcomes(found.Outcomes),
		Endless:  jsonOutcomes(found.Endless),
		Findings: findings,
	}
}

func jsonOutcomes(outcomes []explore.Outcome) []jsonOutcome {
	converted := make([]jsonOutcome, len(outcomes))
	for i, o := range outcomes {
		converted[i] = jsonOutcome{Output: append([]string{}, o.Output...), Fault: o.Fault, Schedule: o.Schedule.String()}
		if o.Finished {
			converted[i].Result = &o.Value
		}
	}
	return converted
}

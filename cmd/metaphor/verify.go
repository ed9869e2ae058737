package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/simulation"
	"github.com/metaphor/metaphor/internal/run/verify"
	"github.com/metaphor/metaphor/translate"
)

func verifyCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify FILE",
		Short: "Check that each translation of a program has the same outcomes",
		Long: `Explore a program and each translation into a calculus, tidy ones too, and compare their outcomes.
A difference comes with its schedule. The result is about this one program, and about runs that end.

With --steps, check the paper's simulation theorems instead: that its translations match every step of every state.`,
		Example: `  metaphor verify stack.lch
  metaphor verify --steps stack.lch
  metaphor verify --format json stack.lact`,
	}
	files := takesFile(cmd)
	format := formatFlag(cmd, "json")
	bounds := boundsFlags(cmd, c)
	steps := cmd.Flags().Bool("steps", false, "check that the paper's translations match each step")
	cmd.MarkFlagsMutuallyExclusive("steps", "timeouts")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, program, err := c.load(cmd.Context(), files, args[0])
		if err != nil {
			return err
		}
		if *steps {
			limits := bounds()
			if !cmd.Flags().Changed("max-states") {
				limits.MaxStates = simulation.DefaultMaxStates
			}
			return c.verifySteps(cmd.Context(), in, program, limits, *format == "json")
		}
		verified, err := report.Verify(cmd.Context(), program, bounds())
		c.progress("")
		if verified.Found == nil { // after an interrupt there is a report, and main sets the status
			return cannotRun(cmd.Context(), in, err)
		}
		if *format == "json" {
			if err := c.printJSON(jsonVerificationOf(verified.Found)); err != nil {
				return err
			}
			verified.Results = ""
		}
		return c.conclude(verified.Report)
	}
	return cmd
}

type (
	jsonVerification struct {
		Source       *jsonCounts      `json:"source"`
		Translations []jsonComparison `json:"translations"`
	}
	jsonCounts struct {
		Complete bool `json:"complete"`
		States   int  `json:"states"`
		Outcomes int  `json:"outcomes"`
	}
	jsonComparison struct {
		Target  translate.Target `json:"target"`
		Verdict string           `json:"verdict"`
		Search  *jsonCounts      `json:"search,omitempty"`
		Error   string           `json:"error,omitempty"`
		Lost    []jsonDifference `json:"lost"`
		Gained  []jsonDifference `json:"gained"`
	}
	jsonDifference struct {
		jsonOutcome
		Endless bool `json:"endless"`
	}
)

func jsonVerificationOf(r *verify.Result) jsonVerification {
	all := jsonVerification{Source: jsonCountsOf(r.Source)}
	for _, c := range r.Comparisons {
		converted := jsonComparison{
			Target:  c.Target,
			Verdict: strings.ToLower(report.Verdict(c.Verdict)),
			Search:  jsonCountsOf(c.Found),
			Lost:    jsonDifferences(c.Lost),
			Gained:  jsonDifferences(c.Gained),
		}
		if c.Err != nil {
			converted.Error = c.Err.Error()
		}
		all.Translations = append(all.Translations, converted)
	}
	return all
}

func jsonCountsOf(found *explore.Result) *jsonCounts {
	if found == nil {
		return nil
	}
	return &jsonCounts{found.Complete(), found.States, len(found.Outcomes) + len(found.Endless)}
}

func jsonDifferences(differences []verify.Difference) []jsonDifference {
	converted := make([]jsonDifference, len(differences))
	for i, d := range differences {
		converted[i] = jsonDifference{jsonOutcomes([]explore.Outcome{d.Outcome})[0], d.Endless}
	}
	return converted
}

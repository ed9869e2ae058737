package main

import (
	"context"
	"strings"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/translate"
)

// verifySteps is verify with --steps.
func (c *console) verifySteps(ctx context.Context, in *input, program report.Source, bounds report.Bounds, asJSON bool) error {
	verified, all, err := report.VerifySteps(ctx, program, bounds)
	c.progress("")
	if err != nil {
		return cannotRun(ctx, in, err)
	}
	if asJSON {
		err = c.printJSON(jsonSimulationsOf(all))
		if err != nil {
			return err
		}
		verified.Results = ""
	}
	return c.conclude(verified)
}

type (
	jsonSimulations struct {
		Translations []jsonSimulation `json:"translations"`
	}
	jsonSimulation struct {
		Target  translate.Target `json:"target"`
		Verdict string           `json:"verdict"`
		States  int              `json:"states"`
		Steps   int              `json:"steps"`
		Error   string           `json:"error,omitempty"`
		Failure *jsonUnmatched   `json:"failure,omitempty"`
	}
	jsonUnmatched struct {
		Schedule   string    `json:"schedule"`
		Rule       step.Rule `json:"rule"`
		Process    int       `json:"process"`
		Reached    string    `json:"reached"`
		Expected   string    `json:"expected"`
		Difference string    `json:"difference"`
	}
)

func jsonSimulationsOf(all []report.Simulated) (converted jsonSimulations) {
	for _, s := range all {
		verdict, _ := s.Verdict()
		one := jsonSimulation{Target: s.Target, Verdict: strings.ToLower(verdict), States: s.States, Steps: s.Steps}
		if s.Err != nil {
			one.Error = s.Err.Error()
		}
		if f := s.Failure; f != nil {
			one.Failure = &jsonUnmatched{
				Schedule:   f.Schedule.String(),
				Rule:       f.Step.Rule,
				Process:    f.Step.Process,
				Reached:    f.Reached.Program(),
				Expected:   f.Next.Target.Program(),
				Difference: f.Difference,
			}
		}
		converted.Translations = append(converted.Translations, one)
	}
	return converted
}

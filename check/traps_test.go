package check_test

import (
	"slices"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/generate"
	"github.com/metaphor/metaphor/syntax"
)

// The stepper and the translations print with the same printer, so no layout of its may look like a trap.
func TestOrdinaryCodeHasNoTraps(t *testing.T) {
	programs := cases.Run()
	for seed := range uint64(20) {
		calculus := syntax.Calculus(seed % 2)
		programs = append(programs, cases.Case{Calculus: calculus, Text: generate.Program(seed, calculus)})
	}
	for _, c := range programs {
		file := syntax.Parse(c.Text, c.Calculus)
		narrow, _ := syntax.Print(file, 30)
		wide, _ := syntax.Print(file, 100)
		for _, text := range []string{c.Text, narrow, wide} {
			for _, d := range checked(text, c.Calculus).Diagnostics {
				if slices.Contains([]string{"long-else", "spawned-self", "rebound-name", "never-called"}, d.Code) {
					t.Errorf("line %d has %s:\n%s", lineOf(text, d.Start), d.Code, text)
				}
			}
		}
	}
}

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/suite"
	"github.com/metaphor/metaphor/syntax"
)

func testCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "test PATH…",
		Short: "Run the tests in files and folders, each on every schedule",
		Long: `Run each ` + "`def testSomething()`" + ` on every schedule. It passes if it always returns, with no leak and no
uncaught fault. ` + "`// outcome:`" + ` lines directly above it list its outcomes; any others make main a test.

The status is 3 if a test fails, or else 4 if one met a bound.`,
		Example: `  metaphor test .
  metaphor test --run 'Stack|Queue' lists.lch
  metaphor test --format junit exercises > results.xml`,
	}
	files := takesPaths(cmd)
	format := formatFlag(cmd, "json", "junit")
	bounds := boundsFlags(cmd, c)
	memory := cmd.Flags().Lookup("max-memory")
	memory.DefValue = strconv.Itoa(report.TestMemory >> 20)
	cobra.CheckErr(memory.Value.Set(memory.DefValue))
	pattern := cmd.Flags().String("run", "", "run only the tests whose names match this `regexp`")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		picked, err := regexp.Compile(*pattern)
		if err != nil {
			return fmt.Errorf("--run: %w", err)
		}
		t := tester{console: c, files: files, format: *format, bounds: bounds(), picked: picked, tested: []report.Tested{}}
		err = c.eachSource(cmd.Context(), args, func(path string) error { return t.testFile(cmd.Context(), path) })
		if cmd.Context().Err() != nil {
			return err
		}
		return t.finish(c.report(err))
	}
	return cmd
}

// A tester runs tests, and keeps their verdicts.
type tester struct {
	*console
	files  *loader
	format string
	bounds report.Bounds
	picked *regexp.Regexp
	tested []report.Tested
}

func (t *tester) testFile(ctx context.Context, path string) error {
	var shown strings.Builder
	in, program, err := t.files.load(ctx, path, func(in *input, diagnostics []syntax.Diagnostic) {
		t.show(in, diagnostics)
		for _, d := range diagnostics {
			shown.WriteString(render.Diagnostic(in.name, in.lines, d, false) + "\n")
		}
	})
	if err != nil {
		t.noteBroken(path, cmp.Or(shown.String(), err.Error(), "it has errors"))
		return err
	}
	for _, test := range suite.Tests(in.checked) {
		if !t.picked.MatchString(test.Name) {
			continue
		}
		tested, err := report.Test(ctx, program, test, t.bounds)
		t.progress("")
		if err != nil {
			return err
		}
		t.tested = append(t.tested, tested)
		if t.format == "text" {
			_ = t.printText(tested.Text()) // a failure cancels the command
		}
	}
	return nil
}

// noteBroken keeps a file that cannot be run in the XML, which is often read without the status.
func (t *tester) noteBroken(path, reason string) {
	if t.format == "junit" {
		t.tested = append(t.tested, report.Tested{File: displayName(path), Name: "check", Verdict: report.Broken, Message: reason})
	}
}

// finish prints what comes after the last test. It is given the status of reading and checking the files.
func (t *tester) finish(ofFiles report.Status) error {
	summary := report.SumUp(t.tested)
	var err error
	switch {
	case t.format == "json":
		err = t.printJSON(t.tested)
	case t.format == "junit":
		text, failure := report.JUnit(t.tested)
		err = errors.Join(failure, t.printText(text))
	case len(t.tested) > 0:
		err = t.printText(summary.Results)
	}
	switch {
	case err != nil:
		return err
	case ofFiles == report.Wrong || ofFiles == report.Usage:
		return exit(ofFiles)
	case len(t.tested) > 0 || ofFiles != report.Fine:
		return exit(cmp.Or(summary.Status, ofFiles))
	case t.picked.String() != "":
		return failf(report.Usage, "no test has a name that matches %s", t.picked)
	}
	return failf(report.Usage, "there are no tests: write a `def testSomething() = …`, or list main's outcomes in `// outcome:` lines")
}

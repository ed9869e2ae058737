package main

import (
	"context"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/cmd/metaphor/internal/dap"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

func dapCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "dap",
		Short: "Serve the Debug Adapter Protocol on standard input and output",
		Args:  cobra.NoArgs,
	}
	memory := memoryFlag(cmd, 1)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if isTerminal(os.Stdin) {
			c.notef("metaphor: waiting for an editor to speak DAP on standard input; press Ctrl-C to stop\n")
		}
		host := dap.Host{Load: loadForDebugger, Canonical: disk{}.Canonical, Memory: memory()}
		err := dap.Serve(cmd.Context(), host, cmd.InOrStdin(), os.Stdout)
		if bug, ok := errors.AsType[*dap.BugError](err); ok {
			return failf(report.Bug, "%v", bug)
		}
		if err != nil {
			return failf(report.Usage, "%v", err)
		}
		return nil
	}
	return cmd
}

// loadForDebugger is like [console.load], but what is wrong with the program is in its error.
func loadForDebugger(ctx context.Context, path string) (report.Source, error) {
	if _, known := source.CalculusOf(path); !known {
		return report.Source{}, errors.New(path + " is not a .lch or .lact file")
	}
	if _, err := (disk{}).Read(path); err != nil { // which refuses a named pipe
		return report.Source{}, fileFailure("read", path, err)
	}
	files := &loader{told: map[string]bool{}}
	in, err := files.read(path)
	if err == nil {
		err = files.check(ctx, in)
	}
	if err != nil {
		return report.Source{}, err
	}
	if !in.checked.OK() {
		found := &dap.Errors{Program: path}
		files.tell(in, false, func(in *input, diagnostics []syntax.Diagnostic) {
			for _, d := range diagnostics {
				line, column := in.lines.Position(d.Start, source.UTF16)
				text := render.Diagnostic(in.name, in.lines, d, false)
				found.List = append(found.List, dap.Error{Path: in.name, Line: line, Column: column, Text: text})
			}
		})
		return report.Source{}, found
	}
	linked, err := check.Link(ctx, in.checked)
	return report.Source{Name: in.name, Lines: in.lines, Checked: linked, PathOf: in.pathOf}, err
}

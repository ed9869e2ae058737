package main

import (
	"context"
	"os"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/syntax"
)

// This file takes an input to a program that can be run, and shows its errors.

// load reads, checks and links a program that a command is to work on. It shows the errors, if there
// are any, and leaves warnings to `metaphor check`.
func (c *console) load(ctx context.Context, files *loader, path string) (*input, report.Source, error) {
	return files.load(ctx, path, c.show)
}

func (l *loader) load(ctx context.Context, path string, show func(*input, []syntax.Diagnostic)) (*input, report.Source, error) {
	in, err := l.read(path)
	if err == nil {
		err = l.check(ctx, in)
	}
	if err != nil {
		return nil, report.Source{}, err
	}
	l.tell(in, false, show)
	if err := verdict(in.checked.Diagnostics); err != nil {
		return nil, report.Source{}, err
	}
	linked, err := check.LinkEntry(ctx, in.checked, l.entry)
	if err != nil {
		return nil, report.Source{}, cannotRun(ctx, in, err)
	}
	return in, report.Source{Name: in.name, Lines: in.lines, Checked: linked, PathOf: in.pathOf}, nil
}

// tell gives show what has not been shown yet of the errors in a checked input's modules, and then
// of its own diagnostics. A module's warnings, and its notes that another has errors, wait until it is itself an input.
func (l *loader) tell(in *input, warnings bool, show func(*input, []syntax.Diagnostic)) {
	hasUntoldErrors := func(r *check.Result) bool { return !r.OK() && !l.told[r.Name] }
	for _, r := range reached(in.checked, hasUntoldErrors) {
		file := in
		if r != in.checked {
			file = in.module(r)
		}
		isLeftOut := func(d syntax.Diagnostic) bool {
			switch {
			case d.Warning:
				return file != in || !warnings
			case d.Code == "broken-module":
				return file != in
			}
			return l.told[r.Name]
		}
		show(file, slices.DeleteFunc(slices.Clone(r.Diagnostics), isLeftOut))
		l.told[r.Name] = true
	}
}

// show draws diagnostics on standard error.
func (c *console) show(in *input, diagnostics []syntax.Diagnostic) {
	colour := wantsColour(os.Stderr)
	for _, d := range diagnostics {
		c.notef("%s\n", render.Diagnostic(in.name, in.lines, d, colour))
	}
}

// verdict returns the error that a file's diagnostics end a command with, if any.
func verdict(diagnostics []syntax.Diagnostic) error {
	worst := report.Fine
	for _, d := range diagnostics {
		switch {
		case d.Warning:
		case d.Code == "limit":
			worst = worse(worst, report.Limited)
		default:
			worst = worse(worst, report.Wrong)
		}
	}
	return exit(worst)
}

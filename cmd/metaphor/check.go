package main

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

func checkCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check PATH…",
		Short: "Report the errors and warnings in files and folders",
		Example: `  metaphor check .
  metaphor check --types stack.lact`,
	}
	files, format := takesPaths(cmd), formatFlag(cmd, "json")
	showTypes := cmd.Flags().Bool("types", false, "print the type of each def")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		asJSON := *format == "json"
		if asJSON && *showTypes {
			return errors.New("--types has no JSON form; leave out --format json")
		}
		found, show := []jsonDiagnostic{}, c.show
		if asJSON {
			show = func(in *input, diagnostics []syntax.Diagnostic) {
				for _, d := range diagnostics {
					found = append(found, toJSON(in.name, in.lines, d))
				}
			}
		}
		err := c.eachSource(cmd.Context(), args, func(path string) error {
			in, err := files.read(path)
			if f, ok := errors.AsType[*failure](err); asJSON && ok && f.status == report.Limited {
				found = append(found, toJSON(displayName(path), source.NewLines(""), syntax.Diagnostic{Code: "limit", Message: f.message}))
			}
			if err == nil {
				err = files.check(cmd.Context(), in)
			}
			if err != nil {
				return err
			}
			files.tell(in, true, show)
			if *showTypes {
				if len(args) > 1 || path != args[0] {
					c.printf("// %s\n", render.SafeLine(in.name))
				}
				c.printTypes(in.checked)
			}
			return verdict(in.checked.Diagnostics)
		})
		if asJSON && cmd.Context().Err() == nil {
			if err := c.printJSON(found); err != nil {
				return err
			}
		}
		return err
	}
	return cmd
}

// tell gives show what has not been shown yet of the errors in a checked input's modules, and then
// of its own diagnostics. A module's warnings, and its notes that another has errors, wait until it is itself an input.
func (l *loader) tell(in *input, warnings bool, show func(*input, []syntax.Diagnostic)) {
	for _, r := range reached(in.checked, func(r *check.Result) bool { return !r.OK() && !l.told[r.Name] }) {
		file := in
		if r != in.checked {
			file = in.module(r)
		}
		show(file, slices.DeleteFunc(slices.Clone(r.Diagnostics), func(d syntax.Diagnostic) bool {
			if d.Warning || d.Code == "broken-module" {
				return d.Warning && !warnings || file != in
			}
			return l.told[r.Name]
		}))
		l.told[r.Name] = true
	}
}

// load reads, checks and links a program that a command is to work on. It shows the errors, if there
// are any, and leaves warnings to `metaphor check`.
func (c *console) load(ctx context.Context, files *loader, path string) (*input, report.Source, error) {
	in, err := files.read(path)
	if err == nil {
		err = files.check(ctx, in)
	}
	if err != nil {
		return nil, report.Source{}, err
	}
	files.tell(in, false, c.show)
	if err := verdict(in.checked.Diagnostics); err != nil {
		return nil, report.Source{}, err
	}
	linked, err := check.Link(ctx, in.checked)
	if err != nil {
		return nil, report.Source{}, cannotRun(ctx, in, err)
	}
	return in, report.Source{Name: in.name, Lines: in.lines, Checked: linked, PathOf: in.pathOf}, nil
}

func (c *console) printTypes(checked *check.Result) {
	for item := range checked.File.Items {
		for _, symbol := range checked.Declared(item) {
			if symbol.Kind == check.Definition {
				c.printf("%s : %s\n", symbol.Name, symbol.Type)
			}
		}
	}
}

type (
	jsonDiagnostic struct {
		File string `json:"file"`
		jsonRange
		Severity string        `json:"severity"`
		Code     string        `json:"code"`
		Message  string        `json:"message"`
		Help     string        `json:"help,omitempty"`
		Related  []jsonRelated `json:"related"`
	}
	jsonRelated struct {
		jsonRange
		Message string `json:"message"`
	}
	jsonRange struct {
		Line      int `json:"line"`
		Column    int `json:"column"`
		EndLine   int `json:"endLine"`
		EndColumn int `json:"endColumn"`
	}
)

func toJSON(name string, lines *source.Lines, d syntax.Diagnostic) jsonDiagnostic {
	rangeOf := func(span syntax.Span) jsonRange {
		line, column := lines.Position(span.Start, source.CodePoints)
		endLine, endColumn := lines.Position(span.End, source.CodePoints)
		return jsonRange{line + 1, column + 1, endLine + 1, endColumn + 1}
	}
	converted := jsonDiagnostic{name, rangeOf(d.Span), "error", d.Code, d.Message, d.Help, []jsonRelated{}}
	if d.Warning {
		converted.Severity = "warning"
	}
	for _, related := range d.Related {
		converted.Related = append(converted.Related, jsonRelated{rangeOf(related.Span), related.Message})
	}
	return converted
}

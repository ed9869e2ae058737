package main

import (
	"errors"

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
	files := takesPaths(cmd)
	format := formatFlag(cmd, "json")
	showTypes := cmd.Flags().Bool("types", false, "print the type of each def")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		asJSON := *format == "json"
		if asJSON && *showTypes {
			return errors.New("--types has no JSON form; leave out --format json")
		}
		found := []jsonDiagnostic{}
		show := c.show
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
				tooLarge := syntax.Diagnostic{Code: "limit", Message: f.message}
				found = append(found, toJSON(displayName(path), source.NewLines(""), tooLarge))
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
	converted := jsonDiagnostic{
		File:      name,
		jsonRange: rangeOf(d.Span),
		Severity:  "error",
		Code:      d.Code,
		Message:   d.Message,
		Help:      d.Help,
		Related:   []jsonRelated{},
	}
	if d.Warning {
		converted.Severity = "warning"
	}
	for _, related := range d.Related {
		converted.Related = append(converted.Related, jsonRelated{rangeOf(related.Span), related.Message})
	}
	return converted
}

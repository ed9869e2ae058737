package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/derivation"
	"github.com/metaphor/metaphor/internal/present/report"
)

func deriveCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "derive FILE NAME",
		Short: "Show the derivation of a definition's type, by the paper's rules",
		Long: `Show the derivation of a definition's type, by the paper's rules.

A tree that is too wide is split into named parts. If the definition has an error, the
derivation goes as far as it can, and marks the premise that fails.`,
		Example: `  metaphor derive stack.lact client
  metaphor derive --format latex stack.lch stack > stack.tex`,
	}
	files := takesFile(cmd)
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 2 {
			return errors.New("derive takes a .lch or .lact file, and the name of a definition in it")
		}
		return nil
	}
	format := formatFlag(cmd, "json", "latex")
	width := limitFlag(cmd, "width", derivation.TextColumns, "the `columns` that text may fill, in place of a terminal's")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, err := files.read(args[0])
		if err == nil {
			err = files.check(cmd.Context(), in)
		}
		if err != nil {
			return err
		}
		files.tell(in, false, c.show)
		derived, err := derivation.OfDefinition(in.checked, args[1])
		if err != nil {
			return deriveFailure(fmt.Errorf("%s: %w", in.name, err))
		}
		columns := *width
		if !cmd.Flags().Changed("width") {
			terminal, _ := screenSize()
			columns = cmp.Or(terminal, columns)
		}
		switch *format {
		case "json":
			err = c.printJSON(derived.Root.Tree())
		case "latex":
			c.printf("%s", derived.LaTeX())
		default:
			c.printf("%s", derived.Text(columns))
		}
		return cmp.Or(err, verdict(in.checked.Diagnostics))
	}
	return cmd
}

func deriveFailure(err error) error {
	switch {
	case errors.Is(err, derivation.ErrTooLarge):
		return failf(report.Limited, "%v", err)
	case errors.Is(err, derivation.ErrSyntax):
		return failf(report.Wrong, "%v", err)
	}
	return failf(report.Usage, "%v", err)
}

package main

import (
	"bytes"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/syntax"
)

func fmtCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "fmt PATH…",
		Short: "Format files and folders",
		Long: `Print the formatted source of files and folders.

Comments, parentheses and the paper's symbols are kept. A file with syntax errors is left alone.`,
		Example: `  metaphor fmt -w .
  metaphor fmt --check .`,
	}
	files := takesPaths(cmd)
	rewrite := cmd.Flags().BoolP("write", "w", false, "rewrite the files, keeping their encoding and line ends")
	list := cmd.Flags().Bool("check", false, "list the files that would change, and fail if there are any")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case *rewrite && *list:
			return errors.New("--check changes nothing, so it cannot go with -w")
		case *rewrite && slices.Contains(args, standardInput):
			return errors.New("-w cannot rewrite standard input")
		}
		return c.eachSource(cmd.Context(), args, func(path string) error {
			in, err := files.read(path)
			if err != nil {
				return err
			}
			file := in.parse()
			if problems := file.Errors(); len(problems) > 0 {
				c.show(in, problems)
				return verdict(problems)
			}
			text, _ := syntax.Print(file, 0)
			if !*rewrite && !*list {
				return c.printText(text)
			}
			data := in.encoding.Encode(text)
			switch {
			case bytes.Equal(data, in.data):
				return nil
			case *list:
				c.printf("%s\n", render.SafeLine(in.name))
				return exit(report.Wrong)
			case len(data) > maxFileSize || len(text) > maxFileSize:
				return failf(report.Limited, "%s is left as it was: formatted, it would be over the size limit of %d MiB",
					in.name, maxFileSize>>20)
			}
			return writeFile(cmd.Context(), path, data)
		})
	}
	return cmd
}

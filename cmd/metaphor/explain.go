package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/explain"
)

func explainCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:     "explain [CODE]",
		Short:   "Say what an error code means",
		Long:    "Say what an error code means, with an example and its fix. Without a code, list them all.",
		Example: "  metaphor explain mailbox-mismatch",
		Args:    cobra.MaximumNArgs(1),
		ValidArgsFunction: func(*cobra.Command, []string, string) (codes []string, _ cobra.ShellCompDirective) {
			for _, e := range explain.All() {
				codes = append(codes, cobra.CompletionWithDesc(e.Code, e.Summary))
			}
			return codes, cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 1 {
				return c.explain(args[0])
			}
			for _, e := range explain.All() {
				c.printf("%-17s %s\n", e.Code, e.Summary)
			}
			return nil
		},
	}
}

// explain also takes a code as it is copied from a message, as in "error[hole]:".
func (c *console) explain(asked string) error {
	code := strings.ToLower(strings.TrimRight(asked[strings.Index(asked, "[")+1:], "]:"))
	var known []string
	for _, e := range explain.All() {
		if e.Code == code {
			c.printf("%s", e.Text())
			return nil
		}
		known = append(known, e.Code)
	}
	return fmt.Errorf("there is no code %q; the codes are %s", asked, strings.Join(known, ", "))
}

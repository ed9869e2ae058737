package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A choice is a flag that takes one of a few words.
type choice struct {
	value   *string
	allowed []string
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return "string" }

func (c choice) Set(word string) error {
	if !slices.Contains(c.allowed, word) {
		return fmt.Errorf("use %s", alternatives(c.allowed))
	}
	*c.value = word
	return nil
}

// alternatives returns "a, b or c", of two words or more.
func alternatives(words []string) string {
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// choiceFlag adds a flag whose words are checked, listed in the help and completed by the shell.
// Its default is what value holds.
func choiceFlag(cmd *cobra.Command, value *string, name, usage string, allowed ...string) {
	cmd.Flags().Var(choice{value, allowed}, name, usage+": "+alternatives(allowed))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(allowed, cobra.ShellCompDirectiveNoFileComp)))
}

// formatFlag adds --format, which takes "text", the default, and the other words given.
func formatFlag(cmd *cobra.Command, others ...string) *string {
	format := "text"
	choiceFlag(cmd, &format, "format", "the `form` of the output", append([]string{format}, others...)...)
	return &format
}

// takesFile makes cmd take one source file, and returns the loader that its --lang flag sets.
func takesFile(cmd *cobra.Command) *loader {
	l := takesPaths(cmd)
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one .lch or .lact file, or - for standard input, but got %d", cmd.Name(), len(args))
		}
		return nil
	}
	return l
}

// takesProgram is like takesFile, and adds --entry.
func takesProgram(cmd *cobra.Command) *loader {
	l := takesFile(cmd)
	cmd.Flags().StringVar(&l.entry, "entry", "", "start at the test with this `name`, in place of main")
	return l
}

// takesPaths is like takesFile for any number of files and folders.
func takesPaths(cmd *cobra.Command) *loader {
	l := &loader{told: map[string]bool{}}
	choiceFlag(cmd, &l.lang, "lang", "the `calculus` of standard input, or of a file with another extension", "lch", "lact")
	cmd.ValidArgsFunction = cobra.FixedCompletions([]string{"lch", "lact"}, cobra.ShellCompDirectiveFilterFileExt)
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return fmt.Errorf("%s needs a file, a folder such as `.`, or - for standard input", cmd.Name())
		}
		return nil
	}
	return l
}

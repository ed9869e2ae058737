package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

// pipedWidth is the width of two columns that do not go to a terminal: room for two formatted programs.
const pipedWidth = 183

const translateHelp = `Print a program's translation. Without --to, actors become channels and channels become actors.

The usual targets:
  channels          .lact to .lch    a channel for each mailbox
  actors            .lch to .lact    an actor for each channel
  go                either to .go    Go that needs only the standard library
  erlang            either to .erl   an Erlang module that needs only OTP

channels and actors follow the figures of the paper (§5 and §6). Add --tidy to get what a person
would write by hand.

More targets, for studying the paper:
  actors-wait       .lch to .lact    actors with wait, so that channels keep their types (§7.1)
  one-channel-type  .lch to .lch     all channels carry one variant type (Appendix A)
  plain-channels    .lch to .lch     the paper's channels in place of capacities, close and choose { }
  plain-sessions    .lch to .lch     ordinary channels in place of protocols (§7.4)
  plain-receive     .lact to .lact   a save queue in place of selective receive (§7.2)
  core              either           the fine-grain form, where operands are values (§3 and §4)

actors-wait has a tidy form too. Each tidy form is also a target, such as tidy-actors.`

// namedTargets are the words that --to takes, besides the names of their tidy forms.
var namedTargets = []translate.Target{
	translate.Channels, translate.Actors, translate.Go, translate.Erlang, translate.ActorsWait,
	translate.OneChannelType, translate.PlainChannels, translate.PlainSessions, translate.PlainReceive, translate.Core,
}

// targetNames returns every word that --to takes, and those of them that have a tidy form.
func targetNames() (all, tidied []string) {
	var forms []string
	for _, t := range namedTargets {
		all = append(all, string(t))
		if t.Tidy() != t {
			tidied = append(tidied, string(t))
			forms = append(forms, string(t.Tidy()))
		}
	}
	return append(all, forms...), tidied
}

type translateOptions struct {
	to         string
	tidy       bool
	goPackage  string
	file       destination
	sideBySide bool
	width      int
}

func translateCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "translate FILE",
		Short: "Print a program's translation into the other calculus, Go or Erlang",
		Long:  translateHelp,
		Example: `  metaphor translate --tidy --side-by-side stack.lact
  metaphor translate --to go stack.lch -o stack.go
  metaphor translate --to actors-wait stack.lch -o stack.lact`,
	}
	files := takesFile(cmd)
	var o translateOptions
	names, tidied := targetNames()
	choiceFlag(cmd, &o.to, "to", "the `target`", names...)
	cmd.Flags().BoolVar(&o.tidy, "tidy", false, "write what a person would, rather than follow the paper's figures")
	cmd.Flags().StringVar(&o.goPackage, "package", "", "with --to go, write a package of this `name` for other Go to call")
	cmd.Flags().StringVarP(&o.file.path, "output", "o", "", "write to a `file` instead of standard output")
	o.file.addForceFlag(cmd, "-o")
	cmd.Flags().BoolVar(&o.sideBySide, "side-by-side", false, "show the program and its translation in two columns")
	cmd.Flags().IntVar(&o.width, "width", 0, "the `columns` that --side-by-side may fill (default: the terminal's)")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case cmd.Flags().Changed("output") && o.file.path == "":
			return errors.New("-o needs the name of a file")
		case cmd.Flags().Changed("width") && (!o.sideBySide || o.width <= 0):
			return errors.New("--width takes a positive number, and goes with --side-by-side")
		case cmd.Flags().Changed("package") && (o.goPackage == "" || translate.Target(o.to) != translate.Go):
			return errors.New("--package takes a name, and goes with --to go")
		case o.tidy && o.to != "" && !canBeTidy(translate.Target(o.to)):
			return fmt.Errorf("%s has no tidy form; --tidy goes with %s", o.to, alternatives(tidied))
		}
		in, program, err := c.load(cmd.Context(), files, args[0])
		if err != nil {
			return err
		}
		return o.translate(cmd.Context(), c, in, program)
	}
	return cmd
}

// canBeTidy reports whether a target has a tidy form, or is tidy already, as Go and Erlang are.
func canBeTidy(to translate.Target) bool {
	return to == translate.Go || to == translate.Erlang ||
		slices.ContainsFunc(namedTargets, func(t translate.Target) bool { return t.Tidy() != t && t.Tidy() == to.Tidy() })
}

func (o *translateOptions) translate(ctx context.Context, c *console, in *input, program report.Source) error {
	to := translate.Target(o.to)
	if to == "" {
		to = translate.Targets(program.Checked)[0]
	}
	if o.tidy {
		to = to.Tidy()
	}
	saved := o.file.path != "" && o.file.path != "-"
	savedAs := ""
	if saved && !o.sideBySide {
		savedAs = o.file.path
	}
	options := []translate.Option{translate.WithContext(ctx), translate.SavedAt(savedAs), translate.AsPackage(o.goPackage)}
	out, err := translate.File(program.Checked, to, options...)
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case errors.Is(err, translate.ErrLimit):
		return failf(report.Limited, "%s: %v", in.name, err)
	case errors.Is(err, translate.ErrBug):
		return failf(report.Bug, "%s: %v", in.name, err)
	case err != nil:
		return failf(report.Usage, "%s: %v", in.name, err)
	case saved:
		if err := o.suitsExtension(to.Extension(program.Checked.File.Calculus)); err != nil {
			return err
		}
		return o.file.write(ctx, in, []byte(o.layOut(program, to, out, 0, false)))
	case o.sideBySide:
		width, _ := screenSize()
		c.printf("%s", o.layOut(program, to, out, width, wantsColour(os.Stdout)))
		return nil
	}
	return c.printText(out.Text)
}

// suitsExtension refuses a file name that would make other commands or a compiler misread what is written.
func (o *translateOptions) suitsExtension(own string) error {
	given := strings.ToLower(strings.TrimPrefix(filepath.Ext(o.file.path), "."))
	isProgram := slices.Contains([]string{"lch", "lact", "go", "erl"}, given)
	switch {
	case isProgram && o.sideBySide:
		return failf(report.Usage, "two columns are not a program, so %s is the wrong name for them; end it in .txt", o.file.path)
	case isProgram && given != own:
		return failf(report.Usage, "this translation is a .%s program, so %s is the wrong name for it; "+
			"rename it, or choose another target with --to", own, o.file.path)
	}
	return nil
}

// layOut returns what to show on a terminal of that width, or elsewhere if it is 0.
func (o *translateOptions) layOut(from report.Source, to translate.Target, out *translate.Output, terminal int, colour bool) string {
	if !o.sideBySide {
		return out.Text
	}
	text, mappings := withModules(from.Checked, out.Mappings)
	program := render.Column{Title: from.Name, Text: text}
	title := fmt.Sprintf("translated to %s (.%s)", to.Title(), to.Extension(from.Checked.File.Calculus))
	translation := render.Column{Title: title, Text: out.Text}
	return render.SideBySide(program, translation, mappings, cmp.Or(o.width, terminal, pipedWidth), colour)
}

// withModules returns the text of a linked program's own file and then of the parts of its modules, and mappings to that.
func withModules(linked *check.Result, mappings []syntax.Mapping) (string, []syntax.Mapping) {
	own := linked.Sources()[0].Text
	items := linked.File.Items
	text := []byte(own)
	moved := make([]int, len(items)) // how far each item is from its offset
	for i, item := range items {
		if item.Offset <= len(own) {
			continue
		}
		if item.Decl == nil { // the heading of a module
			text = bytes.TrimRight(text, "\n")
		}
		moved[i] = len(text) - item.Offset
		text = append(text, item.Text...)
	}
	mappings = slices.Clone(mappings)
	for i, m := range mappings {
		mappings[i].Source = m.Source.Shift(moved[linked.File.ItemAt(m.Source.Start)])
	}
	return string(text), mappings
}

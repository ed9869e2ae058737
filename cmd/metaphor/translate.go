package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
	"github.com/metaphor/metaphor/translate"
)

// pipedWidth is the width of two columns that do not go to a terminal: room for two formatted programs.
const pipedWidth = 183

type translateOptions struct {
	to         string
	file       destination
	sideBySide bool
	width      int
}

func translateCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "translate FILE",
		Short: "Print a program's translation into the other calculus",
		Long: `Print a program's translation: into the other calculus, unless --to names another target.

  channels          .lact to .lch    a channel for each mailbox (§5)
  actors            .lch to .lact    an actor for each channel (§6)
  actors-wait       .lch to .lact    the same with wait, so that channels keep their types (§7.1)
  one-channel-type  .lch to .lch     all channels carry one variant type (Appendix A)
  plain-channels    .lch to .lch     the paper's channels in place of capacities, close and choose { }
  plain-receive     .lact to .lact   a save queue in place of selective receive (§7.2)
  core              either           the fine-grain form, where operands are values (§3 and §4)`,
		Example: `  metaphor translate --side-by-side stack.lact
  metaphor translate --to actors-wait stack.lch -o stack.lact`,
	}
	files := takesFile(cmd)
	var o translateOptions
	choiceFlag(cmd, &o.to, "to", "the `target`", string(translate.Channels), string(translate.Actors), string(translate.ActorsWait),
		string(translate.OneChannelType), string(translate.PlainChannels), string(translate.PlainReceive), string(translate.Core))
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
		}
		in, program, err := c.load(cmd.Context(), files, args[0])
		if err != nil {
			return err
		}
		to := translate.Target(o.to)
		if to == "" {
			to = translate.Targets(program.Checked)[0]
		}
		out, err := translate.File(program.Checked, to)
		switch {
		case errors.Is(err, translate.ErrLimit):
			return failf(report.Limited, "%s: %v", in.name, err)
		case err != nil:
			return failf(report.Usage, "%s: %v", in.name, err)
		case o.file.path != "" && o.file.path != "-":
			if err := o.suitsExtension(out); err != nil {
				return err
			}
			return o.file.write(cmd.Context(), in, []byte(o.layOut(program, to, out, 0, false)))
		case o.sideBySide:
			width, _ := screenSize()
			c.printf("%s", o.layOut(program, to, out, width, wantsColour(os.Stdout)))
			return nil
		}
		return c.printText(out.Text)
	}
	return cmd
}

// suitsExtension refuses a file name that would make other commands misread what is written.
func (o *translateOptions) suitsExtension(out *translate.Output) error {
	switch calculus, isSource := source.CalculusOf(o.file.path); {
	case isSource && o.sideBySide:
		return failf(report.Usage, "two columns are not a program, so %s is the wrong name for them; end it in .txt", o.file.path)
	case isSource && calculus != out.Calculus:
		return failf(report.Usage, "this translation is a .%s program, so %s is the wrong name for it", out.Calculus, o.file.path)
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
	translation := render.Column{Title: fmt.Sprintf("translated to %s (.%s)", to.Title(), out.Calculus), Text: out.Text}
	return render.SideBySide(program, translation, mappings, cmp.Or(o.width, terminal, pipedWidth), colour)
}

// withModules returns the text of a linked program's own file and then of the parts of its modules, and mappings to that.
func withModules(linked *check.Result, mappings []syntax.Mapping) (string, []syntax.Mapping) {
	own, items := linked.Sources()[0].Text, linked.File.Items
	text, moved := []byte(own), make([]int, len(items))
	for i, item := range items {
		if item.Offset <= len(own) {
			continue
		}
		if item.Decl == nil { // the heading of a module
			text = bytes.TrimRight(text, "\n")
		}
		moved[i], text = len(text)-item.Offset, append(text, item.Text...)
	}
	mappings = slices.Clone(mappings)
	for i, m := range mappings {
		mappings[i].Source = m.Source.Shift(moved[linked.File.ItemAt(m.Source.Start)])
	}
	return string(text), mappings
}

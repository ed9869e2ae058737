package main

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/diagram"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// diagramFormats gives the way to draw a run for each extension.
var diagramFormats = map[string]func(title string, trace *machine.Trace) string{
	".svg":     diagram.SVG,
	".mmd":     diagram.Mermaid,
	".mermaid": diagram.Mermaid,
	".md": func(title string, trace *machine.Trace) string {
		return "```mermaid\n" + diagram.Mermaid(title, trace) + "```\n"
	},
}

// A diagramFile is where --diagram puts its picture.
type diagramFile struct{ destination }

func diagramFlag(cmd *cobra.Command) *diagramFile {
	d := &diagramFile{destination{ours: diagram.IsDiagram}}
	cmd.Flags().StringVar(&d.path, "diagram", "", "draw the run in a `file`: SVG (.svg) or Mermaid (.mmd, .md)")
	d.addForceFlag(cmd, "--diagram")
	return d
}

func (d *diagramFile) format() func(string, *machine.Trace) string {
	return diagramFormats[strings.ToLower(filepath.Ext(d.path))]
}

// events returns how many events the run must trace, or why the diagram could not be saved after it.
func (d *diagramFile) events(in *input) (int, error) {
	switch {
	case d.path == "":
		return 0, nil
	case d.format() == nil:
		return 0, errors.New("--diagram needs a file name that ends in .svg, or for Mermaid in .mmd, .mermaid or .md")
	}
	return diagram.MaxEvents, d.permits(in, nil)
}

func (d *diagramFile) save(ctx context.Context, in *input, trace *machine.Trace) error {
	return d.write(ctx, in, []byte(d.format()(filepath.Base(in.name), trace)))
}

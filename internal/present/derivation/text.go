package derivation

import (
	"strings"

	"github.com/metaphor/metaphor/internal/present/render"
)

// TextColumns is the width of a derivation that does not go to a terminal.
const TextColumns = 100

// Text draws the derivation within some columns.
func (d *Derivation) Text(columns int) string {
	var sections []string
	parts := d.Split(columns)
	for _, part := range parts {
		var lines []string
		if len(parts) > 1 {
			lines = append(lines, part.Name+":")
		}
		lines = append(lines, part.Figure.lines()...)
		lines = append(lines, notes("where ", part.Where, columns)...)
		for _, message := range part.Errors {
			lines = append(lines, notes("✗ ", []string{message}, columns)...)
		}
		sections = append(sections, strings.Join(lines, "\n"))
	}
	if len(d.Globals) > 0 {
		sections = append(sections, strings.Join(notes("Γ has ", d.Globals, columns), "\n"))
	}
	return strings.Join(sections, "\n\n") + "\n"
}

// notes sets texts one above another, after a lead.
func notes(lead string, texts []string, columns int) (lines []string) {
	for _, text := range texts {
		for _, line := range wrapped(render.SafeLine(text), columns-render.Width(lead)) {
			lines = append(lines, lead+line)
			lead = strings.Repeat(" ", render.Width(lead))
		}
	}
	return lines
}

func (f *Figure) lines() (lines []string) {
	if f.Reference != nil {
		return []string{f.Reference.Name}
	}
	for i, row := range f.Rows {
		if i > 0 {
			lines = append(lines, "")
		}
		for _, line := range sideBySide(row) {
			lines = append(lines, centred(line, rowWidth(row), f.bar))
		}
	}
	lines = append(lines, strings.Repeat("─", f.bar)+" "+f.Label())
	for _, line := range f.Conclusion {
		lines = append(lines, centred(line, render.Width(line), f.bar))
	}
	return lines
}

// sideBySide sets figures in a row, with their last lines level.
func sideBySide(row []*Figure) []string {
	lines := make([]string, rowHeight(row))
	column := 0
	for _, f := range row {
		for i, line := range f.lines() {
			if line == "" {
				continue
			}
			at := len(lines) - f.height + i
			lines[at] += strings.Repeat(" ", max(column-render.Width(lines[at]), 0)) + line
		}
		column += f.width + gap
	}
	return lines
}

func centred(line string, width, within int) string {
	if line == "" {
		return ""
	}
	return strings.Repeat(" ", (within-width)/2) + line
}

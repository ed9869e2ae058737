package derivation

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/syntax"
)

// This file splits a derivation into named parts, each of which fits a width.

const (
	gap         = 3  // columns between premises
	nameColumns = 4  // kept for the name of a part
	mostLines   = 30 // in a part, unless one rule has more premises than that
)

// A Part is a piece of a derivation that has a name, by which an earlier part refers to it.
type Part struct {
	Name   string
	Figure *Figure
	Where  []string // the definitions of the contexts that are new in it
	Errors []string
}

// A Figure is a rule as it is drawn: rows of premises, a bar and a conclusion. Or it is the name of a part.
type Figure struct {
	*Node
	Rows       [][]*Figure
	Conclusion []string // its lines
	Reference  *Part    // if this is set, the rest is empty

	bar, width, height int
}

// Split returns the parts of the derivation for a number of columns, the conclusion's first.
func (d *Derivation) Split(columns int) []*Part {
	const fewestColumns = 40
	var parts []*Part
	var name func(part *Part)
	name = func(part *Part) {
		parts = append(parts, part)
		part.Name = "D" + subscript(len(parts))
		for _, later := range part.collect(part.Figure) {
			name(later)
		}
	}
	name(&Part{Figure: fit(d.Root, max(columns, fewestColumns))})
	return parts
}

// collect gathers the notes of a figure, and returns the parts that it refers to.
func (p *Part) collect(f *Figure) (later []*Part) {
	if f.Reference != nil {
		return []*Part{f.Reference}
	}
	if f.Definition != "" {
		p.Where = append(p.Where, render.SafeLine(f.Definition))
	}
	for _, message := range f.Errors {
		p.Errors = append(p.Errors, render.SafeLine(message))
	}
	for _, premise := range slices.Concat(f.Rows...) {
		later = append(later, p.collect(premise)...)
	}
	return later
}

// Label is what stands beside the bar.
func (n *Node) Label() string {
	if len(n.Errors) > 0 {
		return n.Rule + " ✗"
	}
	return n.Rule
}

// fit draws a node within some columns. Until its premises fit side by side, the largest becomes a part.
func fit(n *Node, columns int) *Figure {
	room := columns - render.Width(" "+n.Label())
	var premises []*Figure
	for _, premise := range n.Premises {
		premises = append(premises, fit(premise, columns))
	}
	for rowWidth(premises) > room || rowHeight(premises) > mostLines {
		largest := slices.MaxFunc(premises, func(a, b *Figure) int { return a.excess(room) - b.excess(room) })
		if largest.excess(room) == 0 {
			break
		}
		reference := &Figure{Reference: &Part{Figure: largest}, width: nameColumns, height: 1}
		premises[slices.Index(premises, largest)] = reference
	}

	f := &Figure{Node: n, Rows: rows(premises, room), Conclusion: wrapped(n.Judgement(), room)}
	f.height = max(len(f.Rows), 1) + len(f.Conclusion) // the bar, and a blank line between rows
	for _, row := range f.Rows {
		f.bar = max(f.bar, rowWidth(row))
		f.height += rowHeight(row)
	}
	for _, line := range f.Conclusion {
		f.bar = max(f.bar, render.Width(line))
	}
	f.width = f.bar + render.Width(" "+n.Label())
	return f
}

// excess is the area of a premise that could well be a part, and 0 for a leaf, which had better go in another row.
func (f *Figure) excess(room int) int {
	if len(f.Rows) == 0 && f.width <= room {
		return 0
	}
	return f.width * f.height
}

func rows(premises []*Figure, room int) (all [][]*Figure) {
	for _, premise := range premises {
		last := len(all) - 1
		if last >= 0 && rowWidth(all[last])+gap+premise.width <= room {
			all[last] = append(all[last], premise)
		} else {
			all = append(all, []*Figure{premise})
		}
	}
	return all
}

func rowWidth(row []*Figure) int {
	width := gap * (len(row) - 1)
	for _, f := range row {
		width += f.width
	}
	return width
}

func rowHeight(row []*Figure) (height int) {
	for _, f := range row {
		height = max(height, f.height)
	}
	return height
}

// wrapped breaks a line at its spaces, but never inside a string.
func wrapped(line string, columns int) (lines []string) {
	start := 0 // of the line being filled
	end := 0   // of its last token
	for _, token := range syntax.Tokens(line) {
		if token.Start > end && end > start && render.Width(line[start:wordEnd(line, token.End)]) > columns {
			lines = append(lines, line[start:end])
			start = token.Start
		}
		end = token.End
	}
	return append(lines, line[start:])
}

func wordEnd(line string, from int) int {
	rest, _, _ := strings.Cut(line[from:], " ")
	return from + len(rest)
}

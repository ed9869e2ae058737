package render

import (
	"strings"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A Column is one side of [SideBySide].
type Column struct{ Title, Text string }

const (
	divider       = " │ "
	narrowestSide = 20
)

// SideBySide sets a program beside its translation, within width columns. Lines that the
// mappings link share a row, and lines that are too long are wrapped.
func SideBySide(program, translation Column, mappings []syntax.Mapping, width int, colour bool) string {
	leftLines, rightLines := source.NewLines(program.Text), source.NewLines(translation.Text)
	left, right := displayLines(leftLines), displayLines(rightLines)
	titles := [2]string{SafeLine(program.Title), SafeLine(translation.Title)}

	// A side that needs less than half leaves the rest to the other.
	room := max(width-Width(divider), 2*narrowestSide)
	leftWidth := max(widest(left), Width(titles[0]), 2)
	rightWidth := max(widest(right), Width(titles[1]), 2)
	leftWidth = min(leftWidth, max(room/2, room-rightWidth))
	rightWidth = min(rightWidth, room-leftWidth)

	var out strings.Builder
	pen := painter(colour)
	row := func(a, b string, s style) {
		as, bs := wrap(a, leftWidth), wrap(b, rightWidth)
		for i := range max(len(as), len(bs)) {
			a, b := lineAt(as, i), lineAt(bs, i)
			padding := spaces(leftWidth - Width(a))
			bar := divider
			if b == "" {
				bar = strings.TrimRight(bar, " ")
			}
			if s != "" {
				a, b = pen.paint(s, a), pen.paint(s, b)
			}
			out.WriteString(a + padding + pen.paint(faint, bar) + b + "\n")
		}
	}
	row(titles[0], titles[1], bold)
	out.WriteString(pen.paint(faint, strings.Repeat("─", leftWidth)+"─┼─"+strings.Repeat("─", rightWidth)) + "\n")

	anchors := longestIncreasing(links(leftLines, rightLines, mappings))
	for _, pair := range align(left, right, anchors) {
		row(pair[0], pair[1], "")
	}
	return out.String()
}

func displayLines(lines *source.Lines) []string {
	all := make([]string, lines.Count())
	for i := range all {
		all[i] = strings.TrimRight(SafeLine(lines.Line(i)), " ")
	}
	for len(all) > 0 && all[len(all)-1] == "" {
		all = all[:len(all)-1]
	}
	return all
}

func widest(lines []string) int {
	width := 0
	for _, line := range lines {
		width = max(width, Width(line))
	}
	return width
}

func lineAt(lines []string, i int) string {
	if i < len(lines) {
		return lines[i]
	}
	return ""
}

// wrap cuts a line into pieces of at most width columns, at spaces where it can.
// The pieces after the first are indented further than the line is.
func wrap(line string, width int) []string {
	if Width(line) <= width {
		return []string{line}
	}
	own := len(line) - len(strings.TrimLeft(line, " "))
	line = line[own:]
	indent := min(own, width/2)
	hanging := min(own+4, width/2)
	var pieces []string
	for ; line != ""; indent = hanging {
		cut := len(line)
		used := indent
		for at, r := range line {
			used += widths.RuneWidth(r)
			if used > width && at > 0 {
				cut = at
				if space := strings.LastIndexByte(line[:at+1], ' '); space > 0 {
					cut = space
				}
				break
			}
		}
		pieces = append(pieces, spaces(indent)+line[:cut])
		line = strings.TrimLeft(line[cut:], " ")
	}
	return pieces
}

package render

import (
	"slices"
	"sort"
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
	leftWidth, rightWidth := max(widest(left), Width(titles[0]), 2), max(widest(right), Width(titles[1]), 2)
	leftWidth = min(leftWidth, max(room/2, room-rightWidth))
	rightWidth = min(rightWidth, room-leftWidth)

	var out strings.Builder
	pen := painter(colour)
	row := func(a, b string, s style) {
		as, bs := wrap(a, leftWidth), wrap(b, rightWidth)
		for i := range max(len(as), len(bs)) {
			a, b := lineAt(as, i), lineAt(bs, i)
			padding, bar := spaces(leftWidth-Width(a)), divider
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

	var next link // the first lines not yet drawn
	rowsUpTo := func(end link) {
		for i := range max(end.left-next.left, end.right-next.right) {
			row(lineAt(left[:end.left], next.left+i), lineAt(right[:end.right], next.right+i), "")
		}
		next = end
	}
	alignAt := func(anchor link) {
		// Comments, blank lines and braces have no mappings: equal ones stay with what they precede.
		equal := anchor
		for equal.left > next.left && equal.right > next.right &&
			strings.TrimSpace(left[equal.left-1]) == strings.TrimSpace(right[equal.right-1]) {
			equal = link{equal.left - 1, equal.right - 1}
		}
		rowsUpTo(equal)
		rowsUpTo(anchor)
	}
	for _, anchor := range append(rising(links(leftLines, rightLines, mappings)), link{len(left), len(right)}) {
		// A declaration's last lines go with its own translation, not with a copy or a helper after it.
		gap := link{firstBlank(left[:anchor.left], next.left), firstBlank(right[:anchor.right], next.right)}
		if gap.right < anchor.right && (gap.left < anchor.left || gap.left == len(left)) {
			alignAt(gap)
		}
		alignAt(anchor)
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

// firstBlank returns the index of the first blank line from start on, or the number of lines.
func firstBlank(lines []string, start int) int {
	if i := slices.Index(lines[start:], ""); i >= 0 {
		return start + i
	}
	return len(lines)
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

// A link is a line of the program and a line of the translation that came from it.
type link struct{ left, right int }

// links returns, in order, one link for each line of the program on which a
// mapped node starts. Of several nodes that start first on the line, the innermost counts, so that
// what a translation puts in front of a line gets rows of its own.
func links(left, right *source.Lines, mappings []syntax.Mapping) []link {
	first := make([]*syntax.Mapping, left.Count())
	for i := range mappings {
		m := &mappings[i]
		line, _ := left.Position(m.Source.Start, source.UTF8)
		if old := first[line]; old == nil || m.Source.Start < old.Source.Start ||
			m.Source.Start == old.Source.Start && m.Source.End < old.Source.End {
			first[line] = m
		}
	}
	var all []link
	for line, m := range first {
		if m != nil {
			outputLine, _ := right.Position(m.Output.Start, source.UTF8)
			all = append(all, link{line, outputLine})
		}
	}
	return all
}

// rising returns a longest selection of links, which are in the program's order, that do not cross.
func rising(all []link) []link {
	var ends []int // ends[n] is the best last link of a selection of n+1
	previous := make([]int, len(all))
	for i, l := range all {
		n := sort.Search(len(ends), func(j int) bool { return all[ends[j]].right >= l.right })
		if n > 0 {
			previous[i] = ends[n-1]
		}
		if n == len(ends) {
			ends = append(ends, i)
		} else if all[ends[n]].right > l.right {
			ends[n] = i
		}
	}
	if len(ends) == 0 {
		return nil
	}
	var chosen []link
	for i := ends[len(ends)-1]; len(chosen) < len(ends); i = previous[i] {
		chosen = append(chosen, all[i])
	}
	slices.Reverse(chosen)
	return chosen
}

// wrap cuts a line into pieces of at most width columns, at spaces where it can.
// The pieces after the first are indented further than the line is.
func wrap(line string, width int) []string {
	if Width(line) <= width {
		return []string{line}
	}
	own := len(line) - len(strings.TrimLeft(line, " "))
	line = line[own:]
	indent, hanging := min(own, width/2), min(own+4, width/2)
	var pieces []string
	for ; line != ""; indent = hanging {
		cut, used := len(line), indent
		for at, r := range line {
			if used += widths.RuneWidth(r); used > width && at > 0 {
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

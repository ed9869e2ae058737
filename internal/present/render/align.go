package render

import (
	"slices"
	"sort"
	"strings"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// This file decides which lines of a program and its translation share a row.

// A link is a line of the program and a line of the translation that came from it.
type link struct{ left, right int }

// align pairs the lines of two sides, and pads them so that the lines of each anchor share a row.
func align(left, right []string, anchors []link) (rows [][2]string) {
	var next link // the first lines not yet in a row
	rowsUpTo := func(end link) {
		for i := range max(end.left-next.left, end.right-next.right) {
			a := lineAt(left[:end.left], next.left+i)
			b := lineAt(right[:end.right], next.right+i)
			rows = append(rows, [2]string{a, b})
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
	for _, anchor := range append(anchors, link{len(left), len(right)}) {
		// A declaration's last lines go with its own translation, not with a copy or a helper after it.
		gap := link{firstBlank(left[:anchor.left], next.left), firstBlank(right[:anchor.right], next.right)}
		if gap.right < anchor.right && (gap.left < anchor.left || gap.left == len(left)) {
			alignAt(gap)
		}
		alignAt(anchor)
	}
	return rows
}

// firstBlank returns the index of the first blank line from start on, or the number of lines.
func firstBlank(lines []string, start int) int {
	if i := slices.Index(lines[start:], ""); i >= 0 {
		return start + i
	}
	return len(lines)
}

// links returns, in order, one link for each line of the program on which a
// mapped node starts. Of several nodes that start first on the line, the innermost counts, so that
// what a translation puts in front of a line gets rows of its own.
func links(left, right *source.Lines, mappings []syntax.Mapping) []link {
	first := make([]*syntax.Mapping, left.Count())
	for i := range mappings {
		m := &mappings[i]
		line, _ := left.Position(m.Source.Start, source.UTF8)
		if first[line] == nil || isEarlierOrInside(m.Source, first[line].Source) {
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

func isEarlierOrInside(a, b syntax.Span) bool {
	return a.Start < b.Start || a.Start == b.Start && a.End < b.End
}

// longestIncreasing returns a longest subsequence of links, which are in the program's order, that do not cross.
func longestIncreasing(all []link) []link {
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

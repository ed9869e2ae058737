package syntax

import (
	"slices"
	"unicode/utf8"
)

// A layout is text with places where a line may break, in the manner of Oppen's and Wadler's
// printers: the breaks of a group are all taken if it does not fit on the line, or else none.
// It is a flat list, measured as it is built, so rendering takes one pass and no recursion.
type layout struct {
	pages      [][]layoutStep // a long list in one piece would be held twice while it grows
	count      int            // of steps
	texts      []byte         // of all steps, in order
	length     int            // of all the text so far, as if on one line
	open       []int          // the groups that have begun and not ended, as indices of steps
	unmeasured []int          // the groups that have ended since the last break
	sources    []Span         // of the marks, in order, from the start of the file
	indents    int            // how many indents are open
	marks      int            // how many marks are open
}

type layoutStep struct {
	bytes int32 // of its text
	size  int32 // a text's width, an indent's depth, or a group's width up to the next break after it
	kind  layoutKind
}

type layoutKind uint8

const (
	layText     layoutKind = iota
	layIfBroken            // text that appears only if the group breaks
	layBreak               // a new line if the group breaks, or else the text
	layBlank               // ends a line; the break that follows leaves an empty one
	layGroup
	layForcedGroup // a group that breaks whatever its width
	layEndGroup
	layIndent
	layEndIndent
	layMark
	layEndMark
)

func (l *layout) add(kind layoutKind, text string, size int) {
	page := l.count / stepsPerPage
	if page == len(l.pages) {
		l.pages = append(l.pages, nil)
	}
	l.pages[page] = append(l.pages[page][:l.count%stepsPerPage], layoutStep{int32(len(text)), int32(size), kind})
	l.count, l.texts = l.count+1, append(l.texts, text...)
}

const stepsPerPage = 1 << 12

func (l *layout) step(i int) *layoutStep { return &l.pages[i/stepsPerPage][i%stepsPerPage] }

func (l *layout) text(pieces ...string) {
	for _, text := range pieces {
		width := utf8.RuneCountInString(text)
		l.add(layText, text, width)
		l.length += width
	}
}

// aside adds text that counts for nothing when groups are fitted.
func (l *layout) aside(text string) { l.add(layText, text, 0) }

func (l *layout) ifBroken(text string) { l.add(layIfBroken, text, len(text)) }

// softBreak adds a place to break, which reads as flat if its group fits.
func (l *layout) softBreak(flat string) {
	l.measure()
	l.add(layBreak, flat, len(flat))
	l.length += len(flat)
}

// hardBreak adds a break that is always taken, and so breaks every group around it.
func (l *layout) hardBreak(blank bool) {
	if blank {
		l.add(layBlank, "", 0)
	}
	l.softBreak("")
	l.force()
}

// force makes the innermost open group break.
func (l *layout) force() {
	if len(l.open) > 0 {
		l.step(l.open[len(l.open)-1]).kind = layForcedGroup
	}
}

func (l *layout) group() {
	l.open = append(l.open, l.count)
	l.add(layGroup, "", -l.length)
}

func (l *layout) endGroup() {
	begin := l.open[len(l.open)-1]
	l.open, l.unmeasured = l.open[:len(l.open)-1], append(l.unmeasured, begin)
	l.add(layEndGroup, "", 0)
	if l.step(begin).kind == layForcedGroup {
		l.force()
	}
}

func (l *layout) measure() {
	for _, begin := range l.unmeasured {
		l.step(begin).size += int32(l.length)
	}
	l.unmeasured = l.unmeasured[:0]
}

func (l *layout) indent(depth int) {
	l.indents++
	l.add(layIndent, "", depth)
}

func (l *layout) endIndent() {
	l.indents--
	l.add(layEndIndent, "", 0)
}

// mark starts a stretch of output that comes from source.
func (l *layout) mark(source Span) {
	l.sources = append(l.sources, source)
	l.marks++
	l.add(layMark, "", 0)
}

// A layoutDepth is how many groups, indents and marks are open.
type layoutDepth struct{ groups, indents, marks int }

func (l *layout) depth() layoutDepth { return layoutDepth{len(l.open), l.indents, l.marks} }

// unwind ends all that was begun since the layout had that depth.
func (l *layout) unwind(to layoutDepth) {
	for len(l.open) > to.groups {
		l.endGroup()
	}
	for l.indents > to.indents {
		l.endIndent()
	}
	for ; l.marks > to.marks; l.marks-- {
		l.add(layEndMark, "", 0)
	}
}

// render appends the text to out and the marks to mappings, and empties the layout for reuse.
func (l *layout) render(width int, out []byte, mappings []Mapping) ([]byte, []Mapping) {
	if width <= 0 {
		width = defaultWidth
	}
	l.measure()
	// Indentation stops growing here, or deep nesting would make the output quadratic.
	deepest := min(width*2/3, defaultWidth)
	broken, sources := []bool{true}, l.sources
	var indents, marked []int
	indent, column := 0, 0
	texts := l.texts
	out, mappings = slices.Grow(out, len(texts)), slices.Grow(mappings, len(sources))
	for i := range l.count {
		step, breaks := l.step(i), broken[len(broken)-1]
		text := texts[:step.bytes]
		texts = texts[step.bytes:]
		switch step.kind {
		case layText, layIfBroken, layBreak:
			if step.kind == layBreak && breaks {
				out, column = append(out, '\n'), min(indent, deepest)
				for range column {
					out = append(out, ' ')
				}
			} else if step.kind != layIfBroken || breaks {
				out, column = append(out, text...), column+int(step.size)
			}
		case layBlank:
			out = append(out, '\n')
		case layGroup, layForcedGroup:
			broken = append(broken, step.kind == layForcedGroup || breaks && column+int(step.size) > width)
		case layEndGroup:
			broken = broken[:len(broken)-1]
		case layIndent:
			indents, indent = append(indents, indent), indent+int(step.size)
		case layEndIndent:
			indents, indent = indents[:len(indents)-1], indents[len(indents)-1]
		case layMark:
			marked = append(marked, len(mappings))
			mappings, sources = append(mappings, Mapping{Span{len(out), len(out)}, sources[0]}), sources[1:]
		case layEndMark:
			mappings[marked[len(marked)-1]].Output.End = len(out)
			marked = marked[:len(marked)-1]
		}
	}
	l.count, l.texts, l.sources, l.length = 0, l.texts[:0], l.sources[:0], 0
	return out, mappings
}

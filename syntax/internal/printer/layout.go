package printer

import (
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

// A layout is text with places where a line may break, in the manner of Oppen's and Wadler's
// printers: the breaks of a group are all taken if it does not fit on the line, or else none.
// It is a flat list, measured as it is built, so rendering takes one pass and no recursion.
type layout struct {
	steps      []layoutStep
	texts      []byte     // of all steps, in order
	length     int        // of all the text so far, as if on one line
	open       []int      // the groups that have begun and not ended, as indices of steps
	unmeasured []int      // the groups that have ended since the last break
	sources    []ast.Span // of the marks, in order, from the start of the file
	indents    int        // how many indents are open
	marks      int        // how many marks are open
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
	l.steps = append(l.steps, layoutStep{bytes: int32(len(text)), size: int32(size), kind: kind})
	l.texts = append(l.texts, text...)
}

func (l *layout) text(pieces ...string) {
	for _, text := range pieces {
		width := utf8.RuneCountInString(text)
		l.add(layText, text, width)
		l.length += width
	}
}

// zeroWidth adds text that counts for nothing when groups are fitted.
func (l *layout) zeroWidth(text string) { l.add(layText, text, 0) }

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
		l.steps[top(l.open)].kind = layForcedGroup
	}
}

func (l *layout) group() {
	l.open = append(l.open, len(l.steps))
	l.add(layGroup, "", -l.length)
}

func (l *layout) endGroup() {
	begin := top(l.open)
	l.open = popped(l.open)
	l.unmeasured = append(l.unmeasured, begin)
	l.add(layEndGroup, "", 0)
	if l.steps[begin].kind == layForcedGroup {
		l.force()
	}
}

// measure completes the widths of the groups that have ended, each of which began as minus the length before it.
func (l *layout) measure() {
	for _, begin := range l.unmeasured {
		l.steps[begin].size += int32(l.length)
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
func (l *layout) mark(source ast.Span) {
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

package printer

import (
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/ast"
)

// render appends the text to out and the marks to mappings, and empties the layout for reuse.
func (l *layout) render(width int, out []byte, mappings []Mapping) ([]byte, []Mapping) {
	if width <= 0 {
		width = defaultWidth
	}
	l.measure()
	r := renderer{
		width:    width,
		out:      slices.Grow(out, len(l.texts)),
		mappings: slices.Grow(mappings, len(l.sources)),
		sources:  l.sources,
		broken:   []bool{true},
		indents:  []int{0},
	}
	texts := l.texts
	for _, step := range l.steps {
		r.take(step, texts[:step.bytes])
		texts = texts[step.bytes:]
	}
	l.steps = l.steps[:0]
	l.texts = l.texts[:0]
	l.sources = l.sources[:0]
	l.length = 0
	return r.out, r.mappings
}

// A renderer turns the steps of a layout into lines.
type renderer struct {
	width    int
	out      []byte
	column   int
	mappings []Mapping
	sources  []ast.Span // of the marks that are yet to come

	// Stacks, with the innermost last:
	broken  []bool // whether each open group takes its breaks
	indents []int  // the column of each open indent
	marked  []int  // the index in mappings of each open mark
}

func (r *renderer) take(step layoutStep, text []byte) {
	breaks := top(r.broken)
	switch step.kind {
	case layText:
		r.write(text, step)
	case layIfBroken:
		if breaks {
			r.write(text, step)
		}
	case layBreak:
		if breaks {
			r.newLine()
		} else {
			r.write(text, step)
		}
	case layBlank:
		r.out = append(r.out, '\n')
	case layGroup:
		r.broken = append(r.broken, breaks && r.column+int(step.size) > r.width)
	case layForcedGroup:
		r.broken = append(r.broken, true)
	case layEndGroup:
		r.broken = popped(r.broken)
	case layIndent:
		r.indents = append(r.indents, top(r.indents)+int(step.size))
	case layEndIndent:
		r.indents = popped(r.indents)
	case layMark:
		r.marked = append(r.marked, len(r.mappings))
		r.mappings = append(r.mappings, Mapping{Output: ast.Span{Start: len(r.out)}, Source: r.sources[0]})
		r.sources = r.sources[1:]
	case layEndMark:
		r.mappings[top(r.marked)].Output.End = len(r.out)
		r.marked = popped(r.marked)
	}
}

func (r *renderer) write(text []byte, step layoutStep) {
	r.out = append(r.out, text...)
	r.column += int(step.size)
}

func (r *renderer) newLine() {
	// Indentation stops growing here, or deep nesting would make the output quadratic.
	deepest := min(r.width*2/3, defaultWidth)
	r.column = min(top(r.indents), deepest)
	r.out = append(r.out, '\n')
	for range r.column {
		r.out = append(r.out, ' ')
	}
}

func top[T any](stack []T) T { return stack[len(stack)-1] }

func popped[T any](stack []T) []T { return stack[:len(stack)-1] }

package code

import (
	"fmt"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax"
)

const (
	maxSize = 64 << 20
	// Indentation stops growing here, or deep nesting would make the text quadratic.
	maxIndents = 24
)

// A pending is a Doc yet to be written, or with none, the end of a mapping.
type pending struct {
	doc     *Doc
	depth   int
	broken  bool
	mapping int
}

// Render lays d out in lines of width characters, with step for each indent. Mappings come outer ones first.
// It fails only with [ErrLimit].
func Render(d *Doc, step string, width int) (string, []syntax.Mapping, error) {
	var out []byte
	var mappings []syntax.Mapping
	column := 0
	indentsDue := 0 // a line is indented only once it has text
	for stack := []pending{{doc: Cat(d), broken: true}}; len(stack) > 0; {
		p := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		d := p.doc
		switch {
		case len(out) > maxSize:
			return "", nil, fmt.Errorf("%w: it would be over %d MiB", ErrLimit, maxSize>>20)
		case d == nil:
			m := &mappings[p.mapping].Output
			m.Start = min(m.Start, len(out))
			m.End = len(out)
			continue
		case d.kind == hard, d.kind == soft && p.broken:
			out = append(out, '\n')
			indentsDue = min(p.depth, maxIndents)
			column = indentsDue * len(step)
		case d.kind == indent:
			p.depth++
		case d.kind == group:
			p.broken = d.forced || p.broken && column+d.Width()+widthToBreak(stack) > width
		case d.kind == mapped:
			stack = append(stack, pending{mapping: len(mappings)})
			mappings = append(mappings, syntax.Mapping{
				Output: syntax.Span{Start: len(out) + indentsDue*len(step)},
				Source: d.source,
			})
		case d.text != "":
			for ; indentsDue > 0; indentsDue-- {
				out = append(out, step...)
			}
			out = append(out, d.text...)
			column = column + utf8.RuneCountInString(d.text)
		}
		for i := len(p.doc.parts) - 1; i >= 0; i-- {
			stack = append(stack, pending{doc: p.doc.parts[i], depth: p.depth, broken: p.broken})
		}
	}
	return string(out), mappings, nil
}

// widthToBreak returns the width of the bare text that comes next, such as closing brackets.
func widthToBreak(stack []pending) (width int) {
	const lookAhead = 8
	for i := len(stack) - 1; i >= max(0, len(stack)-lookAhead); i-- {
		if d := stack[i].doc; d != nil && (d.kind != plain || len(d.parts) > 0) {
			break
		}
		width += stack[i].doc.Width()
	}
	return width
}

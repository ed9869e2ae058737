// Package code has what the writers of Go and Erlang share: text with a source map, the source's comments,
// and the refusal of a program that is too large.
//
// A writer builds its text from the leaves up, since what a term becomes depends on its parts.
// That is why this is a tree, where the formatter's layout is a flat list.
package code

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax"
)

// A Doc is text with places where a line may break. It never changes, so it may be used twice. Nil is empty.
type Doc struct {
	text   string
	parts  []*Doc
	source syntax.Span
	width  int32 // on one line
	kind   kind
	forced bool // it holds a Line
}

type kind uint8

const (
	plain kind = iota
	soft
	hard
	indent
	group
	mapped
)

// Line always breaks, and so do the groups around it. Two in a row leave an empty line.
var Line = &Doc{kind: hard, forced: true}

// Soft is a place to break, which reads as flat if its [Group] fits on the line.
func Soft(flat string) *Doc { return &Doc{kind: soft, text: flat, width: int32(len(flat))} }

// Cat joins parts, each a string with no line break, a *Doc or a []*Doc.
func Cat(parts ...any) *Doc { return join(plain, parts) }

// Indent is like [Cat], and indents the lines that start in it.
func Indent(parts ...any) *Doc { return join(indent, parts) }

// Group is like [Cat]. Its own soft breaks are all taken if it does not fit on the line, or else none.
func Group(parts ...any) *Doc { return join(group, parts) }

// From is like [Cat], for text that stands for a stretch of the source. An empty span maps nothing.
func From(source syntax.Span, parts ...any) *Doc {
	if source.Start < 0 || source.End <= source.Start {
		return Cat(parts...)
	}
	d := join(mapped, parts)
	d.source = source
	return d
}

// Join puts a separator between the items.
func Join(items []*Doc, separator ...any) *Doc {
	between := Cat(separator...)
	parts := make([]*Doc, 0, 2*len(items))
	for i, item := range items {
		if i > 0 {
			parts = append(parts, between)
		}
		parts = append(parts, item)
	}
	return Cat(parts)
}

// Lines is text that may have line breaks.
func Lines(text string) *Doc {
	var lines []*Doc
	for line := range strings.SplitSeq(text, "\n") {
		lines = append(lines, Cat(line))
	}
	return Join(lines, Line)
}

// HasLines reports whether d holds a [Line].
func (d *Doc) HasLines() bool { return d != nil && d.forced }

// Width returns how many characters d takes on one line.
func (d *Doc) Width() int {
	if d == nil {
		return 0
	}
	return int(d.width)
}

func join(k kind, parts []any) *Doc {
	d := &Doc{kind: k, parts: make([]*Doc, 0, len(parts))}
	for _, part := range parts {
		switch part := part.(type) {
		case string:
			d.add(leaf(part))
		case *Doc:
			d.add(part)
		case []*Doc:
			for _, each := range part {
				d.add(each)
			}
		default:
			panic(fmt.Sprintf("code: a part of type %T", part))
		}
	}
	return d
}

// punctuation is most of the leaves in a tree, so they are shared.
var punctuation = map[string]*Doc{}

func init() {
	for _, text := range []string{"", " ", ",", ";", "(", ")", "{", "}", "[", "]", " = ", " ->"} {
		punctuation[text] = leaf(text)
	}
}

func leaf(text string) *Doc {
	if shared := punctuation[text]; shared != nil {
		return shared
	}
	return &Doc{text: text, width: int32(utf8.RuneCountInString(text))}
}

func (d *Doc) add(part *Doc) {
	if part != nil {
		// A Doc used twice at each level doubles the width, which must not overflow.
		d.parts = append(d.parts, part)
		d.width = min(d.width+part.width, 2*maxSize)
		d.forced = d.forced || part.forced
	}
}

package code

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax"
)

// Respelt returns a copy of the program that prints its constructors under other names.
func (p *Program) Respelt(spell func(name string) string) *Program {
	respelt := *p
	respelt.Variants = slices.Clone(p.Variants)
	for i, name := range p.Variants {
		respelt.Variants[i] = spell(name)
	}
	return &respelt
}

// TextAt returns the source text at a place.
func (p *Program) TextAt(span syntax.Span) string {
	source := origin.At(p.Sources, span.Start)
	span = span.Shift(-source.Offset)
	return source.Text[span.Start:span.End]
}

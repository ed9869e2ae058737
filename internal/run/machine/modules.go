package machine

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax"
)

// Sources returns the files that the program's spans are in.
func (p *Program) Sources() []check.Source { return p.sources }

// Respelt returns a copy of the program that prints its constructors under other names.
func (p *Program) Respelt(spell func(name string) string) *Program {
	respelt := *p
	respelt.variants = slices.Clone(p.variants)
	for i, name := range p.variants {
		respelt.variants[i] = spell(name)
	}
	return &respelt
}

// A callSite is a def, and the place in the user's code from which it is reached.
type callSite struct {
	def *global
	at  syntax.Span
}

// mostCopied is the number of bytes of source after which calls share one copy, which has its own places.
const mostCopied = 2 << 20

// copyFor returns the def to call for a use of g. An opaque def is compiled once for each call from the
// user's code, and all of that copy has the call's place. So a pc alone tells the place: in a saved state,
// after a tail call, and in a process or a closure that the def has made.
func (c *compiler) copyFor(g *global, use syntax.Node) *global {
	if !g.opaque {
		return g
	}
	key := callSite{g, c.place(use)}
	if c.copies[key] == nil {
		if c.copied += g.def.End - g.def.Start; c.copied > mostCopied {
			return g
		}
		c.copies[key] = &global{def: g.def, item: g.item, site: key.at}
	}
	return c.copies[key]
}

// place returns where reports put a node of the def that is being compiled.
func (c *compiler) place(n syntax.Node) syntax.Span {
	if c.site != (syntax.Span{}) {
		return c.site
	}
	return c.item.Place(n)
}

func (c *compiler) isLibrary(item syntax.Item) bool {
	return origin.IsLibrary(origin.At(c.program.sources, item.Offset))
}

// nameIndex returns the string by which a "let" names a channel or an actor.
func (c *compiler) nameIndex(name string) int32 {
	if !c.inLibrary {
		return c.stringIndex(name)
	}
	c.program.strings = append(c.program.strings, name)
	index := int32(len(c.program.strings) - 1)
	c.program.internal[index] = true
	return index
}

// libraryCall returns the start of the user's call if pc is in the library, whose channels mean nothing to them.
func (p *Program) libraryCall(pc int32) string {
	span := p.spans[pc]
	source := origin.At(p.sources, span.Start)
	if !p.functionAt(pc).inLibrary || origin.IsLibrary(source) {
		return ""
	}
	return p.excerpt(span)
}

// excerpt returns the beginning of some source text, on one line.
func (p *Program) excerpt(span syntax.Span) string {
	line, _, _ := strings.Cut(p.textAt(span), "\n")
	return shorten(strings.TrimSpace(line))
}

// nameInSync returns a declaration's name as std/sync writes it, or "" if it is not from there.
func (c *compiler) nameInSync(item syntax.Item, name *syntax.Ident) string {
	source := origin.At(c.program.sources, item.Offset)
	if !origin.IsLibrary(source) || source.Name != "std/sync" {
		return ""
	}
	return c.program.textAt(item.Place(name))
}

func (p *Program) textAt(span syntax.Span) string {
	source := origin.At(p.sources, span.Start)
	span = span.Shift(-source.Offset)
	return source.Text[span.Start:span.End]
}

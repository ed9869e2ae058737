package compile

import (
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax"
)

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
		c.copied += g.def.End - g.def.Start
		if c.copied > mostCopied {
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
	return origin.IsLibrary(origin.At(c.program.Sources, item.Offset))
}

// nameIndex returns the string by which a "let" names a channel or an actor.
func (c *compiler) nameIndex(name string) int32 {
	if !c.InLibrary {
		return c.stringIndex(name)
	}
	c.program.Strings = append(c.program.Strings, name)
	index := int32(len(c.program.Strings) - 1)
	c.program.Internal[index] = true
	return index
}

// nameInSync returns a declaration's name as std/sync writes it, or "" if it is not from there.
func (c *compiler) nameInSync(item syntax.Item, name *syntax.Ident) string {
	source := origin.At(c.program.Sources, item.Offset)
	if !origin.IsLibrary(source) || source.Name != "std/sync" {
		return ""
	}
	return c.program.TextAt(item.Place(name))
}

package ide

import (
	"iter"
	"sort"

	"github.com/metaphor/metaphor/syntax"
)

// A cursor is a place in a file, with the nodes around it.
type cursor struct {
	syntax.Item
	index int // of the item, or -1 in an empty file
	at    int // counts from the start of the chunk
	tree  *tree
	inner int // in tree; noNode outside the declaration
}

func cursorAt(f *syntax.File, offset int) cursor {
	c := cursor{Item: syntax.Item{Chunk: &syntax.Chunk{}}, index: f.ItemAt(offset)}
	if c.index >= 0 {
		c.Item = f.Items[c.index]
	}
	c.at = min(offset-c.Offset, len(c.Text))
	c.tree = treeOf(c.Chunk)
	c.inner = c.tree.innermost(c.at)
	return c
}

// around yields the nodes at the cursor, from the innermost to the declaration.
func (c cursor) around() iter.Seq[syntax.Node] { return c.tree.outward(c.inner) }

func touches(s syntax.Span, offset int) bool { return s.Start <= offset && offset <= s.End }

func overlaps(a, b syntax.Span) bool { return a.Start <= b.End && b.Start <= a.End }

// outer returns the node that is some levels above the innermost one, or nil.
func (c cursor) outer(levels int) syntax.Node {
	for n := range c.around() {
		levels--
		if levels < 0 {
			return n
		}
	}
	return nil
}

func (c cursor) node() syntax.Node { return c.outer(0) }

// comment returns the comment that the cursor is in.
func (c cursor) comment() (syntax.Span, bool) {
	i := sort.Search(len(c.Comments), func(i int) bool { return c.Comments[i].End >= c.at })
	if i < len(c.Comments) && c.Comments[i].Start < c.at {
		return c.Comments[i], true
	}
	return syntax.Span{}, false
}

// itemsIn returns the indexes, from first to just before last, of the items that overlap s.
func itemsIn(f *syntax.File, s syntax.Span) (first, last int) {
	return max(f.ItemAt(s.Start), 0), f.ItemAt(s.End) + 1
}

func point(offset int) syntax.Span    { return syntax.Span{Start: offset, End: offset} }
func span(start, end int) syntax.Span { return syntax.Span{Start: start, End: end} }

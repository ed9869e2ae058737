// Package syntax turns λch and λact source text into trees, and trees back into text.
//
// Trees are immutable once built. A node's span counts bytes from the start of its own
// [Chunk], so that an edit elsewhere in the file leaves the node valid.
package syntax

import (
	"sort"

	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// A Calculus is one of the paper's two languages.
type Calculus uint8

const (
	Channels Calculus = iota // λch, in .lch files
	Actors                   // λact, in .lact files
)

// String returns "lch" or "lact": the language id, and the extension without its dot.
func (c Calculus) String() string {
	if c == Actors {
		return "lact"
	}
	return "lch"
}

// A Span is the half-open range of bytes from Start to End.
type Span struct{ Start, End int }

// Pos returns s. Nodes get the method by embedding their span.
func (s Span) Pos() Span { return s }

// Shift returns s moved forward by offset bytes.
func (s Span) Shift(offset int) Span { return Span{s.Start + offset, s.End + offset} }

// A File is one version of a source file. The texts of its items, in order, make up Text.
type File struct {
	Calculus Calculus
	Text     string
	Items    []Item

	reparser *cst.Reparser // has the concrete tree of the chunk that was last edited; all versions share it
}

// An Item is a chunk at its place in one version of a file.
type Item struct {
	Offset int // where the chunk starts in the file; see [Item.Place]
	*Chunk
}

// Place returns where one of the item's nodes, or a span in its chunk, is in the file.
func (item Item) Place(n Node) Span { return n.Pos().Shift(item.Offset) }

// A Chunk is one declaration, with the lines above it, the rest of its last line, and the
// comments indented under that.
// Versions of a file share the chunks that did not change, so a *Chunk is a good cache key.
// All spans in it count from the start of Text.
type Chunk struct {
	Text     string
	Decl     Decl         // nil if the chunk has only comments, or text that begins no declaration
	Comments []Span       // each from its "//" to just before the line end
	Errors   []Diagnostic // if there are any, Decl is a best guess and may hold [Bad] nodes
}

// ItemAt returns the index of the item that holds offset, or -1 if the file is empty.
// The end of the file belongs to the last item.
func (f *File) ItemAt(offset int) int {
	return sort.Search(len(f.Items), func(i int) bool { return f.Items[i].Offset > offset }) - 1
}

// Errors returns the file's syntax errors in order, with spans that count from its start.
func (f *File) Errors() []Diagnostic {
	var all []Diagnostic
	for _, item := range f.Items {
		for _, d := range item.Errors {
			all = append(all, d.Shift(item.Offset))
		}
	}
	return all
}

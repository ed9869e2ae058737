// Package syntax turns λch and λact source text into trees, and trees back into text.
//
// Trees are immutable once built. A node's span counts bytes from the start of its own
// [Chunk], so that an edit elsewhere in the file leaves the node valid.
package syntax

import (
	"sort"

	"github.com/metaphor/metaphor/syntax/internal/parser"
)

// A File is one version of a source file. The texts of its items, in order, make up Text.
type File struct {
	Calculus Calculus
	Text     string
	Items    []Item

	reparser *parser.Reparser // has the concrete tree of the chunk that was last edited; all versions share it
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

// Imports returns the file's imports in order.
func (f *File) Imports() []*Import {
	if len(f.Items) > 0 {
		if imports, ok := f.Items[0].Decl.(*Imports); ok {
			return imports.List
		}
	}
	return nil
}

package ide

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// maxSelections keeps the answer shallow enough for any client's JSON reader.
const maxSelections = 100

// Selections returns ever larger spans around offset. The last is the whole file.
func Selections(f *syntax.File, offset int) []syntax.Span {
	spans := []syntax.Span{span(0, len(f.Text))}
	c := cursorAt(f, offset)
	narrow := func(s syntax.Span) {
		s = c.Place(s)
		outer := spans[len(spans)-1]
		if s != outer && s.Start < s.End && touches(s, offset) && outer.Contains(s) {
			spans = append(spans, s)
		}
	}
	path := slices.Collect(c.around())
	for i, n := range slices.Backward(path) {
		if i == len(path)-1 || !continuesBlock(path[i+1], n) {
			narrow(n.Pos())
		}
		if _, ok := n.(*syntax.Offer); ok {
			narrow(headOf(n))
		}
		if let, ok := n.(*syntax.Let); ok {
			narrow(span(let.Start, let.Value.Pos().End))
		}
	}
	if s, ok := c.comment(); ok {
		narrow(s)
	}
	if excess := len(spans) - maxSelections; excess > 0 {
		const outermost = 3 // the file, the declaration and its body
		spans = slices.Delete(spans, outermost, outermost+excess)
	}
	slices.Reverse(spans)
	return spans
}

// continuesBlock reports whether n is the rest of a chain of "let" and ";", which reads as one block.
func continuesBlock(parent, n syntax.Node) bool {
	switch n.(type) {
	case *syntax.Let, *syntax.Seq:
		switch parent := parent.(type) {
		case *syntax.Let:
			return parent.Body == n
		case *syntax.Seq:
			return parent.Rest == n
		}
	}
	return false
}

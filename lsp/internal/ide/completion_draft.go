package ide

import (
	"context"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// placeholder stands in for the word being typed, so that the parser and the checker can say
// what belongs there. It is one letter, which no real name is near enough to be confused with.
const placeholder = "ꙮ"

// A draft is a version of a file with an unknown name for the word being typed.
// A known name would put its own type where the wanted one is looked for.
type draft struct {
	cursor
	r *check.Result
}

func draftAt(ctx context.Context, r *check.Result, word syntax.Span) draft {
	if !isUnknownVariable(r, word) {
		r = edited(ctx, r, syntax.Edit{Span: word, Text: placeholder})
	}
	return draft{cursorAt(r.File, word.Start), r}
}

func isUnknownVariable(r *check.Result, word syntax.Span) bool {
	c := cursorAt(r.File, word.Start)
	v, ok := c.node().(*syntax.Var)
	if !ok || c.Place(v) != word {
		return false
	}
	_, known := symbolAt(r, c)
	return !known
}

package ide

import (
	"context"
	"strings"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// Format returns the edits that format a file, or none if it has syntax errors.
// They leave the tokens alone, so that the editor keeps its cursor and marks on them.
func Format(ctx context.Context, f *syntax.File) []syntax.Edit {
	if len(f.Errors()) > 0 {
		return nil
	}
	printed, _, _ := syntax.PrintContext(ctx, f, 0) // it fails only if ctx has ended
	cancel.Check(ctx)
	printed = source.WithLineEnds(printed, source.LineEnd(f.Text))
	if strings.HasPrefix(f.Text, byteOrderMark) {
		printed = byteOrderMark + strings.TrimPrefix(printed, byteOrderMark)
	}
	return gapEdits(ctx, f.Text, printed)
}

const byteOrderMark = "\ufeff"

// gapEdits turns old into fresh by pairing equal tokens and replacing what lies between them.
// Any pairing gives the right text; a poor one only gives larger edits.
func gapEdits(ctx context.Context, old, fresh string) []syntax.Edit {
	var edits []syntax.Edit
	oldEnd, freshEnd := 0, 0
	closeGap := func(oldStart, freshStart int) {
		if gap := fresh[freshEnd:freshStart]; gap != old[oldEnd:oldStart] {
			edits = append(edits, syntax.Edit{Span: span(oldEnd, oldStart), Text: gap})
		}
	}
	olds := syntax.Tokens(old)
	cancel.Check(ctx)
	freshes := syntax.Tokens(fresh)
	for len(olds) > 0 && len(freshes) > 0 {
		cancel.Check(ctx)
		o, f := olds[0], freshes[0]
		switch {
		case old[o.Start:o.End] == fresh[f.Start:f.End]:
			closeGap(o.Start, f.Start)
			oldEnd, freshEnd = o.End, f.End
			olds, freshes = olds[1:], freshes[1:]
		case inserted(f) && !inserted(o), fresh[f.Start:f.End] == "|" && o.Kind != syntax.CommentToken:
			freshes = freshes[1:]
		case inserted(o):
			olds = olds[1:]
		default:
			olds, freshes = olds[1:], freshes[1:]
		}
	}
	closeGap(len(old), len(fresh))
	return edits
}

// inserted reports whether the formatter might add, drop or move a token of t's kind.
func inserted(t syntax.Token) bool {
	return t.Kind == syntax.SymbolToken || t.Kind == syntax.CommentToken
}

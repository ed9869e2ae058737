package ide

import (
	"context"
	"slices"
	"sort"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

const (
	// placeholder stands in for the word being typed, so that the parser and the checker can say
	// what belongs there. It is one letter, which no real name is near enough to be confused with.
	placeholder = "ꙮ"
	// nearSteps is how much of a long chain of "let" and ";" is checked again:
	// that many steps at its start, before the cursor and after it.
	nearSteps = 500
)

// A draft is a version of a file with an unknown name for the word being typed.
// A known name would put its own type where the wanted one is looked for.
type draft struct {
	cursor
	r        *check.Result
	farSteps []syntax.Expr // those before the cursor that were left out
}

func draftAt(ctx context.Context, r *check.Result, word syntax.Span) draft {
	var item syntax.Item
	var steps []syntax.Expr
	if i := r.File.ItemAt(word.Start); i >= 0 {
		item, steps = r.File.Items[i], chainOf(r.File.Items[i].Decl)
	}
	place := func(step int) syntax.Span { return item.Place(steps[step]) }
	here := sort.Search(len(steps), func(i int) bool { return place(i).Start > word.Start })

	edits, at := []syntax.Edit{{Span: word, Text: placeholder}}, word.Start
	var far []syntax.Expr
	if here > 2*nearSteps {
		far = steps[nearSteps : here-nearSteps]
		cut := span(place(nearSteps).Start, place(here-nearSteps).Start)
		edits, at = slices.Insert(edits, 0, syntax.Edit{Span: cut}), at-(cut.End-cut.Start)
	}
	if here+nearSteps < len(steps) {
		edits = append(edits, syntax.Edit{Span: place(here + nearSteps), Text: "?"})
	}
	if len(edits) > 1 || !isUnknownVariable(r, word) {
		r = edited(ctx, r, edits...)
	}
	return draft{cursorAt(r.File, at), r, far}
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

// chainOf returns the steps of a def's body. Each holds all those after it.
func chainOf(decl syntax.Decl) (steps []syntax.Expr) {
	def, ok := decl.(*syntax.Def)
	if !ok {
		return nil
	}
	for e := def.Body; ; {
		switch step := e.(type) {
		case *syntax.Let:
			steps, e = append(steps, step), step.Body
		case *syntax.Seq:
			steps, e = append(steps, step), step.Rest
		default:
			return steps
		}
	}
}

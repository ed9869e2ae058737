package check

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// LinkEntry is like [Link], but the program starts at the def called entry, whose parameter must be ().
// Its body takes the place of main, at its own offsets, so no later pass need know.
// [Result.Written] gives entry as the name of main. The entries "" and "main" change nothing.
func LinkEntry(ctx context.Context, r *Result, entry string) (*Result, error) {
	linked, err := Link(ctx, r)
	if err != nil || entry == "" || entry == "main" {
		return linked, err
	}
	index, err := linked.findEntry(entry)
	if err != nil {
		return nil, err
	}
	file := *linked.File
	file.Items = slices.Clone(file.Items)
	if main, found := linked.Main(); found {
		file.Items[main].Chunk = onlyComments(file.Items[main].Chunk)
	}
	// The def stays too, since its body or another def may call it.
	file.Items = slices.Insert(file.Items, index+1, asMain(file.Items[index]))
	entered, err := Module{Name: r.Name}.File(ctx, &file, linked)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(entered.Diagnostics, isError); i >= 0 {
		return nil, fmt.Errorf("`%s` cannot run as `main` would: %s", entry, entered.Diagnostics[i].Message)
	}
	entered.Diagnostics = linked.Diagnostics // or the body's warnings would come twice
	entered.linkage = &linkage{linked.Sources(), map[string]string{"main": entry}}
	if linked.linkage != nil {
		maps.Copy(entered.linkage.written, linked.linkage.written)
	}
	return entered, nil
}

// findEntry returns the item of a def that a linked program has from its own file.
func (r *Result) findEntry(entry string) (int, error) {
	ownLength := len(r.Sources()[0].Text)
	for index, item := range r.File.Items {
		def, isDef := item.Decl.(*syntax.Def)
		if !isDef || item.Offset > ownLength || r.Written(def.Name.Name) != entry {
			continue
		}
		if !IsEntry(def) {
			return 0, fmt.Errorf("a run cannot start at `%s`, since its parameter is not `()`", entry)
		}
		if r.ReturnsEnds(index) {
			return 0, fmt.Errorf("a run cannot start at `%s`, since nothing would follow the protocol of the end that it returns", entry)
		}
		return index, nil
	}
	return 0, fmt.Errorf("there is no `def %s()` to start at", entry)
}

// IsEntry reports whether a run can start at a def: whether its only parameter is ().
func IsEntry(def *syntax.Def) bool { return len(def.Params) == 1 && itemsIn(def.Params[0]) == 0 }

// ReturnsEnds reports whether an item is a def whose result is an end of a session, or a tuple with one.
func (r *Result) ReturnsEnds(item int) bool { return r.entries[item].signature.returnsEnds }

// asMain returns an item with its def renamed to main, and without the parameter.
func asMain(item syntax.Item) syntax.Item {
	main := *item.Decl.(*syntax.Def)
	main.Name = &syntax.Ident{Span: main.Name.Span, Name: "main"}
	main.Params = nil
	item.Chunk = &syntax.Chunk{Text: item.Text, Decl: &main}
	return item
}

package check

import (
	"context"
	"maps"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// LinkReached is like [LinkEntry], but leaves out the declarations that an entry other than main does not reach, and their warnings.
// So running each of a file's tests costs no more for there being others. The file must have no errors.
func LinkReached(ctx context.Context, r *Result, entry string) (*Result, error) {
	linked, err := Link(ctx, r)
	if err != nil {
		return nil, err
	}
	start, found := linked.graph.names[name{text: entry}]
	if found && entry != "main" {
		linked = linked.narrowedTo(linked.reachedFrom(int(start.item)))
	}
	return LinkEntry(ctx, linked, entry)
}

// reachedFrom returns, in order, an item and all that it needs.
func (r *Result) reachedFrom(start int) []int {
	reached := map[int]bool{start: true}
	pending := []int{start}
	for i := 0; i < len(pending); i++ {
		for _, item := range r.neededBy(pending[i]) {
			if !reached[item] {
				reached[item] = true
				pending = append(pending, item)
			}
		}
	}
	return slices.Sorted(maps.Keys(reached))
}

// neededBy returns the items that one mentions, and the types that it finds by the names of their fields alone.
func (r *Result) neededBy(item int) (needed []int) {
	for _, used := range r.graph.uses[item] {
		if used.item >= 0 {
			needed = append(needed, int(used.item))
		}
	}
	for _, e := range r.guessedAccesses(item) {
		field, _ := r.Facts(item).Symbol(e.Name)
		needed = append(needed, field.Item)
	}
	return needed
}

// guessedAccesses returns each "x.name" in an item where only the name told the type of x.
func (r *Result) guessedAccesses(item int) (guessed []*syntax.Access) {
	syntax.Inspect(r.File.Items[item].Decl, func(n syntax.Node) bool {
		if e, isAccess := n.(*syntax.Access); isAccess && r.Facts(item).IsGuessed(e) {
			guessed = append(guessed, e)
		}
		return true
	})
	return guessed
}

// narrowedTo returns a linked program with only some of its items, which need no others. They are not checked again.
func (r *Result) narrowedTo(items []int) *Result {
	file := &syntax.File{Calculus: r.File.Calculus, Text: r.File.Text}
	narrowed := &Result{Name: r.Name, File: file, linkage: r.linkage}
	for _, item := range items {
		file.Items = append(file.Items, r.File.Items[item])
		narrowed.entries = append(narrowed.entries, r.entries[item])
		narrowed.clean = append(narrowed.clean, r.clean[item])
	}
	work := &meter{}
	narrowed.graph = newGraph(narrowed.entries, work)
	narrowed.Diagnostics = narrowed.gather(work)
	return narrowed
}

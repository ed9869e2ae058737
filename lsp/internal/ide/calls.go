package ide

import (
	"context"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A Call is a caller or a callee, with the places in the caller that name the callee.
// Any mention counts, since a function that is passed on or spawned runs too.
type Call struct {
	Symbol
	Sites []syntax.Span
}

// Callable returns the definition that is named at offset, or the config whose keyword is there.
func Callable(r *check.Result, offset int) (Symbol, bool) {
	c := cursorAt(r.File, offset)
	if s, ok := symbolAt(r, c); ok && s.Kind == check.Definition && s.Item >= 0 {
		return symbolFor(r, declaringFile(r, s), s.Item)
	}
	switch c.node().(type) {
	case *syntax.Def, *syntax.Config:
		return typedSymbol(r, c.index)
	}
	return Symbol{}, false
}

// symbolFor describes an item of a module, in an answer about r.
func symbolFor(r, module *check.Result, item int) (Symbol, bool) {
	s, ok := typedSymbol(module, item)
	s.Module = elsewhere(r, module)
	return s, ok
}

// Callers returns the declarations that mention the definition of that name.
// A name, unlike a place, stays right while the person edits with the hierarchy open.
func Callers(ctx context.Context, w Workspace, r *check.Result, name string) []Call {
	callee, ok := r.Value(name)
	if !ok {
		return nil
	}
	var calls []Call
	for user, seen := range filesNaming(w, r, callee) {
		for _, item := range itemsNaming(user, seen) {
			var sites []syntax.Span
			for _, reference := range referencesIn(ctx, user, item, seen) {
				if !reference.Declares {
					sites = append(sites, reference.Span)
				}
			}
			if caller, ok := symbolFor(r, user, item); ok && len(sites) > 0 {
				calls = append(calls, Call{caller, sites})
			}
		}
	}
	return calls
}

// Callees returns the declared functions that a definition, or "config", mentions.
func Callees(ctx context.Context, r *check.Result, name string) []Call {
	caller, ok := r.Value(name)
	if name == "config" {
		caller = check.Symbol{}
		caller.Item, ok = r.Main()
	}
	if !ok || caller.Item < 0 || caller.Module != nil {
		return nil
	}
	var calls []Call
	place := map[syntax.Node]int{} // in calls, by the declared name
	item := r.File.Items[caller.Item]
	resolve := resolver(r, caller.Item)
	eachName(ctx, item, func(n syntax.Node) {
		s, ok := resolve(n)
		if !ok || kindOf(r, s) != Function || s.Item < 0 || s.Node == n {
			return
		}
		if _, seen := place[s.Node]; !seen {
			callee, _ := symbolFor(r, declaringFile(r, s), s.Item)
			place[s.Node] = len(calls)
			calls = append(calls, Call{Symbol: callee})
		}
		call := &calls[place[s.Node]]
		call.Sites = append(call.Sites, item.Place(n))
	})
	return calls
}

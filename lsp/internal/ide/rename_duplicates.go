package ide

import (
	"context"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// mostGuesses bounds the trials that are spent on telling two declarations' uses apart.
const mostGuesses = 32

// declarationsLike returns, in order, the top-level declarations that have the name of s, itself included.
func declarationsLike(r *check.Result, s check.Symbol) (all []check.Symbol) {
	if isLocal(s) || s.Kind == check.Field || !slices.ContainsFunc(r.Diagnostics, func(d syntax.Diagnostic) bool { return d.Code == "duplicate" }) {
		return []check.Symbol{s}
	}
	for i := range r.File.Items {
		for _, other := range r.Declared(i) {
			if other.Name == s.Name && isType(other) == isType(s) {
				all = append(all, other)
			}
		}
	}
	return all
}

// A use is a place where a name that is declared twice could mean either declaration.
type use struct {
	syntax.Span
	item  int
	meant check.Symbol
}

// usesAmong guesses what each use of the duplicates' name means: the one that it is inside of,
// or else the first that has the wanted type, or else the first.
func usesAmong(ctx context.Context, r *check.Result, duplicates []check.Symbol) (uses []use) {
	for _, index := range r.Mentions(duplicates[0]) {
		item := r.File.Items[index]
		resolve := resolver(r, index)
		eachName(ctx, item, func(n syntax.Node) {
			if nameOf(n) != duplicates[0].Name {
				return
			}
			if s, _ := resolve(n); !sameSymbol(s, duplicates[0]) || n == s.Node {
				return
			}
			meant := slices.IndexFunc(duplicates, func(s check.Symbol) bool { return s.Item == index })
			if meant < 0 && duplicates[0].Kind == check.Constructor {
				meant = constructorWanted(r, cursorAt(r.File, item.Place(n).End), duplicates)
			}
			uses = append(uses, use{item.Place(n), index, duplicates[max(meant, 0)]})
		})
	}
	return uses
}

// constructorWanted returns the index of the duplicate whose type is wanted at the cursor, or -1.
func constructorWanted(r *check.Result, c cursor, duplicates []check.Symbol) int {
	whole := c.node()
	switch outer := c.outer(1).(type) {
	case *syntax.PatCtor:
		whole = outer
	case *syntax.Apply:
		if outer.Fn == whole {
			whole = outer
		}
	}
	wanted := r.Facts(c.index).Expected(whole)
	return slices.IndexFunc(duplicates, func(s check.Symbol) bool {
		return !isUnknown(wanted) && wanted.Name == r.Declared(s.Item)[0].Name
	})
}

// renameAmong tries renaming one of several declarations with one name, and the uses that mean it.
// Where a guess about a use leaves an error in its declaration, the opposite one is tried.
func renameAmong(ctx context.Context, r *check.Result, duplicates []check.Symbol, s check.Symbol, at syntax.Span, name string) *trial {
	uses := usesAmong(ctx, r, duplicates)
	renamed := make([]bool, len(uses))
	for _, u := range uses {
		if u.Span == at {
			s = u.meant
		}
	}
	for i, u := range uses {
		renamed[i] = sameSymbol(u.meant, s)
	}
	try := func() *trial {
		edits := []syntax.Edit{{Span: r.File.Items[s.Item].Place(s.Node), Text: name}}
		for i, u := range uses {
			if renamed[i] {
				edits = append(edits, syntax.Edit{Span: u.Span, Text: name})
			}
		}
		return newTrial(ctx, r, edits)
	}
	best := try()
	guesses := 0
	added := best.addedErrors()
	for i, u := range uses {
		inItem := func(d syntax.Diagnostic) bool { return best.after.File.ItemAt(d.Start) == u.item }
		if guesses == mostGuesses || u.Span == at || !slices.ContainsFunc(added, inItem) {
			continue
		}
		guesses++
		renamed[i] = !renamed[i]
		if other := try(); len(other.addedErrors()) < len(added) {
			best = other
			added = other.addedErrors()
		} else {
			renamed[i] = !renamed[i]
		}
	}
	return best
}

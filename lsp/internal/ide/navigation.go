package ide

import (
	"context"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A Link leads from a name or an expression to a declaration.
type Link struct {
	From        syntax.Span
	Name, Whole syntax.Span // the declared name, and all of its declaration
}

// Definition returns the link to where the name at offset is declared. Built-in names have none.
func Definition(r *check.Result, offset int) []Link {
	c := cursorAt(r.File, offset)
	if s, ok := symbolAt(r, c); ok && s.Node != nil {
		return []Link{linkTo(r, c, s)}
	}
	return nil
}

func linkTo(r *check.Result, from cursor, s check.Symbol) Link {
	whole := s.Node
	if v := variantOf(r, s); v != nil {
		whole = v
	} else if !isLocal(s) {
		whole = declarationOf(r, s)
	}
	item := r.File.Items[s.Item]
	return Link{from.Place(from.node()), item.Place(s.Node), item.Place(whole)}
}

// TypeDefinition returns links to the file's types and aliases that the type at offset mentions,
// so that an ActorRef(Op(Int)) leads to Op.
func TypeDefinition(r *check.Result, offset int) []Link {
	c := cursorAt(r.File, offset)
	if c.node() == nil {
		return nil
	}
	t := r.Facts(c.index).TypeOf(c.node())
	if s, ok := symbolAt(r, c); ok {
		switch {
		case s.Kind == check.TypeName || s.Kind == check.Alias:
			return Definition(r, offset)
		case s.Kind == check.Constructor:
			t = finalResult(s.Type)
		case t == nil:
			t = typeOf(r, s)
		}
	}
	if t == nil {
		return nil
	}
	var links []Link
	seen := map[string]bool{}
	add := func(name string) {
		if s, ok := r.Type(name); ok && s.Node != nil && !seen[name] {
			seen[name] = true
			links = append(links, linkTo(r, c, s))
		}
	}
	types.Inspect(t, func(part *types.Type) bool {
		if part.Alias != nil {
			add(part.Alias.Name)
		}
		if part.Kind == types.Data && part.ID != types.Builtin {
			add(part.Name)
		}
		return true
	})
	return links
}

// A Reference is one occurrence of a name.
type Reference struct {
	syntax.Span
	Declares bool
}

// References returns, in order, every occurrence of the name at offset that means the same thing.
func References(ctx context.Context, r *check.Result, offset int) []Reference {
	s, ok := symbolAt(r, cursorAt(r.File, offset))
	if !ok {
		return nil
	}
	var all []Reference
	for _, item := range itemsNaming(r, s) {
		all = append(all, referencesIn(ctx, r, item, s)...)
	}
	return all
}

func referencesIn(ctx context.Context, r *check.Result, index int, s check.Symbol) []Reference {
	var found []Reference
	item, resolve := r.File.Items[index], resolver(r, index)
	eachName(ctx, item, func(n syntax.Node) {
		if nameOf(n) != s.Name {
			return
		}
		if meant, ok := resolve(n); ok && sameSymbol(meant, s) {
			found = append(found, Reference{item.Place(n), declares(n, s)})
		}
	})
	return found
}

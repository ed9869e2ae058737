package ide

import (
	"context"
	"iter"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A Link leads from a name or an expression to a declaration.
type Link struct {
	From        syntax.Span
	Module      *check.Result // where it leads, if that is another file
	Name, Whole syntax.Span   // the declared name, and all of its declaration
}

// Definition returns the link to where the name at offset is declared. Built-in names have none.
// A path or a prefix leads to the start of its module.
func Definition(r *check.Result, offset int) []Link {
	c := cursorAt(r.File, offset)
	if line, word := importAt(r.File, c); line != nil {
		if module := r.Imported(line); module != nil {
			return []Link{{From: word, Module: module}}
		}
		return nil
	}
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
	item := declaringFile(r, s).File.Items[s.Item]
	return Link{from.Place(bareSpan(from.node())), s.Module, item.Place(s.Node), item.Place(whole)}
}

// TypeDefinition returns links to the declared types and aliases that the type at offset mentions,
// so that an ActorRef(Op(Int)) leads to Op.
func TypeDefinition(r *check.Result, offset int) []Link {
	c := cursorAt(r.File, offset)
	if c.node() == nil {
		return nil
	}
	if line, _ := importAt(r.File, c); line != nil {
		return Definition(r, offset)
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
	seen := map[syntax.Node]bool{}
	add := func(s check.Symbol, found bool) {
		if found && s.Node != nil && !seen[s.Node] {
			seen[s.Node] = true
			links = append(links, linkTo(r, c, s))
		}
	}
	types.Inspect(t, func(part *types.Type) bool {
		if part.Alias != nil {
			add(r.Type(part.Alias.Name))
		}
		if isDeclared(part) && part.ID != types.Builtin {
			add(declarationOfType(r, part))
		}
		return true
	})
	return links
}

// A Reference is one occurrence of a name, without its prefix.
type Reference struct {
	Location
	Declares bool
}

// Occurrences returns, in order, every occurrence in r of the name or the prefix at offset that means the same thing.
func Occurrences(ctx context.Context, r *check.Result, offset int) []Reference {
	c := cursorAt(r.File, offset)
	if line, _ := importAt(r.File, c); line != nil {
		return prefixReferences(ctx, r, line)
	}
	if s, ok := symbolAt(r, c); ok {
		return referencesTo(ctx, r, s)
	}
	return nil
}

// References returns the [Occurrences] in r, and then those in other files.
func References(ctx context.Context, w Workspace, r *check.Result, offset int) (all []Reference) {
	c := cursorAt(r.File, offset)
	s, ok := symbolAt(r, c)
	if line, _ := importAt(r.File, c); line != nil || !ok {
		return Occurrences(ctx, r, offset)
	}
	for user, seen := range filesNaming(w, r, s) {
		for _, reference := range referencesTo(ctx, user, seen) {
			reference.Module = elsewhere(r, user)
			all = append(all, reference)
		}
	}
	return all
}

// filesNaming yields each file that can name s, starting with r, and s as that file sees it.
func filesNaming(w Workspace, r *check.Result, s check.Symbol) iter.Seq2[*check.Result, check.Symbol] {
	return func(yield func(*check.Result, check.Symbol) bool) {
		if !yield(r, s) || isLocal(s) || s.Node == nil {
			return
		}
		s.Module = declaringFile(r, s)
		for _, user := range usersOf(w, r, s.Module)[1:] {
			seen, ok := s, true
			if user.Name == s.Module.Name {
				seen, ok = namesake(user, s, s.Name)
			}
			if ok && !yield(user, seen) {
				return
			}
		}
	}
}

func referencesTo(ctx context.Context, r *check.Result, s check.Symbol) (all []Reference) {
	for _, item := range itemsNaming(r, s) {
		all = append(all, referencesIn(ctx, r, item, s)...)
	}
	return all
}

func referencesIn(ctx context.Context, r *check.Result, index int, s check.Symbol) []Reference {
	var found []Reference
	item := r.File.Items[index]
	resolve := resolver(r, index)
	isMeant := func(other check.Symbol) bool { return sameSymbol(other, s) }
	eachName(ctx, item, func(n syntax.Node) {
		if bare(nameOf(n)) != s.Name {
			return
		}
		if meant, ok := resolve(n); ok && (isMeant(meant) || index == 0 && slices.ContainsFunc(listedBy(r, n), isMeant)) {
			found = append(found, Reference{Location{Span: item.Place(bareSpan(n))}, declares(n, s)})
		}
	})
	return found
}

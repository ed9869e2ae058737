package ide

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// PrepareRename returns the name at offset, or says why there is nothing there to rename.
func PrepareRename(r *check.Result, offset int) (syntax.Span, error) {
	c := cursorAt(r.File, offset)
	if _, err := renamable(r, c); err != nil {
		return syntax.Span{}, err
	}
	return c.Place(c.node()), nil
}

func renamable(r *check.Result, c cursor) (check.Symbol, error) {
	s, ok := symbolAt(r, c)
	switch name := nameOf(c.node()); {
	case name == "":
		return s, errors.New("there is no name here to rename")
	case !ok:
		return s, fmt.Errorf("`%s` is not declared, so it cannot be renamed", name)
	case s.Node == nil:
		return s, fmt.Errorf("`%s` is built in, so it cannot be renamed", name)
	}
	return s, nil
}

// Rename returns the edits that rename what is at offset. It tries them, and refuses
// if any name in the file would then mean something else, or an error would appear.
func Rename(ctx context.Context, r *check.Result, offset int, name string) ([]syntax.Edit, error) {
	c := cursorAt(r.File, offset)
	s, err := renamable(r, c)
	if err != nil {
		return nil, err
	}
	if err := checkSpelling(s.Name, name); err != nil {
		return nil, err
	}
	var t *trial
	rivals := declarationsLike(r, s)
	if len(rivals) > 1 {
		t = renameAmong(ctx, r, rivals, s, c.Place(c.node()), name)
	} else {
		var edits []syntax.Edit
		for _, reference := range References(ctx, r, offset) {
			edits = append(edits, syntax.Edit{Span: reference.Span, Text: name})
		}
		t = newTrial(ctx, r, edits)
	}
	if name != s.Name {
		if err := t.checkRenaming(ctx, s, rivals, name); err != nil {
			return nil, fmt.Errorf("cannot rename `%s` to `%s`: %w", s.Name, name, err)
		}
	}
	return t.edits, nil
}

func checkSpelling(old, name string) error {
	tokens := syntax.Tokens(name)
	whole := len(tokens) == 1 && tokens[0].Span == span(0, len(name))
	switch kind := syntax.Tokens(old)[0].Kind; {
	case whole && tokens[0].Kind == syntax.KeywordToken:
		return fmt.Errorf("`%s` is a reserved word", name)
	case !whole || name == "_" || tokens[0].Kind != syntax.LowerToken && tokens[0].Kind != syntax.UpperToken:
		return fmt.Errorf("%q is not a name: start with a letter, and go on with letters, digits, _ or '", name)
	case tokens[0].Kind == kind:
		return nil
	case kind == syntax.UpperToken:
		return fmt.Errorf("`%s` must start with an upper-case letter, like `%s`", name, old)
	}
	return fmt.Errorf("`%s` must not start with an upper-case letter: only types and constructors do", name)
}

// checkRenaming is the verdict on a renaming. If every name keeps its declaration, the types and effects stay too.
func (t *trial) checkRenaming(ctx context.Context, s check.Symbol, rivals []check.Symbol, name string) error {
	r, after := t.before, t.after
	line := func(item int, n syntax.Span) int {
		line, _ := source.NewLines(r.File.Text).Position(r.File.Items[item].Place(n).Start, source.UTF8)
		return line + 1
	}
	for i, item := range r.File.Items {
		if len(item.Errors) > 0 && (i == s.Item || !isLocal(s)) && hidesName(ctx, item, s.Name) {
			return fmt.Errorf("the syntax error on line %d hides a `%s`; fix that first", line(i, item.Errors[0].Span), s.Name)
		}
	}
	items := slices.Concat(itemsNaming(r, s), r.Mentions(rivals[0]))
	if rival, ok := namesake(r, s, name); ok {
		if rival.Node != nil {
			return fmt.Errorf("that name is already declared on line %d", line(rival.Item, rival.Node.Pos()))
		}
		items = append(items, r.Mentions(rival)...)
	}
	slices.Sort(items)
	if len(after.File.Items) != len(r.File.Items) {
		return errors.New("the file would no longer parse the same way")
	}
	added := t.addedErrors()
	if len(rivals) > 1 { // the uses of a name that is declared twice were not checked, so their errors are not new
		added = slices.DeleteFunc(added, func(d syntax.Diagnostic) bool {
			return d.Code != "duplicate" && d.Code != "unknown-name" && slices.Contains(r.Mentions(rivals[0]), after.File.ItemAt(d.Start))
		})
	}
	if len(added) == 0 || added[0].Code != "duplicate" {
		for _, item := range slices.Compact(items) {
			if n := firstCaptured(ctx, r, after, item, rivals); n != nil && nameOf(n) == name {
				return fmt.Errorf("it would capture the `%s` on line %d", name, line(item, n.Pos()))
			} else if n != nil {
				return fmt.Errorf("on line %d it would be captured by another `%s`", line(item, n.Pos()), name)
			}
		}
	}
	if len(added) > 0 {
		return errors.New(added[0].Message)
	}
	return nil
}

// namesake returns the top-level or built-in symbol that a top-level s would collide with.
func namesake(r *check.Result, s check.Symbol, name string) (check.Symbol, bool) {
	switch s.Kind {
	case check.Definition, check.Constructor:
		return r.Value(name)
	case check.TypeName, check.Alias:
		return r.Type(name)
	}
	return check.Symbol{}, false
}

// hidesName reports whether the parser skipped an occurrence of name, which a rename would then miss.
func hidesName(ctx context.Context, item syntax.Item, name string) bool {
	inTree := map[int]bool{}
	eachName(ctx, item, func(n syntax.Node) { inTree[n.Pos().Start] = true })
	return slices.ContainsFunc(syntax.Tokens(item.Text), func(t syntax.Token) bool {
		return item.Text[t.Start:t.End] == name && !inTree[t.Start]
	})
}

// firstCaptured returns the first name in an item that is bound by something else after a renaming.
// A name that was unknown may become known: that is one way to fix a misspelt declaration.
// One that was declared twice may come to mean either declaration.
func firstCaptured(ctx context.Context, before, after *check.Result, item int, rivals []check.Symbol) syntax.Node {
	names, was := bindings(ctx, before, item)
	_, is := bindings(ctx, after, item)
	isRival := func(b binding) bool {
		return b.global && slices.ContainsFunc(rivals, func(s check.Symbol) bool { return s.Item == b.item })
	}
	for i, n := range names {
		if i >= len(is) {
			return n
		}
		settled := len(rivals) > 1 && nameOf(n) == rivals[0].Name && isRival(was[i]) && isRival(is[i])
		if was[i].known && was[i] != is[i] && !settled {
			return n
		}
	}
	return nil
}

// A binding identifies a declaration in a way that renaming does not change.
type binding struct {
	known, global bool
	item          int
	local         int // if the item declares it, which of its names does, from 1
}

func bindings(ctx context.Context, r *check.Result, item int) (names []syntax.Node, bound []binding) {
	ordinal := map[syntax.Node]int{}
	eachName(ctx, r.File.Items[item], func(n syntax.Node) {
		names = append(names, n)
		ordinal[n] = len(names)
	})
	resolve := resolver(r, item)
	for _, n := range names {
		s, known := resolve(n)
		bound = append(bound, binding{known, !isLocal(s), s.Item, ordinal[s.Node]})
	}
	return names, bound
}

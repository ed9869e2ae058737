package ide

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// PrepareRename returns the name at offset, or says why there is nothing there to rename.
func PrepareRename(r *check.Result, offset int) (syntax.Span, error) {
	c := cursorAt(r.File, offset)
	if line, word := importAt(r.File, c); line != nil {
		if c.node() == line.Path {
			return prefixSpan(line), checkOnPrefix(line, offset)
		}
		return word, nil
	}
	if _, err := renamable(r, c); err != nil {
		return syntax.Span{}, err
	}
	return c.Place(bareSpan(c.node())), nil
}

// checkOnPrefix refuses the part of an import's path that is not also its prefix.
func checkOnPrefix(line *syntax.Import, offset int) error {
	if touches(line.Path.Span, offset) && !touches(prefixSpan(line), offset) {
		return errors.New("to change a module's path, rename or move its file")
	}
	return nil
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
	case isLibrary(declaringFile(r, s)):
		return s, fmt.Errorf("`%s` is part of the standard library, so it cannot be renamed", name)
	}
	return s, nil
}

// Rename returns the edits that rename what is at offset, in every file that names it. It tries them,
// and refuses if any name would then mean something else, or an error would appear.
func Rename(ctx context.Context, w Workspace, r *check.Result, offset int, name string) ([]FileEdits, error) {
	c := cursorAt(r.File, offset)
	if line, _ := importAt(r.File, c); line != nil {
		if err := checkOnPrefix(line, offset); err != nil {
			return nil, err
		}
		return renamePrefix(ctx, r, line, name)
	}
	s, err := renamable(r, c)
	if err != nil {
		return nil, err
	}
	if err := checkSpelling(s.Name, name); err != nil {
		return nil, err
	}
	refusal := "cannot rename `" + s.Name + "` to `" + name + "`: "
	home := r
	at := c.Place(c.node())
	users := []*check.Result{r}
	if !isLocal(s) {
		users = usersOf(w, r, declaringFile(r, s))
	}
	inHome := ""
	if s.Module != nil {
		home = users[slices.IndexFunc(users, func(user *check.Result) bool { return user.Name == s.Module.Name })]
		s, _ = namesake(home, s, s.Name)
		if s.Node == nil || s.Module != nil {
			return nil, errors.New(refusal + fileName(home) + " has just changed")
		}
		at = home.File.Items[s.Item].Place(s.Node)
		inHome = "in " + fileName(home) + ", "
	}
	own, err := renameWithin(ctx, home, s, at, name)
	if err != nil {
		return nil, fmt.Errorf("%s%s%w", refusal, inHome, err)
	}
	all, err := propagate(ctx, r, users, own, s, name)
	if err != nil {
		return nil, fmt.Errorf("%s%w", refusal, err)
	}
	return all, nil
}

// renameWithin tries a renaming in the file that declares s, which is named at a span.
func renameWithin(ctx context.Context, r *check.Result, s check.Symbol, at syntax.Span, name string) (t *trial, err error) {
	duplicates := declarationsLike(r, s)
	if len(duplicates) > 1 {
		t = renameAmong(ctx, r, duplicates, s, at, name)
	} else {
		var edits []syntax.Edit
		for _, reference := range referencesTo(ctx, r, s) {
			edits = append(edits, syntax.Edit{Span: reference.Span, Text: name})
		}
		t = newTrial(ctx, r, edits)
	}
	if name != s.Name {
		err = t.checkRenaming(ctx, s, duplicates, name)
	}
	return t, err
}

func checkSpelling(old, name string) error {
	tokens := syntax.Tokens(name)
	if name == "import" { // a keyword only at the start of a text
		tokens[0].Kind = syntax.LowerToken
	}
	whole := len(tokens) == 1 && tokens[0].Span == span(0, len(name)) && prefixOf(name) == ""
	switch kind := syntax.Tokens("(" + old)[1].Kind; {
	case whole && tokens[0].Kind == syntax.KeywordToken:
		return fmt.Errorf("`%s` is a reserved word", name)
	case !whole || name == "_" || !scan.IsName(tokens[0]):
		return fmt.Errorf("%q is not a name: start with a letter, and go on with letters, digits, _ or '", name)
	case tokens[0].Kind == kind:
		return nil
	case kind == syntax.UpperToken:
		return fmt.Errorf("`%s` must start with an upper-case letter, like `%s`", name, old)
	}
	return fmt.Errorf("`%s` must not start with an upper-case letter: only types and constructors do", name)
}

// checkRenaming is the verdict on a renaming. If every name keeps its declaration, the types and effects stay too.
func (t *trial) checkRenaming(ctx context.Context, s check.Symbol, duplicates []check.Symbol, name string) error {
	r, after := t.before, t.after
	line := func(item int, n syntax.Span) int { return lineAt(r, r.File.Items[item].Place(n).Start) }
	isOldName := func(word string) bool { return word == s.Name }
	for i, item := range r.File.Items {
		if (i == s.Item || !isLocal(s)) && hiddenName(ctx, item, isOldName) != "" {
			return fmt.Errorf("the syntax error on line %d hides a `%s`; fix that first", line(i, item.Errors[0].Span), s.Name)
		}
	}
	if err := checkFieldsKnown(ctx, r, s); err != nil {
		return err
	}
	items := slices.Concat(itemsNaming(r, s), r.Mentions(duplicates[0]))
	if existing, ok := namesake(r, s, name); ok {
		if existing.Module != nil {
			return errors.New("that name is already imported")
		}
		if existing.Node != nil {
			return fmt.Errorf("that name is already declared on line %d", line(existing.Item, existing.Node.Pos()))
		}
		items = append(items, r.Mentions(existing)...)
	}
	slices.Sort(items)
	if len(after.File.Items) != len(r.File.Items) {
		return errors.New("the file would no longer parse the same way")
	}
	added := t.addedErrors()
	if len(duplicates) > 1 { // the uses of a name that is declared twice were not checked, so their errors are not new
		added = slices.DeleteFunc(added, func(d syntax.Diagnostic) bool {
			atUse := slices.Contains(r.Mentions(duplicates[0]), after.File.ItemAt(d.Start))
			return atUse && d.Code != "duplicate" && d.Code != "unknown-name"
		})
	}
	if len(added) == 0 || added[0].Code != "duplicate" {
		for _, item := range slices.Compact(items) {
			if err := t.capture(ctx, item, duplicates, name); err != nil {
				return err
			}
		}
	}
	if len(added) > 0 {
		return errors.New(added[0].Message)
	}
	return nil
}

// capture says which name in an item would mean something else, if any would.
func (t *trial) capture(ctx context.Context, item int, duplicates []check.Symbol, name string) error {
	n := firstCaptured(ctx, t.before, t.after, item, duplicates)
	if n == nil {
		return nil
	}
	line := lineAt(t.before, t.before.File.Items[item].Place(n).Start)
	if nameOf(n) == name {
		return fmt.Errorf("it would capture the `%s` on line %d", name, line)
	}
	return fmt.Errorf("on line %d it would be captured by another `%s`", line, name)
}

// namesake returns the top-level or built-in symbol that a top-level s would collide with.
func namesake(r *check.Result, s check.Symbol, name string) (check.Symbol, bool) {
	switch s.Kind {
	case check.Definition, check.Constructor:
		return r.Value(name)
	case check.TypeName, check.Alias:
		return r.Type(name)
	case check.Field:
		return r.Field(s.Owner, name)
	}
	return check.Symbol{}, false
}

// hiddenName returns a word that is to be renamed but that the parser skipped, or "".
func hiddenName(ctx context.Context, item syntax.Item, renamed func(word string) bool) string {
	if len(item.Errors) == 0 {
		return ""
	}
	inTree := map[int]bool{}
	eachName(ctx, item, func(n syntax.Node) { inTree[n.Pos().Start] = true })
	for _, t := range syntax.Tokens(item.Text) {
		if !scan.IsName(t) || inTree[t.Start] {
			continue
		}
		whole := item.Text[t.Start:t.End]
		for _, word := range []string{whole, prefixOf(whole), bare(whole)} { // it may be a variable and its field
			if renamed(word) {
				return word
			}
		}
	}
	return ""
}

// firstCaptured returns the first name in an item that is bound by something else after a renaming.
// A name that was unknown may become known: that is one way to fix a misspelt declaration.
// One that was declared twice may come to mean either declaration.
func firstCaptured(ctx context.Context, before, after *check.Result, item int, duplicates []check.Symbol) syntax.Node {
	names, was := bindings(ctx, before, item)
	_, is := bindings(ctx, after, item)
	isDuplicate := func(b binding) bool {
		return b.global && slices.ContainsFunc(duplicates, func(s check.Symbol) bool { return s.Item == b.item })
	}
	for i, n := range names {
		if i >= len(is) {
			return n
		}
		settled := len(duplicates) > 1 && nameOf(n) == duplicates[0].Name && isDuplicate(was[i]) && isDuplicate(is[i])
		if was[i].known && was[i] != is[i] && !settled {
			return n
		}
	}
	return nil
}

// A binding identifies a declaration in a way that renaming does not change.
type binding struct {
	known, global bool
	module        string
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
		bound = append(bound, binding{
			known:  known,
			global: !isLocal(s),
			module: declaringFile(r, s).Name,
			item:   s.Item,
			local:  ordinal[s.Node],
		})
	}
	return names, bound
}

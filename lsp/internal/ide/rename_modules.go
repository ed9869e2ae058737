package ide

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// FileEdits are the edits to one file, in order.
type FileEdits struct {
	Module *check.Result // nil for the file that was asked about
	Edits  []syntax.Edit
}

// A spreader carries a renaming from a module to the files that import it, and tries each with the others renamed.
type spreader struct {
	ctx     context.Context
	symbol  check.Symbol // its Module is set
	name    string
	stays   bool // the old name is declared twice, so importers keep it
	users   map[string]*check.Result
	trials  map[string]*trial
	refusal error // the first; a module's comes before those that it causes in its importers
}

// spread returns the edits of every file, given the trial of the one that declares s.
func spread(ctx context.Context, r *check.Result, users []*check.Result, own *trial, s check.Symbol, name string) (all []FileEdits, err error) {
	home := own.before
	sp := spreader{
		ctx:    ctx,
		symbol: s,
		name:   name,
		stays:  len(declarationsLike(home, s)) > 1,
		users:  map[string]*check.Result{},
		trials: map[string]*trial{home.Name: own},
	}
	sp.symbol.Module = home
	for _, user := range users {
		sp.users[user.Name] = user
	}
	for _, user := range each(ctx, users) {
		t := sp.trialOf(user)
		if sp.refusal != nil {
			return nil, sp.refusal
		}
		if len(t.edits) > 0 {
			all = append(all, FileEdits{elsewhere(r, user), t.edits})
		}
	}
	return all, nil
}

func (sp *spreader) trialOf(user *check.Result) *trial {
	if t := sp.trials[user.Name]; t != nil {
		return t
	}
	sp.trials[user.Name] = &trial{before: user, after: user} // ends a cycle among files of different ages
	renamed := func(module *check.Result) *check.Result {
		if current := sp.users[module.Name]; current != nil {
			return sp.trialOf(current).after
		}
		return module
	}
	t := importer{file: user, instead: renamed}.try(sp.ctx, sp.editsIn(user))
	sp.trials[user.Name] = t
	if sp.refusal == nil && sp.name != sp.symbol.Name {
		if err := sp.verdict(t); err != nil {
			sp.refusal = fmt.Errorf("in %s, %w", fileName(user), err)
		}
	}
	return t
}

func (sp *spreader) editsIn(user *check.Result) (edits []syntax.Edit) {
	if sp.stays {
		return nil
	}
	for _, reference := range referencesTo(sp.ctx, user, sp.symbol) {
		edit := syntax.Edit{Span: reference.Span, Text: sp.name}
		// One listed name may bring a type and a constructor. The list keeps those that the file needs.
		both := listedBy(user, cursorAt(user.File, reference.End).node())
		if len(both) == 2 && sp.name != sp.symbol.Name {
			other := both[0]
			if isType(other) == isType(sp.symbol) {
				other = both[1]
			}
			if usesBare(sp.ctx, user, other) {
				edit.Text = other.Name + ", " + sp.name
				if !usesBare(sp.ctx, user, sp.symbol) {
					continue
				}
			}
		}
		edits = append(edits, edit)
	}
	return edits
}

// usesBare reports whether a declaration in r names the imported s without a prefix.
func usesBare(ctx context.Context, r *check.Result, s check.Symbol) bool {
	return slices.ContainsFunc(referencesTo(ctx, r, s), func(reference Reference) bool {
		c := cursorAt(r.File, reference.End)
		return c.index > 0 && nameOf(c.node()) == s.Name
	})
}

// verdict says why an importer cannot take the renaming, if it cannot.
func (sp *spreader) verdict(t *trial) error {
	r, old := t.before, sp.symbol.Name
	var spellings []string
	for _, line := range r.File.Imports() {
		if module := r.Imported(line); module != nil && module.Name == sp.symbol.Module.Name {
			spellings = append(spellings, line.Prefix()+"."+old)
			if slices.ContainsFunc(line.Names, func(n *syntax.Ident) bool { return n.Name == old }) {
				spellings = append(spellings, old)
			}
		}
	}
	isSpelling := func(word string) bool { return slices.Contains(spellings, word) }
	switch {
	case len(t.edits) > 0 && strings.HasPrefix(sp.name, "_"):
		return fmt.Errorf("line %d uses it, and a name that starts with `_` is private", lineAt(r, t.edits[0].Start))
	case len(t.edits) > 0 && sp.name == "main":
		return fmt.Errorf("line %d uses it, and `main` cannot be imported", lineAt(r, t.edits[0].Start))
	case strings.HasPrefix(old, "_"):
		if uses := namesWhere(sp.ctx, r, isSpelling); len(uses) > 0 {
			return fmt.Errorf("line %d uses it although it is private; fix that first", lineAt(r, uses[0].Start))
		}
	}
	if rival, ok := namesake(r, sp.symbol, sp.name); ok && rival.Node != nil && isSpelling(old) && len(t.edits) > 0 {
		if rival.Module != nil {
			return errors.New("that name is already imported")
		}
		declared := r.File.Items[rival.Item].Place(rival.Node)
		return fmt.Errorf("that name is already declared on line %d", lineAt(r, declared.Start))
	}
	return t.keepsMeanings(sp.ctx, isSpelling, sp.name)
}

// keepsMeanings is the verdict on respelling some imported words, so that they hold a new name.
func (t *trial) keepsMeanings(ctx context.Context, respelt func(word string) bool, name string) error {
	r := t.before
	if len(t.after.File.Items) != len(r.File.Items) {
		return errors.New("the file would no longer parse the same way")
	}
	for i, item := range each(ctx, r.File.Items) {
		if word := hiddenName(ctx, item, respelt); word != "" {
			line := lineAt(r, item.Place(item.Errors[0].Span).Start)
			return fmt.Errorf("the syntax error on line %d hides a `%s`; fix that first", line, word)
		}
		if i > 0 && len(t.edits) > 0 && strings.Contains(t.after.File.Items[i].Text, name) {
			if err := t.capture(ctx, i, nil, name); err != nil {
				return err
			}
		}
	}
	if added := t.addedErrors(); len(added) > 0 {
		return errors.New(added[0].Message)
	}
	return nil
}

// namesWhere returns the places of the names in r that are spelt in some way.
func namesWhere(ctx context.Context, r *check.Result, spelt func(string) bool) (found []syntax.Span) {
	for _, item := range r.File.Items {
		eachName(ctx, item, func(n syntax.Node) {
			if spelt(nameOf(n)) {
				found = append(found, item.Place(n))
			}
		})
	}
	return found
}

// prefixSpan returns the word of an import that gives its prefix.
func prefixSpan(line *syntax.Import) syntax.Span {
	if line.As != nil {
		return line.As.Span
	}
	return span(max(line.Path.End-len(line.Prefix()), line.Path.Start), line.Path.End)
}

// prefixReferences returns the word that gives an import its prefix, and then each use of that.
func prefixReferences(ctx context.Context, r *check.Result, line *syntax.Import) []Reference {
	prefix := line.Prefix()
	found := []Reference{{Location{Span: prefixSpan(line)}, true}}
	if importAs(r.File, prefix) != line {
		return found
	}
	for _, use := range namesWhere(ctx, r, func(name string) bool { return prefixOf(name) == prefix }) {
		found = append(found, Reference{Location: Location{Span: span(use.Start, use.Start+len(prefix))}})
	}
	return found
}

// renamePrefix gives an import another prefix, by writing, changing or dropping its "as".
func renamePrefix(ctx context.Context, r *check.Result, line *syntax.Import, name string) ([]FileEdits, error) {
	old := line.Prefix()
	if err := checkSpelling("x", name); err != nil {
		return nil, err
	}
	if rival := importAs(r.File, name); rival != nil && rival != line {
		return nil, fmt.Errorf("cannot rename `%s` to `%s`: the import on line %d has that prefix", old, name, lineAt(r, rival.Start))
	}
	var edits []syntax.Edit
	switch own := name == lastSegment(line.Path.Name); {
	case line.As == nil && !own:
		edits = append(edits, syntax.Edit{Span: point(line.Path.End), Text: " as " + name})
	case line.As != nil && own && !strings.Contains(r.File.Text[line.Path.End:line.As.Start], "//"):
		edits = append(edits, syntax.Edit{Span: span(line.Path.End, line.As.End)})
	case line.As != nil:
		edits = append(edits, syntax.Edit{Span: line.As.Span, Text: name})
	}
	for _, use := range prefixReferences(ctx, r, line)[1:] {
		edits = append(edits, syntax.Edit{Span: use.Span, Text: name})
	}
	t := newTrial(ctx, r, edits)
	if err := t.keepsMeanings(ctx, func(word string) bool { return prefixOf(word) == old }, name); err != nil {
		return nil, fmt.Errorf("cannot rename `%s` to `%s`: %w", old, name, err)
	}
	return []FileEdits{{Edits: t.edits}}, nil
}

func lineAt(r *check.Result, offset int) int {
	line, _ := source.NewLines(r.File.Text).Position(offset, source.UTF8)
	return line + 1
}

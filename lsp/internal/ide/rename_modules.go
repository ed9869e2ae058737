package ide

import (
	"cmp"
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

// A propagator carries a renaming from a module to the files that import it, and tries each with the others renamed.
type propagator struct {
	ctx     context.Context
	symbol  check.Symbol // its Module is set
	name    string
	stays   bool // the old name is declared twice, so importers keep it
	users   map[string]*check.Result
	trials  map[string]*trial
	refusal error // the first; a module's comes before those that it causes in its importers
}

// propagate returns the edits of every file, given the trial of the one that declares s.
func propagate(ctx context.Context, r *check.Result, users []*check.Result, own *trial, s check.Symbol, name string) (all []FileEdits, err error) {
	home := own.before
	p := propagator{
		ctx:    ctx,
		symbol: s,
		name:   name,
		stays:  len(declarationsLike(home, s)) > 1,
		users:  map[string]*check.Result{},
		trials: map[string]*trial{home.Name: own},
	}
	p.symbol.Module = home
	for _, user := range users {
		p.users[user.Name] = user
	}
	for _, user := range each(ctx, users) {
		t := p.trialOf(user)
		if p.refusal != nil {
			return nil, p.refusal
		}
		if len(t.edits) > 0 {
			all = append(all, FileEdits{elsewhere(r, user), t.edits})
		}
	}
	return all, nil
}

func (p *propagator) trialOf(user *check.Result) *trial {
	if t := p.trials[user.Name]; t != nil {
		return t
	}
	p.trials[user.Name] = &trial{before: user, after: user} // ends a cycle among files of different ages
	renamed := func(module *check.Result) *check.Result {
		if current := p.users[module.Name]; current != nil {
			return p.trialOf(current).after
		}
		return module
	}
	t := importer{file: user, instead: renamed}.try(p.ctx, p.editsIn(user))
	p.trials[user.Name] = t
	if p.refusal == nil && p.name != p.symbol.Name {
		if err := p.verdict(t); err != nil {
			p.refusal = fmt.Errorf("in %s, %w", fileName(user), err)
		}
	}
	return t
}

func (p *propagator) editsIn(user *check.Result) (edits []syntax.Edit) {
	if p.stays {
		return nil
	}
	for _, reference := range referencesTo(p.ctx, user, p.symbol) {
		edit := syntax.Edit{Span: reference.Span, Text: p.name}
		// One listed name may bring a type and a constructor. The list keeps those that the file needs.
		both := listedBy(user, cursorAt(user.File, reference.End).node())
		if len(both) == 2 && p.name != p.symbol.Name {
			other := both[0]
			if isType(other) == isType(p.symbol) {
				other = both[1]
			}
			if usesBare(p.ctx, user, other) {
				edit.Text = other.Name + ", " + p.name
				if !usesBare(p.ctx, user, p.symbol) {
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
func (p *propagator) verdict(t *trial) error {
	r, old := t.before, p.symbol.Name
	if p.symbol.Kind == check.Field { // it has no prefix, and is never private
		return cmp.Or(checkFieldsKnown(p.ctx, r, p.symbol), t.keepsMeanings(p.ctx, func(word string) bool { return word == old }, p.name))
	}
	var spellings []string
	for _, line := range r.File.Imports() {
		if module := r.Imported(line); module != nil && module.Name == p.symbol.Module.Name {
			spellings = append(spellings, line.Prefix()+"."+old)
			if slices.ContainsFunc(line.Names, func(n *syntax.Ident) bool { return n.Name == old }) {
				spellings = append(spellings, old)
			}
		}
	}
	isSpelling := func(word string) bool { return slices.Contains(spellings, word) }
	switch {
	case len(t.edits) > 0 && strings.HasPrefix(p.name, "_"):
		return fmt.Errorf("line %d uses it, and a name that starts with `_` is private", lineAt(r, t.edits[0].Start))
	case len(t.edits) > 0 && p.name == "main":
		return fmt.Errorf("line %d uses it, and `main` cannot be imported", lineAt(r, t.edits[0].Start))
	case strings.HasPrefix(old, "_"):
		if uses := namesWhere(p.ctx, r, isSpelling); len(uses) > 0 {
			return fmt.Errorf("line %d uses it although it is private; fix that first", lineAt(r, uses[0].Start))
		}
	}
	if existing, ok := namesake(r, p.symbol, p.name); ok && existing.Node != nil && isSpelling(old) && len(t.edits) > 0 {
		if existing.Module != nil {
			return errors.New("that name is already imported")
		}
		declared := r.File.Items[existing.Item].Place(existing.Node)
		return fmt.Errorf("that name is already declared on line %d", lineAt(r, declared.Start))
	}
	return t.keepsMeanings(p.ctx, isSpelling, p.name)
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

func lineAt(r *check.Result, offset int) int {
	line, _ := source.NewLines(r.File.Text).Position(offset, source.UTF8)
	return line + 1
}

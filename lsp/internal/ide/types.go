package ide

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// shownNodes is how much of a type an editor is sent.
const shownNodes = 200

func newPrinter(all ...*types.Type) *types.Printer {
	p := types.NewPrinter(all...)
	p.Written, p.Limit = true, shownNodes
	return p
}

func spell(t *types.Type) string { return newPrinter(t).String(t) }

// printerIn returns a printer that names variables as the type of the item's definition does.
func printerIn(r *check.Result, item int, others ...*types.Type) *types.Printer {
	own := definedType(r, item)
	if own == nil {
		return newPrinter(others...)
	}
	// Printed alone, the type leaves out some mailboxes. They must not use up a letter, or count as a use.
	p := newPrinter(append(others, instanceOf(own, own))...)
	for _, v := range shownVariables(own) {
		p.Syntax(v)
	}
	return p
}

// shownVariables returns the variables of t in the order that [spell] writes them.
func shownVariables(t *types.Type) (shown []*types.Type) {
	p := newPrinter(t)
	tree := p.Syntax(t)
	byName := map[string]*types.Type{}
	for _, v := range types.Vars(t) {
		if written, ok := p.Syntax(v).(*syntax.TypeVar); ok {
			byName[written.Name] = v
		}
	}
	syntax.Inspect(tree, func(n syntax.Node) bool {
		if written, ok := n.(*syntax.TypeVar); ok && byName[written.Name] != nil {
			shown = append(shown, byName[written.Name])
		}
		return true
	})
	return shown
}

// instanceOf fills in the variables that general shows with what they are in used.
// The mailboxes that it leaves out stay out: that print runs in this actor is no news.
func instanceOf(general, used *types.Type) *types.Type {
	if invalid(used) || !compatible(general, used) {
		return general
	}
	found := types.Match(general, used)
	filled := types.Substitution{}
	for _, v := range types.Vars(general) {
		filled[v.ID] = types.InvalidType
	}
	for _, v := range shownVariables(general) {
		filled[v.ID] = cmp.Or(found[v.ID], types.InvalidType)
	}
	return types.Substitute(general, filled)
}

// definedType returns the type of an item that is a def, or nil.
func definedType(r *check.Result, item int) *types.Type {
	if declared := r.Declared(item); len(declared) > 0 && declared[0].Kind == check.Definition {
		return typeOf(r, declared[0])
	}
	return nil
}

// isUnknown reports whether t says nothing about its values.
func isUnknown(t *types.Type) bool { return t == nil || t.Kind == types.Var || t.Kind == types.Invalid }

func invalid(t *types.Type) bool { return t == nil || t.Kind == types.Invalid }

func hasInvalid(t *types.Type) (found bool) {
	if t == nil {
		return true
	}
	types.Inspect(t, func(part *types.Type) bool {
		found = found || part.Kind == types.Invalid
		return !found && !part.Ground()
	})
	return found
}

// compatible reports whether a and b agree wherever neither is unknown.
func compatible(a, b *types.Type) bool {
	return compatibleBy(a, b, func(a, b *types.Type) bool { return a.ID == b.ID && a.Name == b.Name })
}

func compatibleBy(a, b *types.Type, sameData func(a, b *types.Type) bool) bool {
	budget := shownNodes
	var agree func(a, b *types.Type) bool
	agree = func(a, b *types.Type) bool {
		budget--
		if budget < 0 || isUnknown(a) || isUnknown(b) {
			return true
		}
		if a.Kind != b.Kind || isDeclared(a) && !sameData(a, b) || a.Kind == types.Bound && a.ID != b.ID {
			return false
		}
		return slices.EqualFunc(a.Args, b.Args, agree)
	}
	return agree(a, b)
}

// isDeclared reports whether t is the name of a variant type or of a protocol.
func isDeclared(t *types.Type) bool { return t.Kind == types.Data || t.Kind == types.Protocol }

// finalResult returns what t gives once it has all its arguments.
func finalResult(t *types.Type) *types.Type {
	for t != nil && t.Kind == types.Func {
		t = t.Args[1]
	}
	return t
}

// carried returns the type of the messages for a channel or an actor, or nil.
func carried(t *types.Type) *types.Type {
	if t == nil || t.Kind != types.Chan && t.Kind != types.Actor {
		return nil
	}
	return t.Args[0]
}

// showsMailbox reports whether p writes the mailbox of an arrow.
func showsMailbox(p *types.Printer, arrow *types.Type) bool {
	written, ok := p.Syntax(arrow.WithAlias(nil)).(*syntax.TypeArrow)
	return ok && written.Mailbox != nil
}

// arrowsOf returns the arrow that takes each of a def's groups of parameters, or nil if t has too few.
func arrowsOf(def *syntax.Def, t *types.Type) (arrows []*types.Type) {
	for range def.Params {
		if t == nil || t.Kind != types.Func {
			return nil
		}
		arrows = append(arrows, t)
		t = t.Args[1]
	}
	return arrows
}

// factors splits a product into at most n types.
func factors(t *types.Type, n int) (parts []*types.Type) {
	for ; len(parts)+1 < n && t.Kind == types.Product; t = t.Args[1] {
		parts = append(parts, t.Args[0])
	}
	return append(parts, t)
}

package erlang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// isTotal reports whether e surely gives a value and does nothing else, so that it may be computed when it is not needed.
func (w *writer) isTotal(e syntax.Expr) bool {
	mayGoOn := func(n syntax.Node) bool {
		name, ok := n.(*syntax.Var)
		return ok && w.definition(name) != nil && !w.terminates(w.definition(name))
	}
	return w.effectOf(e) != hasEffects && !tree.Contains(e, mayGoOn)
}

// terminates reports whether a def with no effects surely returns.
func (w *writer) terminates(d *definition) bool {
	result, known := w.terminating[d]
	if known {
		return result
	}
	w.terminating[d] = false // as it is if it comes back to itself through another def
	result = !slices.ContainsFunc(d.callees(), func(used *definition) bool { return used != d && !w.terminates(used) })
	if result && slices.Contains(d.callees(), d) {
		result = w.descends(d)
	}
	w.terminating[d] = result
	return result
}

// descends reports whether a def has a parameter for which each call of itself passes a proper part of that parameter.
func (w *writer) descends(d *definition) bool {
	item := w.Decl(d.item)
	isSelf := func(e syntax.Expr) bool { return item.Def(syntax.Bare(e)) == item.Decl }
	for i, param := range d.paramPatterns() {
		parts := map[syntax.Node]bool{}
		ascends := false
		var visit func(syntax.Node) bool
		visit = func(n syntax.Node) bool {
			w.Tick(1)
			switch n := n.(type) {
			case *syntax.Case:
				if item.Binder(syntax.Bare(n.Subject)) == syntax.Bare(param) {
					addProperParts(n.Arms, parts)
				}
			case *syntax.Apply:
				args := split(n.Arg, d.arity)
				if isSelf(n.Fn) && len(args) == d.arity && parts[item.Binder(syntax.Bare(args[i]))] {
					syntax.Inspect(n.Arg, visit)
					return false
				}
			case *syntax.Var:
				ascends = ascends || isSelf(n)
			}
			return true
		}
		syntax.Inspect(d.body, visit)
		if !ascends {
			return true
		}
	}
	return false
}

// addProperParts adds the names that the arms bind to something less than the whole subject.
func addProperParts(arms []*syntax.Arm, parts map[syntax.Node]bool) {
	for _, a := range arms {
		if len(syntax.Alternatives(a.Pattern)) > 1 || nameOf(a.Pattern) != "" {
			continue
		}
		syntax.Inspect(a.Pattern, func(n syntax.Node) bool {
			parts[n] = tree.Is[*syntax.PatVar](n)
			return true
		})
	}
}

package step

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// This file finds the comparisons that may be of functions. Substitution puts a value where only a
// type variable was known, so a state may need a [spelling] for them that the source did not.

// A comparison is an == or a != whose type has variables.
type comparison struct {
	op    syntax.Op
	at    syntax.Span // in the file
	holds []holder
}

// A holder is a type variable, by its recursive group and its number there, or else anyFunction.
type holder struct{ group, id int }

var anyFunction = holder{group: -1}

// comparisonsOfFunctions returns those whose operands substitution may show to hold a function,
// which the checker accepts only through a type variable.
func (p *program) comparisonsOfFunctions() []comparison {
	var found []comparison
	p.inspect(func(item int, n syntax.Node) {
		if m, ok := n.(*syntax.Binary); ok && (m.Op == syntax.Eq || m.Op == syntax.NotEq) {
			if t := p.Facts(item).TypeOf(m.X); !t.Ground() {
				found = append(found, comparison{m.Op, p.File.Items[item].Place(m.OpSpan), p.held(item, t)})
			}
		}
	})
	if len(found) == 0 {
		return nil
	}
	mayHoldFunction := p.holdersOfFunctions()
	return slices.DeleteFunc(found, func(c comparison) bool {
		return !slices.ContainsFunc(c.holds, func(h holder) bool { return mayHoldFunction[h] })
	})
}

// holdersOfFunctions returns anyFunction, and the variables that some chain of uses gives a type that holds one.
func (p *program) holdersOfFunctions() map[holder]bool {
	heldBy := map[holder][]holder{}
	p.inspect(func(item int, n syntax.Node) {
		use, ok := n.(*syntax.Var)
		if !ok {
			return
		}
		if _, defined := p.def(use.Name); defined >= 0 {
			for id, t := range p.Facts(item).Instance(use) {
				for _, h := range p.held(item, t) {
					heldBy[h] = append(heldBy[h], p.variable(defined, id))
				}
			}
		}
	})
	reached := map[holder]bool{}
	for pending := []holder{anyFunction}; len(pending) > 0; pending = pending[1:] {
		if h := pending[0]; !reached[h] {
			reached[h] = true
			pending = append(pending, heldBy[h]...)
		}
	}
	return reached
}

func (p *program) variable(item, id int) holder { return holder{slices.Min(p.Group(item)), id} }

// held returns the functions and variables that can be got out of a type in an item, without communicating.
func (p *program) held(item int, t *types.Type) (found []holder) {
	p.Parts(t, func(part *types.Type) {
		switch part.Kind {
		case types.Func:
			found = append(found, anyFunction)
		case types.Var:
			found = append(found, p.variable(item, part.ID))
		}
	})
	return found
}

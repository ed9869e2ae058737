package step

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// This file works out what the type variables of a program may stand for. Substitution puts a value where
// only a variable's type was known, so a state may need a [spelling] that the source did not.

// A comparison is an == or a != whose type has variables.
type comparison struct {
	op    syntax.Op
	at    syntax.Span // in the file
	holds []holder
}

// A holder is a type variable, by its recursive group and its number there, or else one of these two.
type holder struct{ group, id int }

var anyFunction, anyEnding = holder{-1, 0}, holder{-1, 1}

type holderSet map[holder]bool

func (set holderSet) hasAny(holders []holder) bool {
	return slices.ContainsFunc(holders, func(h holder) bool { return set[h] })
}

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
	mayHoldFunction := p.holdersOf(anyFunction)
	return slices.DeleteFunc(found, func(c comparison) bool { return !mayHoldFunction.hasAny(c.holds) })
}

// mayBufferEnding reports whether a value in a buffer may hold one of the built-in Ending.
func (p *program) mayBufferEnding() bool {
	mayHoldEnding := p.holdersOf(anyEnding)
	found := false
	p.inspect(func(item int, n syntax.Node) {
		given := givenBy(n)
		if given != nil && mayHoldEnding.hasAny(p.held(item, p.Facts(item).TypeOf(given))) {
			found = true
		}
	})
	return found
}

// givenBy returns what n puts in a buffer, or nil.
func givenBy(n syntax.Node) syntax.Expr {
	switch n := n.(type) {
	case *syntax.Prim:
		if n.Op == syntax.Give {
			return n.Args[0]
		}
	case *syntax.Offer:
		if n.Op == syntax.Give {
			return n.Args[0]
		}
	}
	return nil
}

// holdersOf returns what is sought, and the variables that some chain of uses gives a type that holds it.
func (p *program) holdersOf(sought holder) holderSet {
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
	reached := holderSet{}
	for pending := []holder{sought}; len(pending) > 0; pending = pending[1:] {
		if h := pending[0]; !reached[h] {
			reached[h] = true
			pending = append(pending, heldBy[h]...)
		}
	}
	return reached
}

func (p *program) variable(item, id int) holder { return holder{slices.Min(p.Group(item)), id} }

// held returns the functions, Endings and variables that can be got out of a type in an item, without communicating.
func (p *program) held(item int, t *types.Type) (found []holder) {
	opened := map[string]bool{}
	var visit func(*types.Type) bool
	visit = func(part *types.Type) bool {
		switch part.Kind {
		case types.Func:
			found = append(found, anyFunction)
		case types.Var:
			found = append(found, p.variable(item, part.ID))
		case types.Data:
			if part.ID == types.Builtin && part.Name == "Ending" {
				found = append(found, anyEnding)
			}
			if part.ID == types.Builtin || opened[part.Name] { // its arguments say the rest
				break
			}
			opened[part.Name] = true
			for _, c := range p.Constructors(part) {
				if c.Payload != nil {
					types.Inspect(c.Payload, visit)
				}
			}
		}
		return part.Kind != types.Func && part.Kind != types.Chan && part.Kind != types.Actor
	}
	types.Inspect(t, visit)
	return found
}

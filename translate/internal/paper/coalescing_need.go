package paper

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// This file decides whether a translation to actors can do without coalescing.

// TakenTypes is what a thread hears in §6: the values that it takes.
func TakenTypes(facts *check.Facts, n syntax.Node) []*types.Type {
	if IsPrim(syntax.Take)(n) || IsPrim(syntax.Choose)(n) {
		return CarriedBy(facts, n)
	}
	return nil
}

// OnlyType returns the type that all channels carry, if §6 can use it as it is, or else nil.
func (t *Coalescing) OnlyType(heard TypesAt) *types.Type {
	carried := t.Copies.Carried
	if len(carried) > 1 {
		return nil
	}
	only := types.UnitType
	if len(carried) == 1 {
		only = carried[0]
	}
	// A channel in it would have another type, and a function's mailbox would be this very type.
	if mentionsChannel(only) || t.Source.HoldsFunction(only) {
		return nil
	}
	// The copies agree, but a definition that is not copied must check at its general type too.
	inMailbox := func(facts *check.Facts, n syntax.Node) []*types.Type {
		if namesDeclaredArrow(t.Source, facts, n) {
			return []*types.Type{only} // which the translation writes into that arrow
		}
		return heard(facts, n)
	}
	if !HaveOneType(t.Source, inMailbox) {
		return nil
	}
	return only
}

func mentionsChannel(a *types.Type) (found bool) {
	types.Inspect(a, func(part *types.Type) bool {
		found = found || part.Kind == types.Chan
		return !found
	})
	return found
}

// namesDeclaredArrow reports whether n names an alias, a constructor or a field of the program's that holds a function.
func namesDeclaredArrow(program *pass.Program, facts *check.Facts, n syntax.Node) bool {
	if !Is[*syntax.Ctor](n) && !Is[*syntax.Ident](n) {
		return false
	}
	symbol, known := facts.Symbol(n)
	if !known || symbol.Item < 0 || symbol.Type == nil {
		return false
	}
	switch symbol.Kind {
	case check.Constructor:
		return symbol.Type.Kind == types.Func && program.HoldsFunction(symbol.Type.Args[0])
	case check.Alias, check.Field:
		return program.HoldsFunction(symbol.Type)
	}
	return false
}

// CarriedBy returns the types of the values that n puts into channels or takes out of them.
func CarriedBy(facts *check.Facts, n syntax.Node) []*types.Type {
	switch n := n.(type) {
	case *syntax.Buffer:
		if len(n.Values) > 0 {
			return []*types.Type{facts.TypeOf(n.Values[0])}
		}
	case *syntax.Offer:
		if n.Op == syntax.Give {
			return []*types.Type{facts.TypeOf(n.Args[0])}
		} else if n.Pattern != nil {
			return []*types.Type{facts.TypeOf(n.Pattern)}
		}
	case *syntax.Prim:
		switch n.Op {
		case syntax.Give:
			return []*types.Type{facts.TypeOf(n.Args[0])}
		case syntax.Take:
			return []*types.Type{facts.TypeOf(n)}
		case syntax.Choose:
			return facts.TypeOf(n).Args
		case syntax.NewCh, syntax.NewChOf, syntax.Fork:
		default:
			if n.Op.Does(syntax.Communicates) {
				panic(Unhandled(n))
			}
		}
	}
	return nil
}

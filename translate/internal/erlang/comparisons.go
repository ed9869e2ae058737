package erlang

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// Comparing two functions is a fault, where Erlang's =:= gives an answer. It can only happen through a type variable.

// A typeVariable is one of a def's. Those of defs that are recursive with each other are all taken as one.
type typeVariable struct{ item, id int }

func (w *writer) typeVariable(item, id int) typeVariable {
	if group := w.Group(item); len(group) > 1 {
		return typeVariable{group[0], -1}
	}
	return typeVariable{item, id}
}

// variablesIn returns the type variables whose values are parts of a value of type t, in the item at hand.
func (w *writer) variablesIn(t *types.Type) (found []typeVariable) {
	w.Parts(t, func(part *types.Type) {
		if part.Kind == types.Var {
			found = append(found, w.typeVariable(w.item.Index, part.ID))
		}
	})
	return found
}

// findComparisons finds those that could come to two functions.
func (w *writer) findComparisons() {
	var givenFunctions []typeVariable
	flowsTo := map[typeVariable][]typeVariable{}
	type comparison struct {
		node  *syntax.Binary
		owner *definition
	}
	compared := map[typeVariable][]comparison{}
	for _, d := range w.definitions() {
		w.enter(d.item)
		syntax.Inspect(w.item.Decl, func(n syntax.Node) bool {
			w.Tick(1)
			if name, ok := n.(*syntax.Var); ok && w.item.Def(name) != nil {
				for id, t := range w.item.Facts().Instance(name) {
					target := w.typeVariable(w.defs[name.Name].item, id)
					if w.HoldsFunction(t) {
						givenFunctions = append(givenFunctions, target)
					}
					for _, v := range w.variablesIn(t) {
						flowsTo[v] = append(flowsTo[v], target)
					}
				}
			}
			if e, ok := n.(*syntax.Binary); ok && tree.IsEquality(e) && !isFixed(e.X) && !isFixed(e.Y) {
				for _, v := range w.variablesIn(w.item.Facts().TypeOf(e.X)) {
					compared[v] = append(compared[v], comparison{e, d})
				}
			}
			return true
		})
	}
	w.comparisons = map[*syntax.Binary]*definition{}
	for v := range pass.Reachable(givenFunctions, func(v typeVariable) []typeVariable { return flowsTo[v] }) {
		for _, c := range compared[v] {
			w.comparisons[c.node] = c.owner
		}
	}
}

// isFixed is true of [] and the like, whose type may have variables though they hold nothing.
func isFixed(e syntax.Expr) bool {
	return tree.IsEmptyList(e) || tree.Is[*syntax.Ctor](syntax.Bare(e))
}

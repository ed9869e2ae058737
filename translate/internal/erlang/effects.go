package erlang

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// An effect says how much it matters when an expression is evaluated. It is finer than [syntax.Effect] where
// Erlang allows: arithmetic cannot overflow, and most divisions and comparisons can be seen not to fault.
type effect uint8

const (
	pure effect = iota
	mayLoop
	hasEffects
)

// markEffectful finds the defs whose bodies have effects, and all that lead to them.
func (w *writer) markEffectful() {
	var direct []*definition
	users := map[*definition][]*definition{}
	for _, d := range w.definitions() {
		w.enter(d.item)
		if w.hasOwnEffects(d) {
			direct = append(direct, d)
		}
		for _, used := range d.callees() {
			users[used] = append(users[used], d)
		}
	}
	for d := range pass.Reachable(direct, func(d *definition) []*definition { return users[d] }) {
		d.hasEffects = true
	}
	clear(w.effects) // they took every call of a def to have none
}

// hasOwnEffects takes a native def to have none unless it communicates, or is given a function to call.
func (w *writer) hasOwnEffects(d *definition) bool {
	if d.native == nil {
		return d.body != nil && w.effectOf(d.body) == hasEffects
	}
	declared := w.Declared(d.item)[0]
	return w.Reaches(declared)&syntax.Communicates != 0 || d.arity > 0 && w.HoldsFunction(declared.Type.Args[0])
}

// effectOf returns the greatest effect in n, outside the functions that it builds.
func (w *writer) effectOf(n syntax.Node) effect {
	result, known := w.effects[n]
	if known || tree.Is[*syntax.Fun](n) || tree.Is[*syntax.Rec](n) {
		return result
	}
	w.Tick(1)
	result = w.ownEffect(n)
	if result != hasEffects {
		syntax.Children(n, func(child syntax.Node) { result = max(result, w.effectOf(child)) })
	}
	w.effects[n] = result
	return result
}

// ownEffect returns the effect of n, apart from its operands.
func (w *writer) ownEffect(n syntax.Node) effect {
	switch n := n.(type) {
	case *syntax.Select, *syntax.Choice:
		return hasEffects
	case *syntax.Prim:
		if n.Op.Communicates() && n.Op != syntax.Self && n.Op != syntax.NewCh {
			return hasEffects
		}
	case *syntax.Var:
		if d := w.definition(n); d != nil && len(d.params) == 0 && d.hasEffects {
			return hasEffects
		}
	case *syntax.Binary:
		if mayDivideByZero(n) || w.comparisons[n] != nil {
			return hasEffects
		}
	case *syntax.Apply:
		if d := w.function(n.Fn); d != nil && !d.hasEffects {
			return mayLoop
		}
		op, _ := w.builtin(n.Fn)
		if op != syntax.Not && op != syntax.IntToString && !tree.Is[*syntax.Ctor](syntax.Bare(n.Fn)) {
			return hasEffects
		}
	}
	return pure
}

package erlang

import (
	"slices"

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
	for _, d := range w.defs {
		w.enter(d.item)
		if d.body != nil && w.effectOf(d.body) == hasEffects {
			direct = append(direct, d)
		}
	}
	for d := range pass.Reachable(direct, func(d *definition) []*definition { return d.users }) {
		d.hasEffects = true
	}
	clear(w.effects) // they took every call of a def to have none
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
	case *syntax.Select:
		return hasEffects
	case *syntax.Prim:
		if slices.Contains([]syntax.Op{syntax.Spawn, syntax.Send, syntax.Receive, syntax.Wait}, n.Op) {
			return hasEffects
		}
	case *syntax.Binary:
		if mayDivideByZero(n) || w.comparisons[n] {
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

package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/pass"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// noteFaults finds whether the program can panic, and which of its defs.
func (w *writer) noteFaults() {
	w.canFault = w.isPackage() // it may be given any function
	var faulting, callingValues []*definition
	callers := map[*definition][]*definition{}
	w.eachTranslated(func(decl syntax.Decl) {
		var own *definition // nil for a configuration
		if def, ok := decl.(*syntax.Def); ok {
			own = w.defs[def.Name.Name]
		}
		syntax.Inspect(decl, func(n syntax.Node) bool {
			w.Tick(1)
			if w.mayFault(n) {
				w.canFault = true
				faulting = append(faulting, own)
			}
			if w.callsValue(n) {
				w.recurses = true
				callingValues = append(callingValues, own)
			}
			if name, ok := n.(*syntax.Var); ok && w.definitionOf(name) != nil {
				callers[w.definitionOf(name)] = append(callers[w.definitionOf(name)], own)
			}
			return !tree.Is[syntax.Type](n)
		})
	})
	if w.canFault {
		faulting = append(faulting, callingValues...)
	}
	w.faultingDefs = pass.Reachable(faulting, func(d *definition) []*definition { return callers[d] })
}

// leadsToFault reports whether evaluating e may panic.
func (w *writer) leadsToFault(e syntax.Expr) (found bool) {
	syntax.Inspect(e, func(n syntax.Node) bool {
		w.Tick(1)
		if name, ok := n.(*syntax.Var); ok && w.definitionOf(name) != nil {
			found = found || w.faultingDefs[w.definitionOf(name)]
		}
		found = found || w.mayFault(n) || w.canFault && w.callsValue(n)
		return !found && !tree.Is[syntax.Type](n)
	})
	return found
}

// mayFault reports whether n itself can panic.
func (w *writer) mayFault(n syntax.Node) bool {
	if w.overflows[n] {
		return true
	}
	switch n := n.(type) {
	case *syntax.Var:
		if found := w.nativeOf(n); found != nil {
			return w.nativeMayFault(found, w.typeOf(n))
		}
		op, ok := w.item.Builtin(n)
		return ok && op.Does(syntax.Faults)
	case *syntax.Offer:
		return n.Op == syntax.Give && w.channelUse(w.Flow.Of(n.Args[1])).closed
	case *syntax.Prim:
		if n.Op == syntax.NewChOf {
			room, ok := syntax.Bare(n.Args[0]).(*syntax.Int)
			return !ok || room.Value < 0
		}
		return n.Op == syntax.Give && w.channelUse(w.Flow.Of(n.Args[1])).closed
	case *syntax.Binary:
		divisor, ok := syntax.Bare(n.Y).(*syntax.Int)
		mayDivideByZero := divides(n.Op) && (!ok || divisor.Value == 0)
		mayCompareFunctions := tree.IsEquality(n) && w.comparesDeeply && !w.typeOf(n.X).Ground()
		return mayDivideByZero || mayCompareFunctions
	}
	return false
}

func (w *writer) nativeMayFault(n *native, s flowType) bool {
	switch {
	case n.traits&(unlocks|readUnlocks) != 0:
		return w.nativeTypes[s.Args[0].Name].isChecked
	case n.traits&compares != 0:
		return w.comparesDeeply
	case n.unitCall != "": // it may unlock, after a function that has done so
		lock := w.nativeTypes[s.Args[0].Args[0].Name]
		return lock != nil && lock.isChecked
	}
	return n.traits&panics != 0
}

// callsValue reports whether n may call a function that is neither named nor written out there.
func (w *writer) callsValue(n syntax.Node) bool {
	call, ok := n.(*syntax.Apply)
	if !ok {
		return false
	}
	head := syntax.Bare(call.Fn)
	applications := 1
	for tree.Is[*syntax.Apply](head) && applications <= maxOperators { // or a long chain would be read at each link
		head = syntax.Bare(head.(*syntax.Apply).Fn)
		applications++
	}
	d := w.definitionOf(head)
	_, isBuiltin := w.item.Builtin(head)
	switch {
	case d != nil && d.native == nil:
		return applications > len(d.params)
	case d == nil && !isBuiltin:
		return applications > 1 || !tree.Is[*syntax.Ctor](head)
	}
	args := []syntax.Expr{call.Arg}
	if tuple, ok := syntax.Bare(call.Arg).(*syntax.Tuple); ok {
		args = tuple.Items
	}
	return applications > 1 || slices.ContainsFunc(args, func(arg syntax.Expr) bool {
		kind := w.typeOf(arg).Kind
		return (kind == types.Func || kind == types.Product && w.mentionsFunc(w.typeOf(arg).Type)) && !tree.Is[*syntax.Fun](syntax.Bare(arg))
	})
}

package golang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// Go ends a program that unlocks a free lock, where the source only faults. So Go's locks are used as they are only if
// each unlock follows a lock of the same name in the same call of a function. Then none can find its lock free.

// A hold is a lock that the function at hand is sure to have taken.
type hold struct {
	variable  syntax.Node // its binder
	fields    string      // that lead from there to the lock
	isReading bool
}

// noteUnlocks marks the types of the locks that n may unlock when they are free. It returns what is held after n.
func (w *writer) noteUnlocks(n syntax.Node, held []hold) []hold {
	w.Tick(1)
	switch n := n.(type) {
	case *syntax.Fun, *syntax.Rec, *syntax.Thread:
		syntax.Children(n, func(child syntax.Node) { w.noteUnlocks(child, nil) })
		return held
	case *syntax.Prim:
		if n.Op == syntax.Fork {
			w.noteUnlocks(n.Args[0], nil)
			return held
		}
	case *syntax.Var:
		if found := w.nativeOf(n); found != nil && found.traits&(unlocks|readUnlocks|lendsLock) != 0 {
			w.nativeTypes[w.typeOf(n).Args[0].Name].isChecked = true
		}
	case *syntax.Apply:
		if after, ok := w.lockOrUnlock(n, held); ok {
			return after
		}
	case *syntax.Binary:
		if n.Op == syntax.And || n.Op == syntax.Or {
			held = w.noteUnlocks(n.X, held)
			return common(held, w.noteUnlocks(n.Y, held))
		}
	case *syntax.If:
		held = w.noteUnlocks(n.Cond, held)
		return common(w.noteUnlocks(n.Then, w.withTried(n.Cond, held)), w.noteUnlocks(n.Else, held))
	case *syntax.Case:
		return afterEach(w, n.Arms, w.noteUnlocks(n.Subject, held))
	case *syntax.Choice:
		for _, o := range n.Offers { // the operands of all arms come first, so none may count on a lock
			for _, operand := range o.Args {
				w.noteUnlocks(operand, nil)
			}
		}
		var bodies []syntax.Expr
		for _, o := range n.Offers {
			bodies = append(bodies, o.Body)
		}
		return afterEach(w, bodies, held)
	}
	syntax.Children(n, func(child syntax.Node) { held = w.noteUnlocks(child, held) })
	return held
}

// afterEach returns what is held after whichever of some branches is taken.
func afterEach[N syntax.Node](w *writer, branches []N, held []hold) []hold {
	after := w.noteUnlocks(branches[0], held)
	for _, branch := range branches[1:] {
		after = common(after, w.noteUnlocks(branch, held))
	}
	return after
}

// lockOrUnlock reports whether a call takes a lock that has a name, or frees one that is held.
func (w *writer) lockOrUnlock(call *syntax.Apply, held []hold) (after []hold, ok bool) {
	found := w.nativeOf(call.Fn)
	lock, isNamed := w.holdOf(call.Arg)
	if found == nil || !isNamed {
		return nil, false
	}
	lock.isReading = found.traits&(readLocks|readUnlocks) != 0
	switch {
	case found.traits&(locks|readLocks) != 0:
		return with(held, lock), true
	case found.traits&(unlocks|readUnlocks) != 0 && slices.Contains(held, lock):
		return without(held, lock), true
	}
	return nil, false
}

// withTried adds the lock that a condition has taken if it is true.
func (w *writer) withTried(condition syntax.Expr, held []hold) []hold {
	call, ok := syntax.Bare(condition).(*syntax.Apply)
	if !ok || !w.isNative(call.Fn, origin{"std/sync", "tryLock"}) {
		return held
	}
	if lock, isNamed := w.holdOf(call.Arg); isNamed {
		return with(held, lock)
	}
	return held
}

// holdOf reports whether e is a variable, or a field of one.
func (w *writer) holdOf(e syntax.Expr) (lock hold, ok bool) {
	for {
		access, isField := syntax.Bare(e).(*syntax.Access)
		if !isField {
			lock.variable = w.item.Binder(syntax.Bare(e))
			return lock, lock.variable != nil
		}
		lock.fields += "." + access.Name.Name
		e = access.X
	}
}

// with forgets all but the latest holds, or each branch of a long function would compare them all.
func with(held []hold, lock hold) []hold {
	const most = 16
	return slices.Concat(held[max(0, len(held)-most+1):], []hold{lock})
}

func without(held []hold, lock hold) []hold {
	i := slices.Index(held, lock)
	return slices.Concat(held[:i], held[i+1:])
}

// common returns the holds that both lists have, each as often as both have it.
func common(some, others []hold) (both []hold) {
	for _, lock := range some {
		if slices.Contains(others, lock) {
			both = append(both, lock)
			others = without(others, lock)
		}
	}
	return both
}

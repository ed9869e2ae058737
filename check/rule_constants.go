package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/graph"
	"github.com/metaphor/metaphor/syntax"
)

// firstPart returns the first part of e that is evaluated with it and passes the test, or nil.
func firstPart(e syntax.Expr, test func(syntax.Expr) bool) (found syntax.Expr) {
	eachEvaluated(e, func(part syntax.Expr) bool {
		if found == nil && test(part) {
			found = part
		}
		return found == nil
	})
	return found
}

// firstComputation returns the first part of e that keeps it from being a constant, or nil.
func firstComputation(e syntax.Expr) syntax.Expr { return firstPart(e, computes) }

// mayFault reports whether e itself is an operator that can fault, or names a constant that has one.
func (c *checker) mayFault(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Negate:
		return true
	case *syntax.Binary:
		return e.Op.Does(syntax.Faults) && (!isEquality(e.Op) || c.mayMeetFunctions(e))
	case *syntax.Var:
		g, ok := c.result.lookup(name{text: e.Name})
		if !ok || g.ambiguous || c.byName.Lookup(e.Name) != nil || c.result.isProgram(g) {
			return false
		}
		if m := c.memberAt(g.item); m != nil {
			return len(m.arity) == 0
		}
		return g.signature != nil && g.faults
	}
	return false
}

// isInert reports whether evaluating e here can have no effect, not even a fault.
func (c *checker) isInert(e syntax.Expr) bool {
	return firstPart(e, func(part syntax.Expr) bool { return computes(part) || c.mayFault(part) }) == nil
}

// computes reports whether e itself may not be part of a constant. A constant is a value of the paper,
// except that it may also have operators: those end, and can do no more than fault.
func computes(e syntax.Expr) bool {
	switch e := e.(type) {
	case *syntax.Apply:
		_, constructs := syntax.Unparen(e.Fn).(*syntax.Ctor)
		return !constructs
	case *syntax.Record:
		return e.Base != nil
	case *syntax.Prim:
		return e.Op.Does(syntax.Computes)
	case *syntax.Var, *syntax.Ctor, *syntax.Int, *syntax.String, *syntax.Bool, *syntax.Tuple, *syntax.List, *syntax.Fun, *syntax.Rec,
		*syntax.Paren, *syntax.Annotated, *syntax.Binary, *syntax.Negate, *syntax.Hole, *syntax.Bad:
		return false
	}
	return true
}

// firstRun is firstComputation for an e that has been checked. It passes over what only looks like a call.
func (c *checker) firstRun(e syntax.Expr) syntax.Expr {
	return firstPart(e, func(part syntax.Expr) bool { return computes(part) && !c.report.wasNoCall(part) })
}

// eachEvaluated calls visit on e and, unless it returns false, on its parts that are not under a function.
func eachEvaluated(e syntax.Node, visit func(syntax.Expr) bool) {
	syntax.Inspect(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Fun, *syntax.Rec:
			return false
		case syntax.Expr:
			return visit(n)
		}
		return false
	})
}

// constants checks that no constant needs another that needs it.
func (c *checker) constants() {
	var needs [][]int32 // by position in the group
	for i, m := range c.members {
		def, ok := m.Decl.(*syntax.Def)
		if !ok || !isConstant(def) || firstComputation(def.Body) != nil {
			continue
		}
		eachEvaluated(def.Body, func(e syntax.Expr) bool {
			if needed := c.positionOf(e); needed >= 0 {
				if needs == nil {
					needs = make([][]int32, len(c.members))
				}
				needs[i] = append(needs[i], int32(needed))
			}
			return true
		})
	}
	edge := func(from int32, i int) (int32, bool) {
		if i == len(needs[from]) {
			return 0, false
		}
		return needs[from][i], true
	}
	for cycle := range graph.Components(len(needs), edge) {
		slices.Sort(cycle)
		if len(cycle) > 1 || slices.Contains(needs[cycle[0]], cycle[0]) {
			for _, position := range cycle {
				c.members[position].cyclic = true
			}
			c.report.cyclicConstants(cycle)
		}
	}
}

// positionOf returns the position in the group of the def that e names, or -1.
func (c *checker) positionOf(e syntax.Expr) int {
	if v, ok := e.(*syntax.Var); ok {
		if t, ok := c.result.graph.names[name{text: v.Name}]; ok && !t.ambiguous {
			if position, found := c.search(t.item); found {
				return position
			}
		}
	}
	return -1
}

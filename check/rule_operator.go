package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// binary gives an operator the type that the table of primitives has for it. The paper has no operators.
func (c *checker) binary(e *syntax.Binary) *term {
	c.report.sawOperator(e)
	switch e.Op {
	case syntax.Cons:
		return c.cons(e)
	case syntax.Eq, syntax.NotEq:
		return c.equality(e)
	}
	in := instantiation{checker: c}
	typing := operatorTypes[e.Op]
	want := expectation{typ: in.term(typing.operands), role: asOperand, by: e}
	result := in.term(typing.result)
	reported := len(c.diagnostics)
	left, ownLeft, leftFits := c.operand(e.X, want)
	right, ownRight, rightFits := c.operand(e.Y, want)
	if len(c.diagnostics) > reported {
		c.report.adviseJoin(e, ownLeft, ownRight, reported)
	}
	if leftFits && rightFits {
		return result
	}
	// With the wrong operator, as in "a" + "b", the result is in doubt too.
	if left.kind == right.kind || left.kind == types.Var || right.kind == types.Var {
		return c.errorType()
	}
	return result
}

// operand checks one side of an operator. It returns its type, the same or nil if only the
// operator decided it, and whether it fits.
func (c *checker) operand(e syntax.Expr, want expectation) (t, own *term, fits bool) {
	found := c.infer(e)
	if !c.isOpen(found) {
		own = c.resolve(found)
	}
	c.noteWanted(e, want.typ)
	fits = c.unify(want.typ, found, c.at(e))
	if !fits {
		c.report.mismatch(e, want, found)
	}
	return c.resolve(found), own, fits
}

// cons checks a run of "::" as a list, so that the first item sets the type of the others.
func (c *checker) cons(e *syntax.Binary) *term {
	item := expectation{typ: c.fresh(), role: asItem, by: e}
	list := c.newTerm(types.List, item.typ)
	for {
		c.expr(e.X, item)
		next, ok := e.Y.(*syntax.Binary)
		if !ok || next.Op != syntax.Cons {
			c.expr(e.Y, expectation{typ: list, role: asTail, by: e})
			return list
		}
		c.noteExpr(next, list).has(list)
		e = next
	}
}

func (c *checker) equality(e *syntax.Binary) *term {
	left := c.infer(e.X)
	errors := c.errors
	c.expr(e.Y, expectation{typ: left, role: asCompared, by: e})
	if t := c.resolve(left); c.errors == errors && t != intTerm && t != boolTerm && t != stringTerm {
		if c.deferred.comparedAs == nil {
			c.deferred.comparedAs = map[syntax.Node]*term{}
		}
		c.deferred.compared = append(c.deferred.compared, typed{c.at(e), left})
		c.deferred.comparedAs[e] = left
	}
	return boolTerm
}

// checkComparisons refuses a type that is known to hold a function. One that a variable hides is a fault.
func (c *checker) checkComparisons() {
	for _, compared := range c.deferred.compared {
		c.member = compared.member
		if c.holdsFunction(compared.typ) {
			c.report.notComparable(compared.node.(*syntax.Binary), c.resolve(compared.typ))
		}
	}
}

// mayMeetFunctions reports whether a comparison that has been checked could fault.
func (c *checker) mayMeetFunctions(e *syntax.Binary) bool {
	t := c.deferred.comparedAs[e]
	if t == nil {
		return false
	}
	holdsVariable := false
	holdsFunction := c.typeHoldsFunction(c.freezer(c.member, showAll).freeze(t), func(int) { holdsVariable = true })
	return holdsFunction || holdsVariable
}

func isEquality(op syntax.Op) bool { return op == syntax.Eq || op == syntax.NotEq }

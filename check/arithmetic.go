package check

import (
	"math"
	"math/big"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A calculator does the arithmetic of constants. What a configuration starts with belongs to
// no process, so there is none that could fault in computing it.
type calculator struct {
	*checker
	in        *Result // the file whose names it reads
	constants map[*syntax.Def]calculated
}

// calculated is an expression's value, if that is an integer, or else the part of it that faults.
type calculated struct {
	integer *big.Int
	fault   syntax.Expr
}

// faultIn returns the operator or constant in e that has no value, or nil.
func (c *checker) faultIn(e syntax.Expr) syntax.Expr {
	return calculator{c, c.result, map[*syntax.Def]calculated{}}.calculate(e, true).fault
}

var integerOperations = map[syntax.Op]func(result, x, y *big.Int) *big.Int{
	syntax.Add: (*big.Int).Add, syntax.Sub: (*big.Int).Sub, syntax.Mul: (*big.Int).Mul,
	syntax.Div: (*big.Int).Quo, syntax.Rem: (*big.Int).Rem,
}

// calculate evaluates e, which sees the local names only if it stands here.
func (c calculator) calculate(e syntax.Expr, here bool) calculated {
	c.charge(1)
	switch e := e.(type) {
	case *syntax.Int:
		return calculated{integer: big.NewInt(e.Value)}
	case *syntax.Fun, *syntax.Rec:
		return calculated{}
	case *syntax.Var:
		if here && c.byName.Lookup(e.Name) != nil {
			return calculated{}
		}
		return c.constant(e)
	}
	var operands []*big.Int
	var fault syntax.Expr
	syntax.Children(e, func(child syntax.Node) {
		if operand, ok := child.(syntax.Expr); ok && fault == nil {
			part := c.calculate(operand, here)
			operands = append(operands, part.integer)
			fault = part.fault
		}
	})
	if fault != nil || len(operands) == 0 || operands[0] == nil || operands[len(operands)-1] == nil {
		return calculated{fault: fault}
	}
	result := operands[0] // of parentheses, an annotation or "return"; the other forms make no integer
	switch e := e.(type) {
	case *syntax.Negate:
		result = new(big.Int).Neg(result)
	case *syntax.Binary:
		if (e.Op == syntax.Div || e.Op == syntax.Rem) && operands[1].Sign() == 0 {
			return calculated{fault: e}
		} else if operate := integerOperations[e.Op]; operate != nil {
			result = operate(new(big.Int), result, operands[1])
		} else if e.Op.Does(syntax.Faults) && !isEquality(e.Op) { // in a constant, no type variable hides a function
			panic(unhandled(e.Op))
		}
	}
	if !result.IsInt64() {
		return calculated{fault: e}
	}
	return calculated{integer: result}
}

func (c calculator) constant(v *syntax.Var) (value calculated) {
	g, ok := c.in.lookup(name{text: v.Name})
	if ok && g.module != nil {
		c.in = g.module
		g, ok = c.in.lookup(name{text: bare(v.Name)})
	}
	if !ok || g.item < 0 || c.in.isProgram(g) {
		return value
	}
	if def, ok := c.in.File.Items[g.item].Decl.(*syntax.Def); ok && len(def.Params) == 0 {
		c.readsBodies = true // a signature does not tell a constant's value
		if _, known := c.constants[def]; !known {
			c.constants[def] = value // in case it needs itself
			c.constants[def] = c.calculate(def.Body, false)
		}
		value = c.constants[def]
	}
	if value.fault != nil {
		value.fault = v
	}
	return value
}

// sameConstants reports whether each exported constant has the same arithmetic in two versions of a module.
func (r *Result) sameConstants(other *Result) bool {
	calculatorOf := func(r *Result) calculator {
		c := newChecker(r)
		c.member = &member{}
		c.budget = math.MaxInt
		return calculator{c, r, map[*syntax.Def]calculated{}}
	}
	ours := calculatorOf(r)
	theirs := calculatorOf(other)
	return !slices.ContainsFunc(r.entries, func(e *entry) bool {
		if !e.isExported() || e.outline.name.isType || len(e.signature.arity) > 0 {
			return false
		}
		v := &syntax.Var{Name: e.outline.name.text}
		a, b := ours.constant(v), theirs.constant(v)
		return a.fault != b.fault || a.integer.String() != b.integer.String()
	})
}

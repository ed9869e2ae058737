package translate

import (
	"github.com/metaphor/metaphor/syntax"
)

// isConstruction reports whether e is a value as soon as its operands are: a value of the paper's,
// if they all are. The checker asks less of a constant, which may also use operators.
func isConstruction(e syntax.Expr) bool {
	switch e := syntax.Unparen(e).(type) {
	case *syntax.Var, *syntax.Ctor, *syntax.Int, *syntax.String, *syntax.Bool,
		*syntax.Tuple, *syntax.List, *syntax.Fun, *syntax.Rec:
		return true
	case *syntax.Annotated:
		return isConstruction(e.X)
	case *syntax.Apply:
		return is[*syntax.Ctor](syntax.Unparen(e.Fn))
	case *syntax.Binary:
		return !e.Op.Does(syntax.Computes)
	case *syntax.Prim:
		return !e.Op.Does(syntax.Computes) && (e.Op != syntax.Return || isConstruction(e.Args[0]))
	}
	return false
}

// asConditional rewrites "X && Y" or "X || Y" as the "if" that it means.
func asConditional(n *syntax.Binary) *syntax.If {
	if n.Op == syntax.And {
		return &syntax.If{Span: n.Span, Cond: n.X, Then: n.Y, Else: &syntax.Bool{Value: false}}
	}
	return &syntax.If{Span: n.Span, Cond: n.X, Then: &syntax.Bool{Value: true}, Else: n.Y}
}

// values tells which expressions can be evaluated later than written without anyone noticing.
// A name is not always one: a constant such as 1 / 0 faults where it is used.
type values struct {
	source *program
	faults map[string]bool
}

func newValues(r *program) *values { return &values{source: r, faults: map[string]bool{}} }

// isSettled reports whether e is a value through and through. Unlike the stepper, which has put
// constants in place of their names, it must ask of each name whether it may fault.
func (v *values) isSettled(e syntax.Expr) bool {
	return !evaluates(e, func(part syntax.Expr) bool { return !isConstruction(part) || v.mayFault(part) })
}

// mayFault reports whether e is the name of a constant that does arithmetic.
// It ignores shadowing, which costs at most a needless "let".
func (v *values) mayFault(e syntax.Expr) bool {
	name, ok := e.(*syntax.Var)
	if !ok {
		return false
	}
	faults, known := v.faults[name.Name]
	if !known {
		if s, ok := v.source.Value(name.Name); ok && s.Item >= 0 && name.Name != "main" {
			def := v.source.File.Items[s.Item].Decl.(*syntax.Def)
			faults = len(def.Params) == 0 && evaluates(def.Body, func(part syntax.Expr) bool {
				return isArithmetic(part) || v.mayFault(part)
			})
		}
		v.faults[name.Name] = faults
	}
	return faults
}

// isArithmetic leaves out comparisons, which fault only through a parameter, and a constant has none.
func isArithmetic(e syntax.Expr) bool {
	binary, ok := e.(*syntax.Binary)
	return ok && binary.Op.Does(syntax.Faults) && !isEquality(e) || is[*syntax.Negate](e)
}

func isEquality(n syntax.Node) bool {
	binary, ok := n.(*syntax.Binary)
	return ok && (binary.Op == syntax.Eq || binary.Op == syntax.NotEq)
}

func isFunction(n syntax.Node) bool { return is[*syntax.Fun](n) || is[*syntax.Rec](n) }

// evaluates reports whether a part of e that is not inside a function passes the test.
func evaluates(e syntax.Expr, test func(syntax.Expr) bool) (found bool) {
	syntax.Inspect(e, func(n syntax.Node) bool {
		if part, ok := n.(syntax.Expr); ok && !isFunction(n) {
			found = found || test(part)
		}
		return !found && !isFunction(n)
	})
	return found
}

package pass

import (
	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// IsConstruction reports whether e is a value as soon as its operands are: a value of the paper's,
// if they all are. The checker asks less of a constant, which may also use operators.
func IsConstruction(e syntax.Expr) bool {
	switch e := syntax.Unparen(e).(type) {
	case *syntax.Var, *syntax.Ctor, *syntax.Int, *syntax.String, *syntax.Bool,
		*syntax.Tuple, *syntax.List, *syntax.Fun, *syntax.Rec:
		return true
	case *syntax.Annotated:
		return IsConstruction(e.X)
	case *syntax.Apply:
		return Is[*syntax.Ctor](syntax.Unparen(e.Fn))
	case *syntax.Record:
		return e.Base == nil
	case *syntax.Binary:
		return !e.Op.Does(syntax.Computes)
	case *syntax.Prim:
		return !e.Op.Does(syntax.Computes) && (e.Op != syntax.Return || IsConstruction(e.Args[0]))
	}
	return false
}

// Values tells which expressions can be evaluated later than written without anyone noticing.
// A name is not always one: a constant such as 1 / 0 faults where it is used.
type Values struct {
	source *Program
	faults map[string]bool
}

// NewValues starts with nothing known of the program's constants.
func NewValues(program *Program) *Values { return &Values{source: program, faults: map[string]bool{}} }

// IsValue reports whether e is a value through and through. Unlike the stepper, which has put
// constants in place of their names, it must ask of each name whether it may fault.
func (v *Values) IsValue(e syntax.Expr) bool {
	return !evaluates(e, func(part syntax.Expr) bool { return !IsConstruction(part) || v.MayFault(part) })
}

// MayFault reports whether e is the name of a constant that does arithmetic.
// It ignores shadowing, which costs at most a needless "let".
func (v *Values) MayFault(e syntax.Expr) bool {
	name, ok := e.(*syntax.Var)
	if !ok {
		return false
	}
	faults, known := v.faults[name.Name]
	if !known {
		if s, ok := v.source.Value(name.Name); ok && s.Item >= 0 && name.Name != "main" {
			def := v.source.File.Items[s.Item].Decl.(*syntax.Def)
			faults = len(def.Params) == 0 && evaluates(def.Body, func(part syntax.Expr) bool {
				return isArithmetic(part) || v.MayFault(part)
			})
		}
		v.faults[name.Name] = faults
	}
	return faults
}

// isArithmetic leaves out comparisons, which fault only through a parameter, and a constant has none.
func isArithmetic(e syntax.Expr) bool {
	binary, ok := e.(*syntax.Binary)
	return ok && binary.Op.Does(syntax.Faults) && !IsEquality(e) || Is[*syntax.Negate](e)
}

// evaluates reports whether a part of e that is not inside a function passes the test.
func evaluates(e syntax.Expr, test func(syntax.Expr) bool) (found bool) {
	syntax.Inspect(e, func(n syntax.Node) bool {
		if part, ok := n.(syntax.Expr); ok && !IsFunction(n) {
			found = found || test(part)
		}
		return !found && !IsFunction(n)
	})
	return found
}

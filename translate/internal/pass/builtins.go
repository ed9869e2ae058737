package pass

import (
	"slices"
	"unicode"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// builtin returns the built-in function that e names, if it names one.
func (p *Pass) builtin(e syntax.Expr) (syntax.Op, bool) {
	name, ok := syntax.Unparen(e).(*syntax.Var)
	if !ok || !p.IsPrimitiveFunction(name) {
		return 0, false
	}
	return syntax.Spelt(syntax.Function, name.Name)
}

// IsBuiltin reports whether e names the built-in function op.
func (p *Pass) IsBuiltin(e syntax.Expr, op syntax.Op) bool {
	named, ok := p.builtin(e)
	return ok && named == op
}

// UsesBuiltin reports whether the program refers to any of these built-in functions or constructors.
func (program *Program) UsesBuiltin(builtins ...string) bool {
	return slices.ContainsFunc(builtins, func(name string) bool {
		s, ok := program.Value(name)
		return ok && s.Item < 0 && len(program.Mentions(s)) > 0
	})
}

// Defines reports whether the program has its own definition or constructor with any of these names.
func (program *Program) Defines(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		s, ok := program.Value(name)
		return ok && s.Item >= 0
	})
}

// IsOwnFunctionOrType reports whether name is the program's own, and neither a constructor nor a type variable.
func IsOwnFunctionOrType(program *Program, name check.Name) bool {
	if name.IsType != unicode.IsUpper(rune(name.Text[0])) {
		return false
	}
	lookup := program.Value
	if name.IsType {
		lookup = program.Type
	}
	s, ok := lookup(name.Text)
	return name.Binder != nil || ok && s.Item >= 0
}

package pass

import (
	"slices"
	"unicode"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// IsPrimitiveFunction reports whether e is a built-in function or a constructor with a payload.
// They have no mailbox, so they take no parameter for one.
func (p *Pass) IsPrimitiveFunction(e syntax.Expr) bool {
	symbol, ok := p.Current.Global(e)
	if ok && symbol.Kind == check.Constructor {
		return symbol.Type.Kind == types.Func
	}
	return ok && symbol.Item < 0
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

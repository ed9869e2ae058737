package translate

import (
	"slices"
	"unicode"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// builtin returns the built-in function that e names, if it names one.
func (p *pass) builtin(e syntax.Expr) (syntax.Op, bool) {
	name, ok := syntax.Unparen(e).(*syntax.Var)
	if !ok || !p.isPrimitiveFunction(name) {
		return 0, false
	}
	return syntax.Spelt(syntax.Function, name.Name)
}

// isBuiltin reports whether e names the built-in function op.
func (p *pass) isBuiltin(e syntax.Expr, op syntax.Op) bool {
	named, ok := p.builtin(e)
	return ok && named == op
}

// mentions reports whether the program refers to any of these built-in functions or constructors.
func (r *program) mentions(builtins ...string) bool {
	return slices.ContainsFunc(builtins, func(name string) bool {
		s, ok := r.Value(name)
		return ok && s.Item < 0 && len(r.Mentions(s)) > 0
	})
}

// declares reports whether the program has its own definition or constructor with any of these names.
func (r *program) declares(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		s, ok := r.Value(name)
		return ok && s.Item >= 0
	})
}

// unhide primes whatever would hide these built-in functions and types, which an output must name.
// It leaves constructors, since an outcome may show them: an output must do without one that is hidden.
func unhide(builtins ...string) translation {
	return func(r *program) (*program, error) {
		hiding := map[syntax.Node]bool{}
		for _, decl := range r.declarations() {
			check.Resolve(decl, func(name check.Name) {
				if slices.Contains(builtins, name.Text) && r.isOwnFunctionOrType(name) {
					hiding[name.Node] = true
				}
			})
		}
		if len(hiding) == 0 {
			return r, nil
		}
		p := newPass(r, library{})
		return p.runMapped(func(source, copied syntax.Node) syntax.Node {
			if hiding[source] {
				name := nameOf(copied)
				*name = p.global.primed(*name)
			}
			return copied
		})
	}
}

// isOwnFunctionOrType reports whether name is the program's own, and neither a constructor nor a type variable.
func (r *program) isOwnFunctionOrType(name check.Name) bool {
	if name.IsType != unicode.IsUpper(rune(name.Text[0])) {
		return false
	}
	lookup := r.Value
	if name.IsType {
		lookup = r.Type
	}
	s, ok := lookup(name.Text)
	return name.Binder != nil || ok && s.Item >= 0
}

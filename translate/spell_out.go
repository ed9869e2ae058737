package translate

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// spellOut writes down what a translation could otherwise lose. It is for the few programs where
//   - the type of a roll, an unroll or an == is known only through an R or a channel's type, or
//   - a type that the output must name is hidden, by a mu's variable or the file's own Option or Ending.
var spellOut = then(unhideTypes, annotateOperands)

// unhideTypes renames each type or mu variable that hides another type.
func unhideTypes(r *program) (*program, error) {
	p := newPass(r, library{})
	needsEnding := r.mentions("recover", "watch", "Returned", "Failed")
	hides := func(s check.Symbol) bool {
		if s.Kind == check.TypeVariable {
			_, other := r.Type(s.Name)
			return other || s.Name == "ActorRef" || s.Name == "ChanRef"
		}
		return (s.Kind == check.TypeName || s.Kind == check.Alias) && s.Item >= 0 && (s.Name == "Option" || s.Name == "Ending" && needsEnding)
	}
	return p.runMapped(func(source, copied syntax.Node) syntax.Node {
		if name, ok := source.(*syntax.Ident); ok {
			if s, ok := p.facts().Symbol(name); ok && hides(s) {
				return from(name, ident(p.global.primed(name.Name+"'")))
			}
		}
		return copied
	})
}

func (p *pass) runMapped(rule func(source, copied syntax.Node) syntax.Node) (*program, error) {
	return p.run(p.source.File.Calculus, func(decl syntax.Node) syntax.Node { return mapped(decl, rule) })
}

// annotateOperands gives each roll, unroll and comparison its type.
func annotateOperands(r *program) (*program, error) {
	p := newPass(r, library{})
	annotated := func(source, copied syntax.Expr) syntax.Expr {
		return from(source, &syntax.Annotated{X: syntax.Unparen(copied), Type: spellOpen(p.facts().TypeOf(source))})
	}
	return p.runMapped(func(source, copied syntax.Node) syntax.Node {
		switch copied := copied.(type) {
		case *syntax.Prim:
			switch copied.Op {
			case syntax.Roll:
				return annotated(source.(*syntax.Prim), copied)
			case syntax.Unroll:
				copied.Args[0] = annotated(source.(*syntax.Prim).Args[0], copied.Args[0])
			}
		case *syntax.Binary:
			if isEquality(copied) {
				copied.X = annotated(source.(*syntax.Binary).X, copied.X)
			}
		}
		return copied
	})
}

// spellOpen writes a type with "_" for its variables.
func spellOpen(t *types.Type) syntax.Type {
	return mapped(spell(t), func(_, n syntax.Node) syntax.Node {
		if is[*syntax.TypeVar](n) {
			return inferred()
		}
		return n
	})
}

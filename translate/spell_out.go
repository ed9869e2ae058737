package translate

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// spellOut writes down what a translation could otherwise lose. It is for the few programs where
//   - the type of a roll, an unroll or an == is known only through an R or a channel's type, or
//   - a type that the output must name is hidden, by a mu's variable or the file's own Option.
func spellOut(r *program) (*program, error) {
	return then(unhideTypes, annotateOperands)(r)
}

// unhideTypes renames each type or mu variable that hides another type.
func unhideTypes(r *program) (*program, error) {
	p := newPass(r, nil)
	hides := func(s check.Symbol) bool {
		if s.Kind == check.TypeVariable {
			_, other := r.Type(s.Name)
			return other || s.Name == "ActorRef" || s.Name == "ChanRef"
		}
		return (s.Kind == check.TypeName || s.Kind == check.Alias) && s.Name == "Option" && s.Item >= 0
	}
	var rule func(syntax.Node) syntax.Node
	rule = func(n syntax.Node) syntax.Node {
		if name, ok := n.(*syntax.Ident); ok {
			if s, ok := p.facts().Symbol(name); ok && hides(s) {
				return from(n, ident(p.global.primed(name.Name+"'")))
			}
		}
		return syntax.Rewrite(n, rule)
	}
	return p.run(r.File.Calculus, rule)
}

// annotateOperands gives each roll, unroll and comparison its type.
func annotateOperands(r *program) (*program, error) {
	p := newPass(r, nil)
	annotated := func(source, copied syntax.Expr) syntax.Expr {
		return from(source, &syntax.Annotated{X: syntax.Unparen(copied), Type: spellOpen(p.facts().TypeOf(source))})
	}
	var rule func(syntax.Node) syntax.Node
	rule = func(n syntax.Node) syntax.Node {
		switch copied := syntax.Rewrite(n, rule).(type) {
		case *syntax.Prim:
			switch copied.Op {
			case syntax.Roll:
				return annotated(n.(*syntax.Prim), copied)
			case syntax.Unroll:
				copied.Args[0] = annotated(n.(*syntax.Prim).Args[0], copied.Args[0])
			}
			return copied
		case *syntax.Binary:
			if copied.Op == syntax.Eq || copied.Op == syntax.NotEq {
				copied.X = annotated(n.(*syntax.Binary).X, copied.X)
			}
			return copied
		default:
			return copied
		}
	}
	return p.run(r.File.Calculus, rule)
}

// spellOpen writes a type with "_" for its variables.
func spellOpen(t *types.Type) syntax.Type {
	var open func(syntax.Node) syntax.Node
	open = func(n syntax.Node) syntax.Node {
		if _, ok := n.(*syntax.TypeVar); ok {
			return inferred()
		}
		return syntax.Rewrite(n, open)
	}
	return apply(open, spell(t))
}

package code

import "github.com/metaphor/metaphor/syntax"

// Bare returns e without what only surrounds it.
func Bare(e syntax.Expr) syntax.Expr {
	for {
		switch outer := e.(type) {
		case *syntax.Paren:
			e = outer.X
		case *syntax.Annotated:
			e = outer.X
		case *syntax.Prim:
			if outer.Op != syntax.Return {
				return e
			}
			e = outer.Args[0]
		default:
			return e
		}
	}
}

// BarePattern is like [Bare].
func BarePattern(p syntax.Pattern) syntax.Pattern {
	for {
		switch outer := p.(type) {
		case *syntax.PatParen:
			p = outer.X
		case *syntax.PatTyped:
			p = outer.X
		default:
			return p
		}
	}
}

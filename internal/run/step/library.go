package step

import (
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax"
)

// A use is a place where a definition of the standard library is named.
type use struct {
	name string
	at   syntax.Span
}

// unfold returns the term that v stands for. One from the standard library takes the place of v,
// so that a process that waits or faults in it does so at the user's call.
func (p *program) unfold(v *syntax.Var) syntax.Expr {
	term := p.definition(v.Name)
	if len(p.sources) == 1 {
		return term
	}
	_, item := p.def(v.Name)
	if !origin.IsLibrary(origin.At(p.sources, p.File.Items[item].Offset)) {
		return term
	}
	key := use{v.Name, v.Span}
	if p.unfolded[key] == nil {
		p.unfolded[key] = p.placed(term, v.Span).(syntax.Expr)
	}
	return p.unfolded[key]
}

// placed returns a copy of a term with all its places changed, but for those that something is looked up by.
func (p *program) placed(n syntax.Node, at syntax.Span) syntax.Node {
	n = syntax.Rewrite(n, func(child syntax.Node) syntax.Node { return p.placed(child, at) })
	switch n := n.(type) {
	case *syntax.Var:
		n.Span = at
	case *syntax.Negate:
		n.Span = at
	case *syntax.Select:
		n.Span = at
	case *syntax.Choice:
		n.Span = at
	case *syntax.Offer:
		n.Span = at
	case *syntax.Prim:
		if !n.Op.Does(syntax.Creates) {
			n.Span = at
		}
	case *syntax.Binary:
		if !p.spelling.comparisons[n.Span] {
			n.Span = at
		}
	}
	return n
}

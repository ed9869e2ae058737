package step

import (
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// This file makes a state from a configuration that a translation has built, with no need to check it.

// With returns the state of the same program that a configuration describes. That must be closed and well typed,
// with no sugar, a type on each roll, and no name that is bound both by a "new" and by something else.
func (s *State) With(config *syntax.Config) (*State, error) {
	p := s.program
	payloads := map[string]syntax.Type{}
	syntax.Inspect(config, func(n syntax.Node) bool {
		if restriction, ok := n.(*syntax.New); ok {
			payloads[restriction.Name.Name] = restriction.Type
		}
		_, isTerm := n.(syntax.Expr)
		return !isTerm
	})
	loaded := &State{program: p, processes: make([]process, 1)}
	term := func(e syntax.Expr) syntax.Expr { return p.unchecked(e, "").(syntax.Expr) }
	restricted := func(name *syntax.Ident) queue { return queue{name: name.Name, payload: payloads[name.Name]} }
	return loaded, loaded.addLeaves(config, term, restricted)
}

// unchecked is [program.prepare] for a node that has no facts. The hint is the name that a let gives it.
func (p *program) unchecked(n syntax.Node, hint string) syntax.Node {
	inner := func(child syntax.Node) syntax.Node { return p.unchecked(child, "") }
	switch n := n.(type) {
	case *syntax.Int, *syntax.String, *syntax.Bool, *syntax.Var, *syntax.Ctor, syntax.Type:
		return n
	case *syntax.Paren:
		return p.unchecked(n.X, hint)
	case *syntax.PatParen:
		return inner(n.X)
	case *syntax.PatTyped:
		return inner(n.X)
	case *syntax.PatVar:
		if strings.TrimRight(n.Name, "0123456789") != n.Name {
			p.written[n.Name] = true // so that no new channel or actor gets its name
		}
		return n
	case *syntax.Annotated:
		if prim, ok := syntax.Unparen(n.X).(*syntax.Prim); ok && prim.Op == syntax.Roll {
			return syntax.Rewrite(n, inner)
		}
		return p.unchecked(n.X, hint)
	case *syntax.Let:
		return syntax.Rewrite(n, func(child syntax.Node) syntax.Node {
			if name, ok := n.Pattern.(*syntax.PatVar); ok && child == n.Value {
				return p.unchecked(child, name.Name)
			}
			return inner(child)
		})
	case *syntax.Prim:
		prim := syntax.Rewrite(n, inner)
		if annotated, ok := firstOperand(n).(*syntax.Annotated); ok && n.Op == syntax.Unroll {
			prim.Args[0] = annotate(prim.Args[0], annotated.Type)
		}
		if n.Op.Does(syntax.Creates) {
			prim.Span = p.siteNamed(stem(hint, n.Op))
		}
		return prim
	}
	return syntax.Rewrite(n, inner)
}

func firstOperand(m *syntax.Prim) syntax.Expr {
	if len(m.Args) == 0 {
		return nil
	}
	return syntax.Unparen(m.Args[0])
}

// siteNamed returns a place outside the file, whose channels or actors are named after a stem.
func (p *program) siteNamed(hint string) syntax.Span {
	at, known := p.namedSites[hint]
	if !known {
		at = syntax.Span{Start: -1 - len(p.namedSites)}
		p.namedSites[hint] = at
		p.sites[at] = site{hint: hint}
	}
	return at
}

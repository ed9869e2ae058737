//go:build !race

package theorems

import "github.com/metaphor/metaphor/syntax"

// thinned returns s without some of its annotations, bindings and branches. That gives what the
// generator avoids: types that nothing decides, definitions that nothing uses, and warnings.
func (s *subject) thinned() *subject {
	const attempts = 12
	random := s.random()
	for range attempts {
		thinner := load(rewrite(s.File, func(n syntax.Node) syntax.Node {
			if _, loops := n.(*syntax.Rec); loops {
				return syntax.Rewrite(n, func(child syntax.Node) syntax.Node { return child }) // whole, so that it still ends
			}
			if random.IntN(25) > 0 {
				return n
			}
			return thin(n)
		}), s.File.Calculus)
		if thinner.OK() {
			s = thinner
		}
	}
	return s
}

func thin(n syntax.Node) syntax.Node {
	switch n := n.(type) {
	case *syntax.Annotated:
		return n.X
	case *syntax.PatTyped:
		return n.X
	case *syntax.Def:
		return &syntax.Def{Name: n.Name, Params: n.Params, Body: n.Body}
	case *syntax.Let:
		return n.Body
	case *syntax.Seq:
		return n.Rest
	case *syntax.If:
		return n.Then
	case *syntax.Case:
		return n.Arms[0].Body
	}
	return n
}

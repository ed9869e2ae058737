package translate

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

func contains(n syntax.Node, test func(syntax.Node) bool) (found bool) {
	syntax.Inspect(n, func(n syntax.Node) bool {
		found = found || test(n)
		return !found
	})
	return found
}

func isSelect(n syntax.Node) bool {
	_, ok := n.(*syntax.Select)
	return ok
}

func isPrim(op syntax.Op) func(syntax.Node) bool {
	return func(n syntax.Node) bool {
		p, ok := n.(*syntax.Prim)
		return ok && p.Op == op
	}
}

func rebinds(name string) func(syntax.Node) bool {
	return func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.PatVar:
			return n.Name == name
		case *syntax.Rec:
			return n.Name.Name == name
		case *syntax.New:
			return n.Name.Name == name
		}
		return false
	}
}

// holds reports whether a value of type t can have a part of the given kind, other than
// one that a function or a reference keeps out of sight.
func holds(r *program, t *types.Type, kind types.Kind) (found bool) {
	type dataType struct {
		name string
		id   int
	}
	seen := map[dataType]bool{}
	for pending := []*types.Type{t}; len(pending) > 0 && !found; pending = pending[1:] {
		types.Inspect(pending[0], func(part *types.Type) bool {
			found = found || part.Kind == kind
			if key := (dataType{part.Name, part.ID}); part.Kind == types.Data && !seen[key] {
				seen[key] = true
				for _, c := range r.Constructors(part) {
					if c.Payload != nil {
						pending = append(pending, c.Payload)
					}
				}
			}
			return part.Kind != types.Func && part.Kind != types.Actor && part.Kind != types.Chan
		})
	}
	return found
}

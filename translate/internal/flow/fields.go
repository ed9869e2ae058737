package flow

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// intoFields makes s a value of a constructor's type, and merges the classes of some nodes with those of its fields.
func intoFields[N syntax.Node](f *Flow, s *Class, constructor string, names []*syntax.Ident, nodes []N) {
	payload := f.constructed(s, constructor)
	symbol, _ := f.Source.Value(constructor)
	all := f.Source.Constructors(symbol.Type.Args[1])
	fields := all[slices.IndexFunc(all, func(c types.Constructor) bool { return c.Name == constructor })].Fields
	for i, field := range fields {
		class := payload
		if i < len(fields)-1 {
			class = payload.Part(PartFirst)
			payload = payload.Part(PartSecond)
		}
		if at := syntax.IndexOfName(names, field); at >= 0 {
			Into(f, class, nodes[at])
		}
	}
}

// constructorsWith returns those of the type that a field is taken from.
func (f *Flow) constructorsWith(e *syntax.Access) []types.Constructor {
	if f.owners == nil {
		f.owners = map[*syntax.Access]*types.Type{}
		for item, decl := range f.Source.Declarations() {
			syntax.Inspect(decl, func(n syntax.Node) bool {
				if access, ok := n.(*syntax.Access); ok {
					f.owners[access] = f.Source.Facts(item).TypeOf(access.X)
				}
				return true
			})
		}
	}
	return f.Source.Constructors(f.owners[e])
}

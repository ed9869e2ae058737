package ide

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// resolver returns a function that says what the names in an item declare or refer to.
//
// It agrees with [check.Facts.Symbol], but leaves out the types of local names. That spares
// the features that read a whole file from checking all of it again.
func resolver(r *check.Result, item int) func(syntax.Node) (check.Symbol, bool) {
	if _, imports := r.File.Items[item].Decl.(*syntax.Imports); imports {
		return func(n syntax.Node) (check.Symbol, bool) {
			if brought := listedBy(r, n); len(brought) > 0 {
				return brought[0], true
			}
			return check.Symbol{}, false
		}
	}
	tree := treeOf(r.File.Items[item].Chunk)
	names := tree.names()
	return func(n syntax.Node) (check.Symbol, bool) {
		text := nameOf(n)
		switch name := names[n]; {
		case text == "":
			return check.Symbol{}, false
		case tree.fields[n]: // only types tell whose it is
			return r.Facts(item).Symbol(n)
		case name.Binder != nil && name.IsType:
			return check.Symbol{Kind: check.TypeVariable, Name: text, Item: item, Node: name.Binder}, true
		case name.Binder != nil:
			return check.Symbol{Kind: check.Local, Name: text, Item: item, Node: name.Binder}, true
		case name.Declares:
			for _, s := range r.Declared(item) {
				if s.Node == n {
					return s, true
				}
			}
		case name.IsType:
			return r.Type(text)
		}
		return r.Value(text)
	}
}

// namesIn leaves out the uses of top-level values, for which the zero Name stands.
func namesIn(decl syntax.Decl) map[syntax.Node]check.Name {
	names := map[syntax.Node]check.Name{}
	if decl != nil {
		check.Resolve(decl, func(name check.Name) {
			if name.Binder != nil || name.Declares || name.IsType {
				names[name.Node] = name
			}
		})
	}
	return names
}

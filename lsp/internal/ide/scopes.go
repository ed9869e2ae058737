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
	names := treeOf(r.File.Items[item].Chunk).names()
	return func(n syntax.Node) (check.Symbol, bool) {
		switch name, found := names[n]; {
		case !found:
		case name.Binder != nil && name.IsType:
			return check.Symbol{Kind: check.TypeVariable, Name: name.Text, Item: item, Node: name.Binder}, true
		case name.Binder != nil:
			return check.Symbol{Kind: check.Local, Name: name.Text, Item: item, Node: name.Binder}, true
		case name.Declares:
			for _, s := range r.Declared(item) {
				if s.Node == n {
					return s, true
				}
			}
			return r.Value(name.Text)
		case name.IsType:
			return r.Type(name.Text)
		default:
			return r.Value(name.Text)
		}
		return check.Symbol{}, false
	}
}

func namesIn(decl syntax.Decl) map[syntax.Node]check.Name {
	names := map[syntax.Node]check.Name{}
	if decl != nil {
		check.Resolve(decl, func(name check.Name) { names[name.Node] = name })
	}
	return names
}

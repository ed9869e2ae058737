package ide

import (
	"reflect"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// keepsTree is the trial for edits to a chunk that should change only its spelling.
// One tree has one meaning, so this needs no checker, and can be had for a whole file at once.
func keepsTree(before, after *syntax.Chunk) bool {
	return len(after.Errors) == 0 && after.Decl != nil && len(after.Comments) == len(before.Comments) &&
		sameTree(before.Decl, after.Decl)
}

// sameTree compares all but the notation and the parentheses.
func sameTree(a, b syntax.Node) bool {
	a = syntax.Unparen(a)
	b = syntax.Unparen(b)
	return reflect.TypeOf(a) == reflect.TypeOf(b) && nameOf(a) == nameOf(b) && contentOf(a) == contentOf(b) &&
		slices.EqualFunc(childrenOf(a), childrenOf(b), sameTree)
}

func childrenOf(n syntax.Node) (children []syntax.Node) {
	syntax.Children(n, func(child syntax.Node) { children = append(children, child) })
	return children
}

// contentOf returns what tells n from other nodes of its type, apart from its name and its children.
func contentOf(n syntax.Node) any {
	if op, _, ok := operation(n); ok {
		return op
	}
	switch n := n.(type) {
	case *syntax.Int, *syntax.String, *syntax.Bool:
		return literal(n.(syntax.Expr))
	case *syntax.Buffer:
		return n.Closed
	case *syntax.Thread:
		return n.Main
	case *syntax.Actor:
		return n.Main
	case *syntax.PatFields:
		return n.Open
	case *syntax.PatInject:
		return n.Op
	case *syntax.TypeBinary:
		return n.Op
	}
	return nil
}

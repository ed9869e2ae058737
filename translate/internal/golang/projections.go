package golang

import (
	"github.com/metaphor/metaphor/syntax"
)

// isProjection reports whether d is a helper of a translation that only returns a part of its argument. A call becomes that field.
func (w *writer) isProjection(d *definition) bool {
	if w.File.Items[d.item].Offset >= 0 || len(d.params) != 1 {
		return false
	}
	name, ok := syntax.Bare(d.body).(*syntax.Var)
	return ok && w.hasPath(d.params[0], name.Name)
}

// hasPath reports whether tuples and structs lead from the whole of a pattern to a name.
func (w *writer) hasPath(p syntax.Pattern, name string) bool {
	switch n := syntax.Bare(p).(type) {
	case *syntax.PatVar:
		return n.Name == name
	case *syntax.PatTuple:
		return len(n.Items) > 1 && (w.hasPath(n.Items[0], name) || w.hasPath(restOf(n), name))
	case *syntax.PatCtor:
		symbol, _ := w.Value(n.Name.Name)
		return n.Arg != nil && symbol.Item >= 0 && w.layoutOf(symbol.Type.Args[1].Name).isRecord && w.hasPath(n.Arg, name)
	}
	return false
}

// project returns the part of v that a name in p stands for.
func (w *writer) project(b *block, p syntax.Pattern, name string, v value) value {
	if v.pair != nil && v.effect != pure { // each of its parts must be evaluated, once
		v = w.stabilise(b, v)
	}
	return w.partAt(p, name, v)
}

func (w *writer) partAt(p syntax.Pattern, name string, v value) value {
	switch n := syntax.Bare(p).(type) {
	case *syntax.PatTuple:
		first, second := w.halves(v)
		if w.hasPath(n.Items[0], name) {
			return w.partAt(n.Items[0], name, first)
		}
		return w.partAt(restOf(n), name, second)
	case *syntax.PatCtor:
		c, payload := w.constructorOf(n, v.typ)
		return w.partAt(payload, name, w.tupleOf(w.payload(c, v.typ), w.fieldValues(c, v)))
	}
	return v
}

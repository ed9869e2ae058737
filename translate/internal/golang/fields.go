package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/syntax"
)

// HasForm reports whether Go can say a use of a field's name as it stands. [Write] takes no other.
func HasForm(item *resolved.Decl, n syntax.Node) bool {
	access, ok := n.(*syntax.Access)
	if ok {
		_, ok = item.SoleConstructor(access.X)
	}
	return ok
}

// access selects a field of a type with one constructor.
func (w *writer) access(b *block, n *syntax.Access) value {
	sole, _ := w.item.SoleConstructor(n.X)
	whole := w.value(b, n.X).exact()
	c := w.dataType(w.typeOf(n.X).Type).constructors[sole.Name]
	whole.typ = w.typeOf(n.X)
	part := w.fieldValues(c, w.narrow(&match{certain: true}, c, whole))[slices.Index(sole.Fields, n.Name.Name)]
	if w.isEmptyStruct(part.typ) {
		w.discard(b, whole)
		return unitOf(part.typ)
	}
	return part
}

// fieldValues returns the fields of v, which is the struct of c.
func (w *writer) fieldValues(c *constructor, v value) (fields []value) {
	for i, s := range w.items(w.payload(c, v.typ), len(c.fields)) {
		field := v.part(c.fields[i], s)
		if w.isBoxed(c, i) {
			field.text = fill("§.(§)", field.text, s)
			field.field = ""
		}
		fields = append(fields, field)
	}
	return fields
}

// elements returns what stands between the braces of c's struct, with keys if the source names the fields.
func (c *constructor) elements(fields []value) text {
	all := texts(fields)
	if c.written != nil {
		for i := range all {
			all[i] = fill("§: §", c.fields[i], all[i])
		}
	}
	return commas(all)
}

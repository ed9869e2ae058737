package golang

import (
	"cmp"
	"slices"

	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

// A declaration is what is known of the item that is being written.
type declaration struct {
	item     *resolved.Decl
	comments *code.Comments

	locals
	typeParams map[int]text
	values     map[syntax.Node]value // by binder
	fn         *function
	depth      int // of blocks
}

func newDeclaration(item *resolved.Decl) *declaration {
	return &declaration{
		item:       item,
		comments:   code.CommentsOf(item.Item),
		locals:     newLocals(),
		typeParams: map[int]text{},
		values:     map[syntax.Node]value{},
	}
}

// isUsed reports whether the source uses the name that a binder introduces.
func (d *declaration) isUsed(binder syntax.Node) bool { return d.item.Uses(binder) > 0 }

func (w *writer) file() (string, []syntax.Mapping, error) {
	translatedModules := map[string]bool{}
	for i := range w.File.Items {
		if w.isTranslated(i) {
			translatedModules[w.originOf(i).module] = true
		}
	}
	for i, item := range w.File.Items {
		// The comments that stand alone in a module tell how it works, so they go if it has Go of its own.
		isHeading := item.Decl == nil && translatedModules[w.originOf(i).module] && w.isHeading(i)
		if w.isWritten(i) || item.Decl == nil && w.needed[i] || isHeading {
			w.writeItem(i)
			w.writeMuTypes()
		}
	}
	w.writeHelpers()
	head := "package " + cmp.Or(w.Package, "main") + "\n\n" + w.imports()
	for i := range w.out.mappings {
		w.out.mappings[i].Output = w.out.mappings[i].Output.Shift(len(head))
	}
	return w.formatted([]byte(head+w.out.String()), w.out.mappings)
}

// isWritten reports whether an item has a declaration in Go.
func (w *writer) isWritten(index int) bool {
	def, isDef := w.File.Items[index].Decl.(*syntax.Def)
	return w.isTranslated(index) && (!isDef || !w.isProjection(w.defs[def.Name.Name]))
}

// isHeading reports whether an item is the comment that the linker puts before a module.
func (w *writer) isHeading(index int) bool {
	return index > 0 && w.originOf(index-1).module != w.originOf(index).module
}

func (w *writer) writeItem(index int) {
	w.enter(index)
	w.reserveSourceNames()
	b := &block{}
	if decl := w.item.Decl; decl != nil {
		b.comment(w.renamedIn(w.comments.Before(decl.Pos().Start), decl))
		if written := w.translate(decl); written != nil {
			b.add("§", w.from(decl, written))
		}
	}
	b.comment(w.comments.Rest())
	w.emit(fill("§\n", b))
}

func (w *writer) translate(decl syntax.Decl) text {
	switch n := decl.(type) {
	case *syntax.TypeDecl:
		return w.typeDeclaration(n)
	case *syntax.Alias:
		if meaning := w.Declared(w.item.Index)[0].Type; w.isGoAlias(w.item.Index, n, meaning) {
			return fill("type § = §", w.typeNames[n.Name.Name], withClass(meaning.WithAlias(nil), w.Flow.Of(n.Type)))
		}
		return nil
	case *syntax.Config:
		return w.mainFunction(n, func(b *block, d destination) { w.configuration(b, n, d) })
	case *syntax.Def:
		d := w.defs[n.Name.Name]
		if main, ok := w.Main(); ok && main == w.item.Index {
			return w.mainFunction(n, func(b *block, to destination) { w.translateInto(b, d.body, to) })
		}
		if c := w.constantForm(d); c != nil {
			w.comments = c.comments
			return c.declaration
		}
		return w.topFunction(n, d)
	}
	panic(unhandled(decl))
}

func (w *writer) topFunction(n *syntax.Def, d *definition) text {
	typeParams := w.nameTypeParams(d.variables)
	f := &function{returning: d.returning}
	if len(d.params) > 0 {
		f.self.def = d
	}
	body := w.within(f, func(b *block, to destination) {
		var args []value
		for i, arity := range d.arities() {
			args = append(args, w.parameter(d.params[i], w.arg(w.resultAfter(d.typ, i), 0), arity))
		}
		w.watchedBody(b, d, args, to)
	})
	name := w.from(n.Name, w.valueNames[d.name])
	whole := fill("func §§§ {\n§}", name, constrained(typeParams), w.signature(f, w.resultAfter(d.typ, len(d.params))), body)
	if w.wrapperNames[d.name] != "" {
		return []text{whole, w.exportedWrapper(d, typeParams)}
	}
	return whole
}

// A constantForm is a def without parameters, as one of Go's constants or variables.
type constantForm struct {
	declaration text
	constant    *constant
	comments    *code.Comments // those that are left
}

// constantForm returns nil if d must be a function: it is generic, it may panic, or it needs itself.
func (w *writer) constantForm(d *definition) *constantForm {
	c, known := w.constants[d]
	if known || len(d.params) > 0 || len(d.variables) > 0 {
		return c
	}
	symbol := w.Declared(d.item)[0]
	w.constants[d] = nil
	if len(w.Group(d.item)) > 1 || slices.Contains(w.Mentions(symbol), d.item) {
		return nil
	}
	outer := w.declaration
	defer func() { w.declaration = outer }()
	w.enter(d.item)
	w.reserveSourceNames()
	w.comments.Before(w.item.Decl.Pos().Start)
	b := &block{}
	name := w.from(symbol.Node, w.valueNames[d.name])
	v := w.value(b, d.body)
	switch {
	case b.count > 0 || v.effect != pure:
	case v.constant != nil:
		w.constants[d] = &constantForm{fill("const § = §", name, v.text), v.constant, w.comments}
	case v.inexact:
		w.constants[d] = &constantForm{fill("var § § = §", name, v.typ, v.text), nil, w.comments}
	default:
		w.constants[d] = &constantForm{fill("var § = §", name, v.text), nil, w.comments}
	}
	return w.constants[d]
}

// global returns a def as a value of type s.
func (w *writer) global(d *definition, s flowType) value {
	if d.native != nil {
		return w.nativeValue(d, d.native.call, s, nil)
	}
	name := indexed(w.valueNames[d.name], w.instance(d, s))
	v := value{text: name, typ: s, prec: precPrimary, stable: true}
	if c := w.constantForm(d); c != nil {
		v.constant = c.constant
	} else if len(d.params) == 0 {
		return effectfulCall(s, name)
	}
	return v
}

// enter makes an item the declaration at hand.
func (w *writer) enter(index int) { w.declaration = newDeclaration(w.Decl(index)) }

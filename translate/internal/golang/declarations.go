package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/tree"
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
	for i := range w.File.Items {
		w.writeItem(i)
		w.writeMuTypes()
	}
	if _, ok := w.Main(); !ok {
		w.out.WriteString("func main() {}\n\n")
	}
	w.writeHelpers()
	head := "package main\n\n" + w.imports()
	for i := range w.out.mappings {
		w.out.mappings[i].Output = w.out.mappings[i].Output.Shift(len(head))
	}
	return w.formatted([]byte(head+w.out.String()), w.out.mappings)
}

func (w *writer) writeItem(index int) {
	w.enter(index)
	w.reserveSourceNames()
	b := &block{}
	if decl := w.item.Decl; decl != nil {
		w.commentsAbove(b, decl)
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
		result := unitType
		syntax.Inspect(n, func(n syntax.Node) bool {
			if thread, ok := n.(*syntax.Thread); ok && thread.Main {
				result = w.typeOf(thread.Body)
			}
			return !tree.Is[syntax.Expr](n)
		})
		return w.mainFunction(result, func(b *block, d destination) { w.configuration(b, n, d) })
	case *syntax.Def:
		d := w.defs[n.Name.Name]
		if main, ok := w.Main(); ok && main == w.item.Index {
			return w.mainFunction(w.typeOf(d.body), func(b *block, to destination) { w.translateInto(b, d.body, to) })
		}
		if c := w.constantForm(d); c != nil {
			w.comments = c.comments
			return c.declaration
		}
		return w.topFunction(n, d)
	}
	panic(unhandled(decl))
}

func (w *writer) mainFunction(result flowType, write func(*block, destination)) text {
	f := &function{returning: returning{void: w.isEmptyStruct(result)}}
	program := fill("func§ {\n§}", w.signature(f, result), w.within(f, write))
	switch {
	case f.void:
		return fill("func main() {\n§(§)\n}", helper("run"), program)
	case result.Kind == types.Int:
		return fill("func main() {\n§(§.Itoa, §)\n}", helper("runAndPrint"), helper("strconv"), program)
	}
	return fill("func main() {\n§(§, §)\n}", helper("runAndPrint"), helper("show"), program)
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
		if d.name == w.Watch {
			b.add("defer §(§)", helper("watched"), w.actorOf(n).text)
		}
		w.body(b, d.params, args, d.body, to)
	})
	name := w.from(n.Name, w.valueNames[d.name])
	return fill("func §§§ {\n§}", name, constrained(typeParams), w.signature(f, w.resultAfter(d.typ, len(d.params))), body)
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

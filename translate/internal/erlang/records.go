package erlang

import (
	"slices"

	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A constructor whose fields have names is a record. That is the tuple that it would be without them.

// HasForm reports whether Erlang can say a use of a field's name as it stands. [Write] takes no other.
func HasForm(item *resolved.Decl, n syntax.Node) bool {
	switch n := n.(type) {
	case *syntax.Access:
		_, isSole := item.SoleConstructor(n.X)
		return isSole
	case *syntax.Record: // the compiler warns of an update of a literal
		return n.Base == nil || tree.Is[*syntax.Var](n.Base) || tree.Is[*syntax.Access](n.Base)
	}
	return false
}

func newConstructor(tag string, v *syntax.Variant) constructor {
	c := constructor{atom: tag, fields: len(v.Fields), written: v.Names}
	atoms := namespace{}
	for _, name := range v.Names {
		c.keys = append(c.keys, atoms.claim(name.Name, func(s string) bool { return s == "_" }))
	}
	return c
}

// fieldNames has "" for each field if they have none.
func (c constructor) fieldNames() []string {
	names := make([]string, c.fields)
	for i, name := range c.written {
		names[i] = name.Name
	}
	return names
}

func (c constructor) key(field *syntax.Ident) string {
	return c.keys[syntax.IndexOfName(c.written, field.Name)]
}

// of writes c with all its fields.
func (c constructor) of(fields ...*code.Doc) *code.Doc { return c.joined(" = ", fields) }

// joined writes c with a sign between each key and its field. A record leaves out the fields that are nil.
func (c constructor) joined(sign string, fields []*code.Doc) *code.Doc {
	if c.keys == nil {
		return tagged(c.atom, fields...)
	}
	var items []*code.Doc
	for i, field := range fields {
		if field != nil {
			items = append(items, code.Cat(c.keys[i], sign, field))
		}
	}
	return c.record(items)
}

func (c constructor) record(items []*code.Doc) *code.Doc {
	return bracketed("#"+c.atom+"{", items, "}")
}

// recordAttributes declares the records. They come before all functions, which may be in any order.
func (w *writer) recordAttributes() *code.Doc {
	var lines []*code.Doc
	for _, item := range w.File.Items {
		decl, ok := item.Decl.(*syntax.TypeDecl)
		if !ok {
			continue
		}
		for _, v := range decl.Variants {
			if c := w.constructors[v.Name.Name]; c.keys != nil {
				keys := mapSlice(c.keys, word)
				lines = append(lines, code.Cat("-record(", c.atom, ", ", tuple(keys...), ").", code.Line))
			}
		}
	}
	if lines == nil {
		return nil
	}
	return code.Cat(code.Line, lines)
}

func (w *writer) constructorPattern(p *syntax.PatCtor) *code.Doc {
	c := w.constructors[p.Name.Name]
	fields := w.spread(p.Arg, c.fields)
	if c.keys != nil {
		items := splitPattern(p.Arg, c.fields)
		for i := range fields {
			if tree.Is[*syntax.PatWild](syntax.Bare(items[min(i, len(items)-1)])) {
				fields[i] = nil
			}
		}
	}
	return c.of(fields...)
}

func (w *writer) record(b *block, e *syntax.Record) value {
	c := w.constructors[e.Name.Name]
	operands := e.Values
	if e.Base != nil {
		operands = slices.Concat([]syntax.Expr{e.Base}, operands)
	}
	for i, name := range e.Names {
		w.hints[e.Values[i]] = name.Name
	}
	values := w.operands(b, operands, false)
	var base *code.Doc
	if e.Base != nil {
		base = values[0].within(precPrimary)
		values = values[1:]
	}
	var items []*code.Doc
	for i, name := range e.Names {
		items = append(items, code.Cat(c.key(name), " = ", values[i].Doc))
	}
	return value{Doc: code.Cat(base, c.record(items)), precedence: precCall}
}

func (w *writer) access(b *block, e *syntax.Access) value {
	sole, _ := w.item.SoleConstructor(e.X)
	c := w.constructors[sole.Name]
	loosest := precPrimary
	if tree.Is[*syntax.Access](e.X) {
		loosest = precCall
	}
	whole := w.operand(b, e.X).within(loosest)
	return value{Doc: code.Cat(whole, "#", c.atom, ".", c.key(e.Name)), precedence: precCall}
}

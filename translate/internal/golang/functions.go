package golang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A function is the one whose body is being written.
type function struct {
	returning
	self       self
	arities    []int
	params     []*variable // nil for one that is "_"
	paramTypes []flowType
}

// signature returns the parameters, with one type for neighbours that share it.
func (w *writer) signature(f *function, result flowType) text {
	if !slices.ContainsFunc(f.params, func(v *variable) bool { return v != nil }) {
		return fill("(§)§", commas(f.paramTypes), w.resultType(f.returning, result))
	}
	var all []text
	for i, v := range f.params {
		name := "_"
		if v != nil {
			name = v.name
		}
		if i+1 < len(f.params) && w.draft(f.paramTypes[i]) == w.draft(f.paramTypes[i+1]) {
			all = append(all, name)
		} else {
			all = append(all, fill("§ §", name, f.paramTypes[i]))
		}
	}
	return fill("(§)§", commas(all), w.resultType(f.returning, result))
}

// parameter declares so many of Go's parameters for one of the source's, whose pattern is nil if it has none.
func (w *writer) parameter(p syntax.Pattern, s flowType, arity int) value {
	var items []value
	patterns := itemPatterns(p, arity)
	for i, item := range w.items(s, arity) {
		var v *variable
		name, isName := syntax.Bare(patterns[i]).(*syntax.PatVar)
		switch {
		case isName:
			v = w.bindName(name, name.Name)
		case p == nil || w.bindsAny(p) && (patterns[i] == nil || w.bindsAny(patterns[i])):
			v = w.temp(w.tempNameFor(item))
		}
		w.fn.params = append(w.fn.params, v)
		w.fn.paramTypes = append(w.fn.paramTypes, item)
		items = append(items, named(v, item))
	}
	w.fn.arities = append(w.fn.arities, arity)
	if arity == 0 {
		return unitOf(s)
	}
	return w.tupleOf(s, items)
}

// within returns the body of f, which write fills.
func (w *writer) within(f *function, write func(*block, destination)) *block {
	outer := w.fn
	defer func() { w.fn = outer }()
	w.fn = f
	d := destination{tail: true}
	if f.void && !f.trampolined() {
		d.atEnd = returns
	}
	return w.nested(func(b *block) {
		write(b, d)
		if d.atEnd != returns {
			b.end(`panic("unreachable")`) // Go cannot tell that a type switch is complete
		}
	})
}

// literalFunction returns a function of type s, in the convention of its class.
func (w *writer) literalFunction(s flowType, p syntax.Pattern, itself self, write func(b *block, arg value, d destination)) value {
	convention := w.convention(s)
	f := &function{returning: convention.returning, self: itself}
	body := w.within(f, func(b *block, d destination) { write(b, w.parameter(p, w.arg(s, 0), convention.arity), d) })
	return compound(s, fill("func§ §", w.signature(f, w.arg(s, 1)), body.braced()))
}

// closure translates a curried function, which is source.
func (w *writer) closure(b *block, source syntax.Expr, s flowType, params []syntax.Pattern, body syntax.Expr, itself self) value {
	defer w.capture(b, source)()
	var from func(s flowType, params []syntax.Pattern) value
	from = func(s flowType, params []syntax.Pattern) value {
		return w.literalFunction(s, params[0], itself, func(b *block, arg value, d destination) {
			if len(params) == 1 {
				w.body(b, params, []value{arg}, body, d)
			} else {
				w.destructure(b, params[0], arg)
				w.deliver(b, from(w.arg(s, 1), params[1:]), d)
			}
		})
	}
	return from(s, params)
}

func (w *writer) recursive(b *block, n *syntax.Rec) value {
	s := w.typeOf(n)
	name := w.bindName(n.Name, n.Name.Name)
	b.add("var § §", name.name, s)
	b.allowUnused(name)
	f := w.closure(b, n, s, []syntax.Pattern{n.Param}, n.Body, self{binder: n.Name})
	b.add("§ = §", name.name, f.text)
	return named(name, s)
}

package golang

import (
	"math"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// libraryArguments returns the two arguments of e, if it calls that def of std/list, and the def has Go of its own.
func (w *writer) libraryArguments(e syntax.Expr, name string) (first, second syntax.Expr, ok bool) {
	call, isCall := syntax.Bare(e).(*syntax.Apply)
	if !isCall || !w.isNative(call.Fn, origin{"std/list", name}) {
		return nil, nil, false
	}
	args, isTuple := syntax.Bare(call.Arg).(*syntax.Tuple)
	if !isTuple {
		return nil, nil, false
	}
	return args.Items[0], args.Items[1], true
}

// isLibraryLoop reports whether e calls list.each or list.times with a function that is written out or named there.
func (w *writer) isLibraryLoop(e syntax.Expr) bool {
	_, f, ok := w.libraryArguments(e, "each")
	if !ok {
		_, f, ok = w.libraryArguments(e, "times")
	}
	if !ok {
		return false
	}
	d := w.definitionOf(f)
	return tree.Is[*syntax.Fun](syntax.Bare(f)) || tree.Is[*syntax.Var](syntax.Bare(f)) && (d == nil || len(d.params) == 1)
}

// libraryLoop writes such a call as a "for".
func (w *writer) libraryLoop(b *block, e syntax.Expr) {
	list, f, isEach := w.libraryArguments(e, "each")
	var head func(item *variable) text
	if isEach {
		head = w.headOfEach(b, list)
	} else {
		var count syntax.Expr
		count, f, _ = w.libraryArguments(e, "times")
		head = rangeOver(w.value(b, count))
	}
	var item *variable
	round := w.nested(func(b *block) { item = w.round(b, syntax.Bare(f)) })
	b.add("§", w.from(e, fill("for § {\n§}", head(item), round)))
}

func rangeOver(items value) func(*variable) text {
	return func(item *variable) text { return fill("§range §", item.ifUsed(item.name+" := ", nil), items.text) }
}

// headOfEach counts through a list.range without making it, if it starts so low that no run could count past the largest Int.
func (w *writer) headOfEach(b *block, list syntax.Expr) func(*variable) text {
	from, to, isRange := w.libraryArguments(list, "range")
	start, isConstant := syntax.Bare(from).(*syntax.Int)
	if !isRange || !isConstant || start.Value > math.MaxInt32 {
		items := w.value(b, list).exact()
		return rangeOver(methodCall(items.typ, items, "All"))
	}
	last := w.stabilise(b, w.value(b, to))
	return func(item *variable) text {
		if start.Value != 1 {
			return fill("§ := §; § <= §; §++", item.name, integer(start.Value).text, item.name, last.text, item.name)
		}
		// A text that is decided last may use no variable, so the limit stands outside it.
		return []text{
			item.ifUsed(item.name+" := 1; "+item.name+" <= ", "range "),
			last.text,
			item.ifUsed("; "+item.name+"++", nil),
		}
	}
}

// round writes what f does with one item, and returns the variable that holds that.
func (w *writer) round(b *block, f syntax.Expr) *variable {
	s := w.arg(w.typeOf(f), 0)
	literal, isLiteral := f.(*syntax.Fun)
	if isLiteral {
		item := w.variableFor(literal.Params[0], "item")
		w.destructure(b, literal.Params[0], named(item, s))
		w.translateInto(b, literal.Body, destination{})
		return item
	}
	item := w.temp(w.tempNameFor(s))
	var r result
	if known, ok := w.calleeNamed(f, 1); ok {
		r = known.call(b, []value{named(item, s)})
	} else {
		r = w.apply(b, w.function(b, f), func(*block) value { return named(item, s) })
	}
	w.discard(b, w.force(b, r))
	return item
}

package golang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// body writes the function at hand, as a loop if it ends by calling itself.
func (w *writer) body(b *block, params []syntax.Pattern, args []value, e syntax.Expr, d destination) {
	bind := func(b *block) {
		for i, p := range params {
			w.destructure(b, p, args[i])
		}
	}
	if !w.tails.loops[e] {
		bind(b)
		w.translateInto(b, e, d)
		return
	}
	w.markChanging(params, e)
	var head, exit = text(nil), syntax.Expr(nil)
	round := w.nested(func(b *block) {
		bind(b)
		n, ok := syntax.Bare(e).(*syntax.If)
		if ok && len(b.lines) == 0 && w.repeatsIn(n.Then) != w.repeatsIn(n.Else) {
			head, e, exit = w.loopTest(b, n)
		}
		w.translateInto(b, e, destination{tail: true, atEnd: repeats})
	})
	if exit == nil {
		b.end("for {\n§}", round)
		return
	}
	b.add("for § {\n§}", head, round)
	w.translateInto(b, exit, d)
}

// loopTest makes an "if" the test of a loop. It returns the branch that goes round, and the other.
func (w *writer) loopTest(b *block, n *syntax.If) (head text, round, exit syntax.Expr) {
	goesOn := w.value(b, n.Cond)
	round = n.Then
	exit = n.Else
	if w.repeatsIn(n.Else) {
		goesOn = not(goesOn)
		round = n.Else
		exit = n.Then
	}
	if len(b.lines) == 0 {
		return goesOn.text, round, exit
	}
	if b.terminated { // nothing would break out
		return "true", round, exit
	}
	b.add("if § {\nbreak\n}", not(goesOn).text)
	return nil, round, exit
}

func (w *writer) repeatsIn(e syntax.Expr) (found bool) {
	eachTail(e, func(e syntax.Expr) { found = found || w.callsSelf(w.fn.self, e) })
	return found
}

// markChanging finds the parameters that some tail call does not pass on as they are.
func (w *writer) markChanging(params []syntax.Pattern, body syntax.Expr) {
	calls := 0
	kept := map[syntax.Node]int{}
	var compare func(p syntax.Pattern, arg syntax.Expr)
	compare = func(p syntax.Pattern, arg syntax.Expr) {
		patterns, _ := syntax.Bare(p).(*syntax.PatTuple)
		items, ok := syntax.Bare(arg).(*syntax.Tuple)
		if ok && patterns != nil && len(patterns.Items) == len(items.Items) {
			for i, item := range items.Items {
				compare(patterns.Items[i], item)
			}
		} else if w.item.Binder(syntax.Bare(arg)) == syntax.Bare(p) {
			kept[syntax.Bare(p)]++
		}
	}
	eachTail(body, func(e syntax.Expr) {
		if _, applications := spine(e); w.callsSelf(w.fn.self, e) {
			calls++
			for i, p := range params {
				compare(p, applications[i].Arg)
			}
		}
	})
	for _, v := range w.fn.params {
		if v != nil {
			v.changes = kept[v.binder] < calls
		}
	}
}

// repeat makes a tail call of the function at hand.
func (w *writer) repeat(b *block, e syntax.Expr, d destination) {
	_, applications := spine(e)
	args := w.inOrder(b, len(applications), func(i int, b *block) []value {
		return []value{w.value(b, applications[i].Arg)}
	})
	var left, right []text
	for i, arg := range w.spread(b, args, w.fn.arities) {
		if param := w.fn.params[i]; param == nil && arg.effect != pure {
			left = append(left, "_")
			right = append(right, arg.text)
		} else if param != nil && param.changes && w.draft(arg.text) != param.name {
			left = append(left, param.name)
			right = append(right, arg.text)
		}
	}
	if len(left) > 0 {
		b.add("§", w.from(e, w.assignment(left, right)))
	}
	if d.atEnd != repeats {
		b.end("continue")
	}
}

func (w *writer) assignment(left, right []text) text {
	if name := w.draft(left[0]); len(left) == 1 {
		switch w.draft(right[0]) {
		case name + " + 1":
			return name + "++"
		case name + " - 1":
			return name + "--"
		}
	}
	return fill("§ = §", commas(left), commas(right))
}

// capture copies the loop's variables that e uses, since e may run after they have changed. It returns how to undo that.
func (w *writer) capture(b *block, e syntax.Expr) (undo func()) {
	originals := map[syntax.Node]value{}
	if w.fn != nil && slices.ContainsFunc(w.fn.params, func(v *variable) bool { return v != nil && v.changes }) {
		syntax.Inspect(e, func(n syntax.Node) bool {
			w.Tick(1)
			if v, ok := w.values[w.item.Binder(n)]; ok && v.changes() {
				originals[w.item.Binder(n)] = v
				w.values[w.item.Binder(n)] = w.snapshot(b, v)
			}
			return true
		})
	}
	return func() {
		for binder, v := range originals {
			w.values[binder] = v
		}
	}
}

func (v value) changes() bool {
	return v.root != nil && v.root.changes || slices.ContainsFunc(v.pair, value.changes)
}

// snapshot returns v in a form that a closure may keep.
func (w *writer) snapshot(b *block, v value) value {
	switch {
	case v.pair != nil:
		first := w.snapshot(b, v.pair[0])
		return pairOf(v.typ, first, w.snapshot(b, v.pair[1]))
	case v.changes():
		return w.define(b, w.temp(v.root.name), v)
	}
	return w.stabilise(b, v)
}

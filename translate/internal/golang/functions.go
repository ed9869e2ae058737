package golang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A function is the one whose body is being written.
type function struct {
	returning
	self    self
	arities []int
	params  []*variable // nil for one that is "_"
	sorts   []sort
}

// signature returns the parameters, with one type for neighbours that share it.
func (w *writer) signature(f *function, result sort) text {
	var all []text
	for i, v := range f.params {
		name := "_"
		if v != nil {
			name = v.name
		}
		if i+1 < len(f.params) && w.draft(f.sorts[i]) == w.draft(f.sorts[i+1]) {
			all = append(all, name)
		} else {
			all = append(all, fill("§ §", name, f.sorts[i]))
		}
	}
	return fill("(§)§", commas(all), resultType(f.returning, result))
}

// parameter declares so many of Go's parameters for one of the source's, whose pattern is nil if it has none.
func (w *writer) parameter(p syntax.Pattern, s sort, arity int) value {
	var items []value
	patterns := itemPatterns(p, arity)
	for i, item := range w.items(s, arity) {
		var v *variable
		name, isName := syntax.Bare(patterns[i]).(*syntax.PatVar)
		switch {
		case isName:
			v = w.bindName(name, name.Name)
		case p == nil || w.bindsAny(p) && (patterns[i] == nil || w.bindsAny(patterns[i])):
			v = w.temp(w.nounFor(item))
		}
		w.fn.params = append(w.fn.params, v)
		w.fn.sorts = append(w.fn.sorts, item)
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
	if f.void && !f.bounces() {
		d.onward = returns
	}
	return w.nested(func(b *block) {
		write(b, d)
		if d.onward != returns {
			b.end(`panic("unreachable")`) // Go cannot tell that a type switch is complete
		}
	})
}

// literalFunction returns a function of sort s, in the shape of its pool.
func (w *writer) literalFunction(s sort, p syntax.Pattern, itself self, write func(b *block, arg value, d destination)) value {
	shape := w.shape(s.pool)
	f := &function{returning: shape.returning, self: itself}
	body := w.within(f, func(b *block, d destination) { write(b, w.parameter(p, w.arg(s, 0), shape.arity), d) })
	return built(s, fill("func§ §", w.signature(f, w.arg(s, 1)), body.braced()))
}

// closure translates a curried function, which is source.
func (w *writer) closure(b *block, source syntax.Expr, s sort, params []syntax.Pattern, body syntax.Expr, itself self) value {
	defer w.capture(b, source)()
	var from func(s sort, params []syntax.Pattern) value
	from = func(s sort, params []syntax.Pattern) value {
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
	s := w.sortOf(n)
	name := w.bindName(n.Name, n.Name.Name)
	b.add("var § §", name.name, s)
	b.excuse(name)
	f := w.closure(b, n, s, []syntax.Pattern{n.Param}, n.Body, self{binder: n.Name})
	b.add("§ = §", name.name, f.text)
	return named(name, s)
}

// capture copies the loop's variables that e uses, since e may run after they have changed. It returns how to undo that.
func (w *writer) capture(b *block, e syntax.Expr) (undo func()) {
	originals := map[syntax.Node]value{}
	if w.fn != nil && slices.ContainsFunc(w.fn.params, func(v *variable) bool { return v != nil && v.changes }) {
		syntax.Inspect(e, func(n syntax.Node) bool {
			w.Tick()
			if v, ok := w.values[w.binders[n]]; ok && v.changes() {
				originals[w.binders[n]] = v
				w.values[w.binders[n]] = w.freeze(b, v)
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

// freeze returns v in a form that a closure may keep.
func (w *writer) freeze(b *block, v value) value {
	switch {
	case v.pair != nil:
		first := w.freeze(b, v.pair[0])
		return pairOf(v.sort, first, w.freeze(b, v.pair[1]))
	case v.changes():
		return w.define(b, w.temp(v.root.name), v)
	}
	return w.stabilise(b, v)
}

// body writes the function at hand, as a loop if it ends by calling itself.
func (w *writer) body(b *block, params []syntax.Pattern, args []value, e syntax.Expr, d destination) {
	bind := func(b *block) {
		for i, p := range params {
			w.destructure(b, p, args[i])
		}
	}
	if !w.tails.loops[e] {
		bind(b)
		w.into(b, e, d)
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
		w.into(b, e, destination{tail: true, onward: repeats})
	})
	if exit == nil {
		b.end("for {\n§}", round)
		return
	}
	b.add("for § {\n§}", head, round)
	w.into(b, exit, d)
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
	if b.dead { // nothing would break out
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
		} else if w.binders[syntax.Bare(arg)] == syntax.Bare(p) {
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
	if d.onward != repeats {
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

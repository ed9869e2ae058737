package erlang

import (
	"cmp"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A position says what becomes of an expression's value.
type position uint8

const (
	valueUsed    position = iota
	inTail                // it is the function's, so nothing follows
	valueDropped          // only the effects matter
)

// body writes e as a block of its own.
func (w *writer) body(e syntax.Expr, at position) *code.Doc {
	var b block
	w.finish(&b, e, at)
	return b.doc()
}

// finish adds all of e to b.
func (w *writer) finish(b *block, e syntax.Expr, at position) {
	defer w.scope.Leave(w.scope.Depth())
	e = w.leadingSteps(b, e)
	b.comments = code.Cat(b.comments, w.commentsAbove(e))
	switch {
	case branches(e):
		b.add(w.branching(b, e, at))
	case at == valueDropped && isPrim(e, syntax.Send):
		w.send(b, e.(*syntax.Prim))
	case at == valueDropped && isPrim(e, syntax.Receive):
		b.add(w.from(e, "receive _ -> ok end"))
	case at == valueDropped && !isUnit(e) && (w.ownEffect(e) == pure || tree.Is[*syntax.Binary](e)):
		b.bind(code.Cat("_"), w.expression(b, e).Doc)
	default:
		b.add(w.expression(b, e).Doc)
	}
}

// leadingSteps adds the lets and steps that e starts with, and returns the rest. Their names stay in scope.
func (w *writer) leadingSteps(b *block, e syntax.Expr) syntax.Expr {
	for {
		switch step := syntax.Bare(e).(type) {
		case *syntax.Seq:
			count := len(w.names.trail)
			w.finish(b, step.First, valueDropped)
			w.endStep(count)
			e = step.Rest
		case *syntax.Let:
			w.let(b, step)
			e = step.Body
		default:
			return step
		}
	}
}

// endStep frees the names that a step has bound inside funs, given how many were taken before it.
// An operand's funs keep theirs, since the line for a later operand may yet come before them.
func (w *writer) endStep(count int) {
	if w.pending == 0 {
		w.names.releaseInFuns(count)
	}
}

func (w *writer) let(b *block, e *syntax.Let) {
	b.comments = code.Cat(b.comments, w.commentsAbove(e))
	taken := len(w.names.trail)
	if tree.Is[*syntax.PatWild](syntax.Bare(e.Pattern)) {
		w.finish(b, e.Value, valueDropped)
		w.endStep(taken)
		return
	}
	// A tuple that is taken apart at once is one match for each item. No item may see the names of another.
	count := flatWidth(e.Value, e.Pattern)
	depth := w.scope.Depth()
	bound := map[string]*variable{}
	patterns := splitPattern(e.Pattern, count)
	for i, item := range split(e.Value, count) {
		value := w.expression(b, item)
		w.endStep(taken)
		b.bind(w.pattern(patterns[i]), value.Doc)
		for _, name := range namesIn(patterns[i]) {
			bound[name] = w.scope.Lookup(name)
		}
		w.scope.Leave(depth)
	}
	for name, v := range bound {
		w.scope.Bind(name, v)
	}
}

func (w *writer) subject(b *block, e syntax.Expr, count int) *code.Doc {
	if count == 1 {
		return w.expression(b, e).Doc
	}
	return w.from(e, flatTuple(w.arguments(b, e, make([]string, count))))
}

func (w *writer) send(b *block, e *syntax.Prim) {
	operands := w.operands(b, e.Args, false)
	b.add(w.from(e, operands[1].within(precCall), " ! ", operands[0].Doc))
}

// store gives a value a variable.
func (w *writer) store(b *block, hint string, value *code.Doc) *code.Doc {
	v := w.newVariable(hint)
	b.bind(v.binding, value)
	return w.use(v)
}

// operands evaluates expressions from left to right. Erlang promises no order, so where that matters all
// but the last get variables. With followed, the caller adds a line before it uses them.
func (w *writer) operands(b *block, all []syntax.Expr, followed bool) []value {
	w.pending++
	defer func() { w.pending-- }()
	later := make([]effect, len(all)) // of the operands after each
	for i := len(all) - 1; i > 0; i-- {
		later[i-1] = max(later[i], w.effectOf(all[i]))
	}
	values := make([]value, len(all))
	for i, e := range all {
		values[i] = w.expression(b, e)
		own := w.effectOf(e)
		orderMatters := own != pure && later[i] != pure && max(own, later[i]) == hasEffects
		wouldBeOvertaken := followed && own != pure && i < len(all)-1
		standsOut := isPrim(e, syntax.Receive) || isPrim(e, syntax.Spawn) && values[i].HasLines()
		readsBadlyInline := branches(syntax.Bare(e)) && !w.inGuard || len(all) > 1 && standsOut
		if !values[i].evaluated && (orderMatters || wouldBeOvertaken || readsBadlyInline) {
			values[i] = value{Doc: w.store(b, w.hintFor(e, "value"), values[i].Doc), evaluated: true}
		}
	}
	return values
}

// hintFor suggests a name for e's value.
func (w *writer) hintFor(e syntax.Expr, otherwise string) string {
	const shortestTelling = 3 // letters. A parameter such as "xs" says less than the function that gives the value
	if len(w.hints[e]) >= shortestTelling {
		return w.hints[e]
	}
	named := e
	if apply, ok := syntax.Bare(e).(*syntax.Apply); ok {
		named = apply.Fn
	}
	d := w.definition(named)
	switch {
	case d != nil && d.name != "":
		return d.name
	case isPrim(e, syntax.Receive):
		return "received"
	case isPrim(e, syntax.Take):
		return "taken"
	case isPrim(e, syntax.Spawn):
		return "pid"
	case isPrim(e, syntax.NewChOf):
		return "channel"
	}
	return otherwise
}

func docs(values []value) []*code.Doc {
	return mapSlice(values, func(v value) *code.Doc { return v.Doc })
}

// arguments evaluates a tuple as a separate value for each of the names, which are "" where the source gives none.
func (w *writer) arguments(b *block, e syntax.Expr, names []string) []*code.Doc {
	count := len(names)
	if count == 0 {
		if !isUnit(e) {
			w.finish(b, e, valueDropped)
		}
		return nil
	}
	items := split(e, count)
	if len(items) == count {
		for i, item := range items {
			w.hints[item] = names[i]
		}
	}
	all := docs(w.operands(b, items, len(items) < count))
	if len(all) == count {
		return all
	}
	whole := len(all) - 1
	parts, bindings := w.newVariables(namedOr("item", names[whole:]))
	b.bind(pairs(bindings), all[whole])
	return append(all[:whole], mapSlice(parts, w.use)...)
}

// namedOr fills in the names that are missing.
func namedOr(otherwise string, names []string) []string {
	return mapSlice(names, func(name string) string { return cmp.Or(name, otherwise) })
}

// closure writes a fun. The head may bind names.
func (w *writer) closure(head, body func() *code.Doc) *code.Doc {
	defer w.scope.Leave(w.scope.Depth())
	w.captures = append(w.captures, map[*variable]bool{})
	count := len(w.names.trail)
	written := fun(head(), body())
	w.names.markInFun(count)
	w.captures = w.captures[:len(w.captures)-1]
	return written
}

// thunk writes a fun with no parameter, which no value of the program is.
func (w *writer) thunk(e syntax.Expr) *code.Doc { return w.thunkAt(e, valueUsed) }

func (w *writer) thunkAt(e syntax.Expr, at position) *code.Doc {
	if apply, ok := syntax.Bare(e).(*syntax.Apply); ok && isUnit(apply.Arg) {
		if d := w.function(apply.Fn); d != nil && d.arity == 0 {
			return w.from(e, w.referenceTo(d))
		}
	}
	return w.closure(func() *code.Doc { return code.Cat("()") }, func() *code.Doc { return w.body(e, at) })
}

// curried writes a body that waits for more parameters, if there are any.
func (w *writer) curried(params []syntax.Pattern, body syntax.Expr, at position) *code.Doc {
	if len(params) == 0 {
		return w.body(body, at)
	}
	return w.closure(
		func() *code.Doc { return code.Cat("(", w.pattern(params[0]), ")") },
		func() *code.Doc { return w.curried(params[1:], body, at) })
}

package golang

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A destination is where a value goes: to the caller, into a variable, or nowhere.
type destination struct {
	tail     bool
	variable *variable
	atEnd    atEnd
}

// atEnd is what happens to a tail that just runs off the end of its block.
type atEnd uint8

const (
	mustLeave atEnd = iota
	returns         // from a function that has no result
	repeats         // the loop that the function has become
)

// translateInto adds the statements that compute e and send it on.
func (w *writer) translateInto(b *block, e syntax.Expr, d destination) {
	w.Tick(1)
	e = w.leadingSteps(b, e)
	w.commentsAbove(b, e)
	switch n := syntax.Bare(e).(type) {
	case *syntax.If:
		w.conditional(b, n, d)
	case *syntax.Case:
		w.caseStatement(b, n, d)
	case *syntax.Choice:
		w.choice(b, n, d)
	default:
		w.simpleInto(b, n, d)
		w.commentsBeside(b, e)
	}
}

// simpleInto is [writer.translateInto] for an expression that is no "if", "case" or "choose { }".
func (w *writer) simpleInto(b *block, e syntax.Expr, d destination) {
	n, _ := e.(*syntax.Binary)
	switch {
	case branches(e):
		w.chooseEither(b, e.(*syntax.Prim), d)
	case d.tail && n != nil && w.endsInJump(n):
		early := literal(&syntax.Bool{Value: n.Op == syntax.Or})
		test := w.value(b, n.X)
		if n.Op == syntax.And {
			test = not(test)
		}
		exit := w.nested(func(b *block) { w.deliver(b, early, destination{tail: true}) })
		b.add("if § {\n§}", test.text, exit)
		w.translateInto(b, n.Y, d)
	case d.tail && w.callsSelf(w.fn.self, e):
		w.repeat(b, e, d)
	case w.isLibraryLoop(e):
		w.libraryLoop(b, e)
		w.deliver(b, unitValue, d)
	case d.tail && tree.Is[*syntax.Apply](e):
		w.tailCall(b, e, d)
	case d.variable == nil && w.resultsOf(e) > 0:
		w.callAndReceive(b, e, nil)
	default:
		w.deliver(b, w.value(b, e), d)
	}
}

// endsInJump reports whether the right of an operator is a tail call that must not keep a frame.
func (w *writer) endsInJump(n *syntax.Binary) (found bool) {
	if n.Op == syntax.And || n.Op == syntax.Or {
		eachTail(n.Y, func(e syntax.Expr) {
			callee := w.calleeOf(e)
			found = found || w.callsSelf(w.fn.self, e) || callee != nil && callee.trampolined()
		})
	}
	return found
}

// deliver adds the statement that sends v to its destination.
func (w *writer) deliver(b *block, v value, d destination) {
	switch {
	case d.variable != nil:
		b.add("§ = §", d.variable.name, v.text)
	case !d.tail:
		w.discard(b, v)
	case w.fn.trampolined():
		b.end("return §", pureCall(v.typ, inferring("done", []flowType{v.typ}, v), v).text)
	case w.fn.results > 0:
		b.end("return §", commas(texts(w.spread(b, []value{v}, []int{w.fn.results}))))
	case !w.fn.void:
		b.end("return §", v.text)
	default:
		w.discard(b, v)
		if d.atEnd != returns {
			b.end("return")
		}
	}
}

// leadingSteps adds the "let"s and ";"s that e starts with, and returns the rest.
func (w *writer) leadingSteps(b *block, e syntax.Expr) syntax.Expr {
	for {
		switch n := syntax.Bare(e).(type) {
		case *syntax.Seq:
			w.translateInto(b, n.First, destination{})
			e = n.Rest
		case *syntax.Let:
			w.commentsAbove(b, n)
			w.let(b, n)
			w.commentsBeside(b, n.Value)
			e = n.Body
		default:
			return e
		}
	}
}

func (w *writer) let(b *block, n *syntax.Let) {
	name, isName := syntax.Bare(n.Pattern).(*syntax.PatVar)
	e := syntax.Bare(w.leadingSteps(b, n.Value))
	switch {
	case !w.bindsAny(n.Pattern):
		w.translateInto(b, e, destination{})
	case isName && branches(e):
		w.values[name] = w.viaVariable(b, e, w.declare(spell(name.Name), true))
	case isName && tree.Is[*syntax.Rec](e):
		w.values[name] = w.value(b, e)
	case !isName && w.resultsOf(e) > 0:
		w.destructure(b, n.Pattern, w.callAndReceive(b, e, n.Pattern))
	default:
		w.destructure(b, n.Pattern, w.value(b, e))
	}
}

// destructure binds a pattern that cannot fail.
func (w *writer) destructure(b *block, p syntax.Pattern, v value) {
	switch n := syntax.Bare(p).(type) {
	case *syntax.PatVar:
		if !w.isUsed(n) || w.isEmptyStruct(v.typ) {
			w.discard(b, v)
			w.values[n] = unitOf(v.typ)
		} else if known, ok := w.values[n]; !ok || known.root != v.root {
			w.values[n] = w.define(b, w.declare(spell(n.Name), true), v)
		}
		return
	case *syntax.PatTuple:
		if len(n.Items) > 1 && v.pair != nil {
			w.destructure(b, n.Items[0], v.pair[0])
			w.destructure(b, restOf(n), v.pair[1])
			return
		}
		if len(n.Items) == 2 && !v.stable && w.bindsAny(p) {
			parts := result{methodCall(v.typ, v, "Parts"), returning{results: 2}}
			w.destructure(b, p, w.receiveResults(b, parts, p))
			return
		}
	}
	if !w.bindsAny(p) {
		w.discard(b, v)
		return
	}
	m := &match{certain: true}
	w.match(m, p, w.subject(b, v))
	w.declareAll(b, m.bindings)
}

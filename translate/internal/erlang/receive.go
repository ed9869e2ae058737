package erlang

import (
	"math"
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
)

func (w *writer) receive(b *block, e *syntax.Select, at position) *code.Doc {
	var time *code.Doc
	if e.After != nil {
		time = w.timeout(b, e.After.Args[0])
	}
	parts, fits := w.earlyParts(e.Arms)
	if !fits {
		return w.receiveByFunction(e, time)
	}
	w.computeEarly(b, parts)
	for _, a := range e.Arms {
		w.fitted[a.Guard] = true
	}
	var onWaking *code.Doc
	if e.After != nil {
		onWaking = w.announceTimeout(b, e.After.Args[0])
	}
	m := w.newMatch(at)
	m.body = func(e syntax.Expr) *code.Doc { return code.Cat(onWaking, w.body(e, at)) }
	if !w.areNative(e.Arms) {
		return w.receiveInTwoSteps(b, e, time, m)
	}
	f := clauseSet{writer: w, at: at}
	f.addArms(e.Arms, m)
	return f.receiveOf(time, func() *code.Doc { return m.body(e.After.Body) })
}

// computeEarly gives variables to the parts of guards that do not depend on the message.
func (w *writer) computeEarly(b *block, parts []syntax.Expr) {
	for _, part := range parts {
		computed := w.expression(b, part).Doc
		v := w.newVariable(w.hintFor(part, "value"))
		b.bind(v.binding, computed)
		w.early[part] = v
	}
}

// receiveOf writes the clauses as a receive. It has a time-out unless time is nil.
func (f *clauseSet) receiveOf(time *code.Doc, onTimeout func() *code.Doc) *code.Doc {
	if time == nil {
		return code.Cat("receive", clauseLines(f.done()), code.Line, "end")
	}
	f.add(nil, func() *code.Doc { return code.Cat("after ", time) }, onTimeout)
	clauses := f.done()
	after := len(clauses) - 1
	return code.Cat("receive", clauseLines(clauses[:after]), code.Line, clauses[after], code.Line, "end")
}

// receiveInTwoSteps is for alternatives whose body is too long to repeat. The receive finds the arm and its bindings.
func (w *writer) receiveInTwoSteps(b *block, e *syntax.Select, time *code.Doc, m match) *code.Doc {
	armOf := func(i int, variable func(name string) *code.Doc) *code.Doc {
		return tagged("arm"+strconv.Itoa(i+1), mapSlice(namesIn(syntax.Alternatives(e.Arms[i].Pattern)[0]), variable)...)
	}
	first := clauseSet{writer: w}
	for i, a := range e.Arms {
		for _, p := range syntax.Alternatives(a.Pattern) {
			first.add(nil, func() *code.Doc { return code.Cat(w.pattern(p), w.when(a.Guard)) }, func() *code.Doc {
				return armOf(i, func(name string) *code.Doc { return w.use(w.scope.Lookup(name)) })
			})
		}
	}
	received := w.store(b, "received", first.receiveOf(time, text("timeout")))
	second := clauseSet{writer: w, at: m.at}
	for i, a := range e.Arms {
		second.add(w.commentsAbove(a), func() *code.Doc {
			return armOf(i, func(name string) *code.Doc { return w.declare(name).binding })
		}, func() *code.Doc { return m.body(a.Body) })
	}
	if time != nil {
		second.add(nil, text("timeout"), func() *code.Doc { return m.body(e.After.Body) })
	}
	return caseOf(received, second.done()...)
}

// receiveByFunction has a fun look at each message, and return what to do with it. It is for guards that do not fit.
func (w *writer) receiveByFunction(e *syntax.Select, time *code.Doc) *code.Doc {
	var message *variable
	choose := w.closure(func() *code.Doc {
		message = w.newVariable("message")
		return code.Cat("(", message.binding, ")")
	}, func() *code.Doc {
		var body block
		body.add(w.cases(&body, w.use(message), e.Arms, match{
			head:      w.pattern,
			body:      w.thunk,
			otherwise: code.Cat("nomatch"),
		}))
		return body.doc()
	})
	if e.After == nil {
		return code.Cat(w.need("receive_with", 1), "(", choose, ")")
	}
	return w.helper("receive_within", time, choose, w.thunk(e.After.Body))
}

// timeout computes a time before its receive, unless that has no effect and takes no time.
func (w *writer) timeout(b *block, ms syntax.Expr) *code.Doc {
	time := w.time(ms, w.operand(b, ms).Doc)
	if w.effectOf(ms) == pure {
		return time
	}
	return w.store(b, "timeout", time)
}

// time writes a number of milliseconds as one that Erlang accepts, given the Erlang for it.
func (w *writer) time(ms syntax.Expr, written *code.Doc) *code.Doc {
	literal, isLiteral := syntax.Bare(ms).(*syntax.Int)
	if isLiteral && literal.Value >= 0 && literal.Value <= math.MaxUint32 {
		return written
	}
	return w.helper("clamp_time", written)
}

// areDisjoint reports whether no value can match two of the patterns, judging by their constructors or literals.
func areDisjoint(patterns []syntax.Pattern) bool {
	if len(patterns) == 1 {
		return true
	}
	var heads []string
	for _, p := range patterns {
		switch p := syntax.Bare(p).(type) {
		case *syntax.PatCtor:
			heads = append(heads, p.Name.Name)
		case *syntax.PatInject:
			heads = append(heads, p.Op.String())
		case *syntax.PatLiteral:
			if n, ok := p.Value.(*syntax.Int); ok {
				heads = append(heads, strconv.FormatInt(n.Value, 10))
			}
		}
	}
	slices.Sort(heads)
	return len(slices.Compact(heads)) == len(patterns)
}

package erlang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

func (w *writer) functionClauses(d *definition) []*code.Doc {
	if len(d.params) == 0 {
		return []*code.Doc{clause(call(d.atom), w.body(d.body, inTail))}
	}
	d = w.withPatternsInHead(d)
	e, ok := syntax.Bare(d.body).(*syntax.Case)
	params := splitPattern(d.params[0], d.arity)
	if len(d.params) > 1 || !mayRepeat(params) {
		return []*code.Doc{clause(call(d.atom, w.spread(d.params[0], d.arity)...), w.curried(d.params[1:], d.body, inTail))}
	}
	if ok && w.areNative(e.Arms) {
		if matched := matchedParams(params, e); matched != nil {
			m := w.newMatch(inTail)
			f := clauseSet{writer: w, at: inTail}
			m.head = func(p syntax.Pattern) *code.Doc { return call(d.atom, w.clauseParams(params, matched, p)...) }
			f.addArms(e.Arms, m)
			return f.done()
		}
	}
	return w.guardedClauses(d)
}

// withPatternsInHead takes "def f(x) = let P = x in M" as "def f(P) = M", if x has no other use.
func (w *writer) withPatternsInHead(d *definition) *definition {
	let, ok := syntax.Bare(d.body).(*syntax.Let)
	if !ok || len(d.params) > 1 || nameOf(let.Pattern) != "" {
		return d
	}
	params := d.paramPatterns()
	binder := w.item.Binder(syntax.Bare(let.Value))
	place := slices.IndexFunc(params, func(p syntax.Pattern) bool { return syntax.Bare(p) == binder })
	hidesParam := func(name string) bool { return slices.Contains(namesIn(d.params[0]), name) }
	if place < 0 || w.item.Uses(binder) > 1 || slices.ContainsFunc(namesIn(let.Pattern), hidesParam) {
		return d
	}
	params[place] = let.Pattern
	merged := *d
	merged.params = params[:1]
	if d.arity > 1 {
		merged.params = []syntax.Pattern{tree.BindTuple(params...)}
	}
	merged.body = let.Body
	return w.withPatternsInHead(&merged)
}

// matchedParams returns the place of each parameter in the subject of a case that looks at nothing else, or nil.
func matchedParams(params []syntax.Pattern, e *syntax.Case) map[string]int {
	items := []syntax.Expr{e.Subject}
	if t, ok := syntax.Bare(e.Subject).(*syntax.Tuple); ok {
		items = t.Items
	}
	if len(items) == 0 {
		return nil
	}
	matched := map[string]int{}
	for i, item := range items {
		v, ok := syntax.Bare(item).(*syntax.Var)
		if ok && slices.ContainsFunc(params, func(p syntax.Pattern) bool { return nameOf(p) == v.Name }) {
			matched[v.Name] = i
		}
	}
	if len(matched) < len(items) {
		return nil
	}
	for _, a := range e.Arms {
		for _, p := range syntax.Alternatives(a.Pattern) {
			if flatWidth(e.Subject, p) < len(items) {
				return nil
			}
		}
	}
	return matched
}

func nameOf(p syntax.Pattern) string {
	if v, ok := syntax.Bare(p).(*syntax.PatVar); ok {
		return v.Name
	}
	return ""
}

// clauseParams puts the parts of an arm's pattern in the places of the parameters that they match.
func (w *writer) clauseParams(params []syntax.Pattern, matched map[string]int, p syntax.Pattern) []*code.Doc {
	hidden := namesIn(p)
	parts := splitPattern(p, len(matched))
	return mapSlice(params, func(param syntax.Pattern) *code.Doc {
		name := nameOf(param)
		i, isMatched := matched[name]
		isMatched = isMatched && i < len(parts) && !tree.Is[*syntax.PatWild](syntax.Bare(parts[i]))
		isHidden := slices.Contains(hidden, name)
		switch {
		case isHidden && isMatched:
			return w.pattern(parts[i])
		case isHidden:
			return code.Cat("_")
		case !isMatched:
			return w.pattern(param)
		}
		part := w.pattern(parts[i])
		whole := w.declare(name)
		whole.binding = code.Cat()
		whole.ifUsed = code.Cat(" = ", whole.name)
		return code.Cat(part, whole.binding)
	})
}

// guardedClauses writes a body that is a chain of ifs as one clause for each that Erlang allows as a guard.
func (w *writer) guardedClauses(d *definition) []*code.Doc {
	f := clauseSet{writer: w, at: inTail}
	add := func(guard, body syntax.Expr) {
		f.add(nil,
			func() *code.Doc { return code.Cat(call(d.atom, w.spread(d.params[0], d.arity)...), w.when(guard)) },
			func() *code.Doc { return w.body(body, inTail) })
	}
	params := d.paramPatterns()
	chain, last := w.guardedChain(d.body)
	for _, link := range chain {
		if name, literal := testedParam(params, link.Cond); literal != nil {
			head := func() *code.Doc { return call(d.atom, w.clauseParams(params, map[string]int{name: 0}, literal)...) }
			f.add(nil, head, func() *code.Doc { return w.body(link.Then, inTail) })
		} else {
			add(link.Cond, link.Then)
		}
	}
	add(nil, last)
	return f.done()
}

// testedParam takes a condition such as "n == 0" as a parameter and a pattern for it. The pattern is nil for any other.
func testedParam(params []syntax.Pattern, condition syntax.Expr) (string, syntax.Pattern) {
	test, ok := syntax.Bare(condition).(*syntax.Binary)
	if !ok || test.Op != syntax.Eq {
		return "", nil
	}
	name, isName := syntax.Bare(test.X).(*syntax.Var)
	number, isNumber := syntax.Bare(test.Y).(*syntax.Int)
	if !isName || !isNumber || !slices.Contains(mapSlice(params, nameOf), name.Name) {
		return "", nil
	}
	return name.Name, &syntax.PatLiteral{Span: number.Span, Value: number}
}

// mayRepeat reports whether parameters are few and plain enough to be written in each clause.
func mayRepeat(params []syntax.Pattern) bool {
	const most = 8
	return len(params) <= most && !slices.ContainsFunc(params, func(p syntax.Pattern) bool { return nameOf(p) == "" })
}

package erlang

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A variable is a local name.
type variable struct {
	name  string
	parts []*variable // in place of a name, for a tuple that is spread over fields or arguments
	funs  int         // how many are around its binding

	argument func() value // in place of a name, for what is written out in a guard

	// A binding is written before it is known whether anything uses it. The first use replaces binding by ifUsed.
	binding, ifUsed *code.Doc
}

func (w *writer) newVariable(source string) *variable {
	name := w.names.fresh(source)
	return &variable{name: name, funs: len(w.captures), binding: code.Cat("_", name), ifUsed: code.Cat(name)}
}

func (w *writer) declare(source string) *variable {
	v := w.newVariable(source)
	w.scope.Bind(source, v)
	return v
}

// use writes a use of v, and notes it in each fun that captures v.
func (w *writer) use(v *variable) *code.Doc {
	if v.parts != nil {
		return pairs(mapSlice(v.parts, w.use))
	}
	for i := len(w.captures) - 1; i >= v.funs && !w.captures[i][v]; i-- {
		w.captures[i][v] = true
		if len(w.captures[i]) >= maxArity {
			code.Refuse("an Erlang fun has at most %d arguments, counting the variables that it uses from outside", maxArity)
		}
	}
	*v.binding = *v.ifUsed
	return code.Cat(v.name)
}

func mapSlice[A, B any](items []A, f func(A) B) []B {
	results := make([]B, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// newVariables makes one for each name.
func (w *writer) newVariables(names []string) (all []*variable, bindings []*code.Doc) {
	for _, name := range names {
		v := w.newVariable(name)
		all = append(all, v)
		bindings = append(bindings, v.binding)
	}
	return all, bindings
}

// pattern brings p's names into scope.
func (w *writer) pattern(p syntax.Pattern) *code.Doc {
	switch p := syntax.Bare(p).(type) {
	case *syntax.PatWild:
		return w.from(p, "_")
	case *syntax.PatVar:
		return w.from(p, w.declare(p.Name).binding)
	case *syntax.PatLiteral:
		return w.expression(nil, p.Value).Doc
	case *syntax.PatTuple:
		return w.from(p, pairs(mapSlice(p.Items, w.pattern)))
	case *syntax.PatList:
		return w.from(p, bracketed("[", mapSlice(p.Items, w.pattern), "]"))
	case *syntax.PatInject:
		return w.from(p, tagged(p.Op.String(), w.pattern(p.Arg)))
	case *syntax.PatCtor:
		return w.from(p, w.constructorPattern(p))
	case *syntax.PatCons:
		var items []*code.Doc
		var rest syntax.Pattern
		for cons := p; cons != nil; cons, _ = syntax.Bare(rest).(*syntax.PatCons) {
			items = append(items, w.pattern(cons.Head))
			rest = cons.Tail
		}
		return w.from(p, consList(append(items, w.pattern(rest))))
	}
	panic(unhandled(p))
}

// spread is like pattern, for a tuple that comes as so many separate values.
func (w *writer) spread(p syntax.Pattern, count int) []*code.Doc {
	if count == 0 {
		return nil
	}
	items := splitPattern(p, count)
	if len(items) == count {
		return mapSlice(items, w.pattern)
	}
	docs := mapSlice(items[:len(items)-1], w.pattern)
	if v, ok := syntax.Bare(items[len(docs)]).(*syntax.PatVar); ok {
		parts, bindings := w.newVariables(slices.Repeat([]string{v.Name}, count-len(docs)))
		w.scope.Bind(v.Name, &variable{parts: parts})
		return append(docs, bindings...)
	}
	for len(docs) < count {
		docs = append(docs, code.Cat("_"))
	}
	return docs
}

// flatWidth says how many of a subject's items can be matched side by side.
func flatWidth(subject syntax.Expr, patterns ...syntax.Pattern) int {
	t, ok := syntax.Bare(subject).(*syntax.Tuple)
	if !ok || len(t.Items) == 0 {
		return 1
	}
	count := len(t.Items)
	for _, p := range patterns {
		if !tree.Is[*syntax.PatWild](syntax.Bare(p)) {
			count = min(count, code.Arity(p))
		}
	}
	return count
}

func (w *writer) flatPattern(p syntax.Pattern, count int) *code.Doc {
	if tree.Is[*syntax.PatWild](syntax.Bare(p)) {
		return w.pattern(p)
	}
	return flatTuple(w.spread(p, count))
}

package erlang

import (
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// An Erlang guard has no branches. But an if or a case whose value is a Bool can be said with andalso and orelse,
// and a pattern with tests on the parts of its subject.

// sizeOfBranches is [guardFit.size] for an if or a case. Each test may be written twice.
func (g *guardFit) sizeOfBranches(e syntax.Expr) int {
	if g.item.Facts().TypeOf(e).Kind != types.Bool {
		return unfit
	}
	switch e := e.(type) {
	case *syntax.If:
		return g.inlinedSize(2, g.sizeAround([]syntax.Expr{e.Cond, e.Then, e.Else}))
	case *syntax.Case:
		return g.inlinedSize(g.sizeOfArms(e.Arms), g.size(e.Subject))
	}
	return unfit
}

// sizeOfArms computes nothing early, since the arms bind names of their own.
func (w *writer) sizeOfArms(arms []*syntax.Arm) int {
	if len(arms) == 0 || !tree.Contains(arms[0].Pattern, isTest) { // or the subject might be written nowhere
		return unfit
	}
	inner := &guardFit{writer: w, most: maxInReceive}
	total := 0
	for _, a := range arms {
		parts := []syntax.Expr{a.Body}
		if a.Guard != nil {
			parts = append(parts, a.Guard)
		}
		size := inner.sizeAround(parts)
		if size == unfit || !w.isTestable(a.Pattern) {
			return unfit
		}
		syntax.Inspect(a.Pattern, func(syntax.Node) bool {
			size++
			return true
		})
		total += size
	}
	return total
}

// isTest reports whether n is a pattern that becomes a test.
func isTest(n syntax.Node) bool {
	switch n.(type) {
	case *syntax.PatLiteral, *syntax.PatList, *syntax.PatCons, *syntax.PatInject, *syntax.PatCtor:
		return true
	}
	return false
}

// isTestable reports whether each name in p stands for just one part of the subject.
func (w *writer) isTestable(p syntax.Pattern) bool {
	return !tree.Contains(p, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.PatOr:
			return len(namesIn(n)) > 0
		case *syntax.PatCtor:
			fields := w.constructors[n.Name.Name].fields
			return fields > 1 && len(splitPattern(n.Arg, fields)) < fields && len(namesIn(n.Arg)) > 0
		}
		return false
	})
}

// A condition is a guard, or is known to be true or false.
type condition struct {
	value
	isTrue, isFalse bool
}

var (
	alwaysTrue  = condition{value: value{Doc: word("true")}, isTrue: true}
	alwaysFalse = condition{value: value{Doc: word("false")}, isFalse: true}
)

func (w *writer) condition(e syntax.Expr) condition {
	literal, isLiteral := syntax.Bare(e).(*syntax.Bool)
	switch {
	case !isLiteral:
		return condition{value: w.expression(nil, e)}
	case literal.Value:
		return alwaysTrue
	}
	return alwaysFalse
}

// and leaves out only what is known, so that each variable that was written is still used.
func (c condition) and(other condition) condition {
	switch {
	case c.isTrue:
		return other
	case other.isTrue:
		return c
	}
	return condition{value: infix(c.value, syntax.And, other.value)}
}

func (c condition) or(other condition) condition {
	switch {
	case c.isFalse:
		return other
	case other.isFalse:
		return c
	}
	return condition{value: infix(c.value, syntax.Or, other.value)}
}

// choose is "if c then yes else no".
func (c condition) choose(yes, no condition) condition {
	otherwise := condition{value: negation(c.value)}.and(no)
	switch {
	case no.isFalse:
		return c.and(yes)
	case yes.isTrue:
		return c.or(no)
	case yes.isFalse:
		return otherwise
	}
	return c.and(yes).or(otherwise)
}

// branchesInGuard writes an if or a case that fits a guard.
func (w *writer) branchesInGuard(e syntax.Expr) value {
	if e, ok := e.(*syntax.If); ok {
		return w.condition(e.Cond).choose(w.condition(e.Then), w.condition(e.Else)).value
	}
	subject := w.expression(nil, e.(*syntax.Case).Subject)
	rest := alwaysFalse
	for _, a := range slices.Backward(e.(*syntax.Case).Arms) {
		depth := w.scope.Depth()
		test := w.test(a.Pattern, subject)
		if a.Guard != nil {
			test = test.and(w.condition(a.Guard))
		}
		rest = test.choose(w.condition(a.Body), rest)
		w.scope.Leave(depth)
	}
	return rest.value
}

// test says whether a subject matches p, and brings p's names into scope as its parts.
// No part is taken before the test that the subject has it, since an error would fail the whole guard.
func (w *writer) test(p syntax.Pattern, subject value) condition {
	equals := func(x value, y *code.Doc) condition { return condition{value: infix(x, syntax.Eq, value{Doc: y})} }
	part := func(function string, args ...*code.Doc) value {
		return value{Doc: call(w.spell(function), append(args, subject.Doc)...), precedence: precCall}
	}
	element := func(place int) value { return part("element", word(strconv.Itoa(place))) }
	cons := func(head, tail syntax.Pattern) condition {
		hasItems := condition{value: infix(subject, syntax.NotEq, value{Doc: word("[]")})}
		return hasItems.and(w.test(head, part("hd"))).and(w.test(tail, part("tl")))
	}
	switch p := syntax.Bare(p).(type) {
	case *syntax.PatVar:
		w.scope.Bind(p.Name, &variable{argument: func() value { return subject }})
	case *syntax.PatLiteral:
		return equals(subject, w.pattern(p))
	case *syntax.PatOr:
		some := alwaysFalse
		for _, item := range p.Items {
			some = some.or(w.test(item, subject))
		}
		return some
	case *syntax.PatTuple:
		if len(p.Items) > 0 {
			halves := splitPattern(p, 2)
			return w.test(halves[0], element(1)).and(w.test(halves[1], element(2)))
		}
	case *syntax.PatList:
		if len(p.Items) == 0 {
			return equals(subject, word("[]"))
		}
		return cons(p.Items[0], &syntax.PatList{Items: p.Items[1:]})
	case *syntax.PatCons:
		return cons(p.Head, p.Tail)
	case *syntax.PatInject:
		return equals(element(1), word(p.Op.String())).and(w.test(p.Arg, element(2)))
	case *syntax.PatCtor:
		c := w.constructors[p.Name.Name]
		if c.fields == 0 {
			return equals(subject, word(c.atom))
		}
		isRecord := call("is_record", subject.Doc, word(c.atom), word(strconv.Itoa(1+c.fields)))
		all := condition{value: value{Doc: isRecord, precedence: precCall}}
		for i, field := range splitPattern(p.Arg, c.fields) {
			all = all.and(w.test(field, element(2+i)))
		}
		return all
	}
	return alwaysTrue
}

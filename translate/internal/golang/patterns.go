package golang

import (
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A match is what a pattern asks of a stable value: a condition, and a part of it for each name.
type match struct {
	certain  bool // it is known to succeed
	mayInit  bool // its first test may declare a variable
	init     text
	test     *value
	bindings []binding
}

// A binding is the part of a value that one of a pattern's names stands for.
type binding struct {
	binder *syntax.PatVar
	value
}

// isAlreadyNamed reports whether the part is a field or a variable that has the pattern's name, and stays as it is.
func (w *writer) isAlreadyNamed(b binding) bool {
	if b.root == nil || b.root.changes {
		return false
	}
	return b.field == w.fieldName(b.binder.Name) || b.root.binder == b.binder && b.depth == 0
}

// require adds a test to those that a match must pass.
func (w *writer) require(m *match, test value) {
	if m.test != nil {
		test = w.logical(*m.test, syntax.And, test)
	}
	m.test = &test
}

// subject returns v in a form that patterns can look into.
func (w *writer) subject(b *block, v value) value {
	switch {
	case v.pair != nil:
		first := w.subject(b, v.pair[0])
		return pairOf(v.typ, first, w.subject(b, v.pair[1]))
	case v.inexact:
		v.stable = false
	}
	return w.stabilise(b, v)
}

// restOf returns the pattern for the second half of a tuple, which is a pair.
func restOf(p *syntax.PatTuple) syntax.Pattern {
	if len(p.Items) == 2 {
		return p.Items[1]
	}
	return &syntax.PatTuple{Items: p.Items[1:]}
}

// bindsAny reports whether p has a name that is used.
func (w *writer) bindsAny(p syntax.Pattern) (found bool) {
	syntax.Inspect(p, func(n syntax.Node) bool {
		found = found || tree.Is[*syntax.PatVar](n) && w.isUsed(w.item.Binder(n))
		return !found
	})
	return found
}

// match adds to m the tests and bindings of a pattern without alternatives.
func (w *writer) match(m *match, p syntax.Pattern, v value) {
	w.Tick(1)
	test := func(x value, op syntax.Op, y value) {
		if !m.certain {
			w.require(m, comparison(x, op, y))
		}
	}
	switch n := syntax.Bare(p).(type) {
	case nil, *syntax.PatWild:
	case *syntax.PatVar:
		if binder := w.item.Binder(n).(*syntax.PatVar); w.isUsed(binder) {
			m.bindings = append(m.bindings, binding{binder, v})
		}
	case *syntax.PatLiteral:
		if truth, ok := n.Value.(*syntax.Bool); !ok || m.certain {
			test(v, syntax.Eq, literal(n.Value))
		} else if truth.Value {
			w.require(m, v)
		} else {
			w.require(m, not(v))
		}
	case *syntax.PatTuple:
		if len(n.Items) > 0 {
			first, second := w.halves(v)
			w.match(m, n.Items[0], first)
			w.match(m, restOf(n), second)
		}
	case *syntax.PatCons:
		test(v, syntax.NotEq, emptyList(v.typ))
		w.match(m, n.Head, v.part("Head", w.arg(v.typ, 0)))
		w.match(m, n.Tail, v.part("Tail", v.typ))
	case *syntax.PatList:
		for _, item := range n.Items {
			test(v, syntax.NotEq, emptyList(v.typ))
			w.match(m, item, v.part("Head", w.arg(v.typ, 0)))
			v = v.part("Tail", v.typ)
		}
		test(v, syntax.Eq, emptyList(v.typ))
	case *syntax.PatCtor, *syntax.PatInject:
		c, payload := w.constructorOf(n, v.typ)
		w.matchPayload(m, c, payload, w.narrow(m, c, v))
	default:
		panic(unhandled(p))
	}
}

// constructorOf returns the constructor that p starts with, or nil, and the pattern for its payload.
func (w *writer) constructorOf(p syntax.Pattern, s flowType) (*constructor, syntax.Pattern) {
	switch n := syntax.Bare(p).(type) {
	case *syntax.PatCtor:
		return w.dataType(s.Type).constructors[n.Name.Name], n.Arg
	case *syntax.PatInject:
		return w.dataType(s.Type).constructors[n.Op.String()], n.Arg
	}
	return nil, nil
}

// narrow returns v as the struct of c.
func (w *writer) narrow(m *match, c *constructor, v value) value {
	if c.of.record || v.narrowed == c {
		return v
	}
	asserted := v.part("", v.typ)
	asserted.text = fill("§.(§)", v.at(precPrimary), w.structType(c, v.typ))
	switch {
	case m.certain:
	case m.mayInit && m.test == nil:
		name, ok := w.temp(lowerFirst(c.source)), w.temp("ok")
		m.init = fill("§, § := §; ", name.orBlank(), ok.name, asserted.text)
		w.require(m, named(ok, boolType))
		return named(name, v.typ)
	default:
		w.require(m, pureCall(boolType, fill("§[§]", helper("is"), w.structType(c, v.typ)), v))
	}
	return asserted
}

func (w *writer) matchPayload(m *match, c *constructor, p syntax.Pattern, v value) {
	if p == nil || len(c.fields) == 0 {
		return
	}
	w.match(m, p, w.tupleOf(w.payload(c, v.typ), w.fieldValues(c, v)))
}

// declareAll gives each part its name, unless it is a field that has that name already.
func (w *writer) declareAll(b *block, bindings []binding) {
	var names []*variable
	var left, right []text
	for _, each := range bindings {
		if w.isEmptyStruct(each.typ) {
			w.values[each.binder] = unitOf(each.typ)
		} else if w.isAlreadyNamed(each) {
			w.values[each.binder] = each.value
		} else {
			name := w.bindName(each.binder, each.binder.Name)
			names = append(names, name)
			left = append(left, w.from(each.binder, name.name))
			right = append(right, each.exact().text)
		}
	}
	if len(names) > 0 {
		b.add("§ := §", commas(left), commas(right))
		b.allowUnused(names...)
	}
}

// matchArm matches the whole pattern of an arm. Alternatives assign to variables that [writer.hoist] has declared.
func (w *writer) matchArm(m *match, p syntax.Pattern, v value) {
	or, ok := syntax.Bare(p).(*syntax.PatOr)
	if !ok {
		w.match(m, p, v)
		return
	}
	var either *value
	for _, alternative := range or.Items {
		one := &match{}
		w.match(one, alternative, v)
		for _, each := range one.bindings {
			target := value{text: fill("&§", w.values[each.binder].text), prec: precUnary}
			w.require(one, effectfulCall(boolType, inferring("assign", []flowType{each.typ}, each.value), target, each.value))
		}
		test := one.condition()
		if either != nil {
			test = w.logical(*either, syntax.Or, test)
		}
		either = &test
	}
	w.require(m, *either)
}

func (m *match) condition() value {
	if m.test == nil {
		return literal(&syntax.Bool{Value: true})
	}
	return *m.test
}

// hoist declares the variables that alternatives share.
func (w *writer) hoist(b *block, p syntax.Pattern) {
	if or, ok := syntax.Bare(p).(*syntax.PatOr); ok {
		syntax.Inspect(or.Items[0], func(n syntax.Node) bool {
			if v, ok := n.(*syntax.PatVar); ok && w.isUsed(v) {
				name := w.bindName(v, v.Name)
				b.add("var § §", name.name, w.typeOf(v))
				b.allowUnused(name)
			}
			return true
		})
	}
}

// itemPatterns returns the patterns for count items of a tuple, each nil unless p has one for just that item.
func itemPatterns(p syntax.Pattern, count int) []syntax.Pattern {
	all := make([]syntax.Pattern, count)
	tuple, isTuple := syntax.Bare(p).(*syntax.PatTuple)
	switch {
	case count == 1:
		all[0] = p
	case isTuple && len(tuple.Items) == count:
		copy(all, tuple.Items)
	case isTuple && count > 0 && len(tuple.Items) > 0: // the last item of one is several of the other
		copy(all, tuple.Items[:min(count, len(tuple.Items))-1])
	}
	return all
}

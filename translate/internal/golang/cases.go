package golang

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// caseStatement writes a "case" as a type switch if it can, and otherwise as a chain of tests.
func (w *writer) caseStatement(b *block, n *syntax.Case, d destination) {
	var v value
	if w.resultsOf(n.Subject) > 0 {
		v = w.callAndReceive(b, n.Subject, nil)
	} else {
		v = w.value(b, n.Subject)
	}
	arms := w.reachable(n.Arms)
	cases := w.groupByConstructor(arms, v.typ)
	test := w.optionTest(arms, v.typ, d)
	switch {
	case test != nil:
		v = v.exact()
		v.stable = true // it is written once, in the first test
		w.tryArms(b, v, test, d)
	case len(cases) > 1:
		w.typeSwitch(b, n.Subject, v, cases, d)
	default:
		if whole := w.nameOfWhole(arms); whole != nil && !v.stable && v.pair == nil {
			v = w.define(b, w.bindName(whole, whole.Name), v)
		}
		w.tryArms(b, w.subject(b, v), arms, d)
	}
}

// optionTest returns two arms in the order of an "if", if they only ask whether there is Some value. Otherwise it returns nil.
func (w *writer) optionTest(arms []*syntax.Arm, s flowType, d destination) []*syntax.Arm {
	isOption := s.Kind == types.Data && s.ID == types.Builtin && s.Name == "Option"
	if !isOption || len(arms) != 2 || arms[0].Guard != nil || d.atEnd == repeats {
		return nil
	}
	first, payload := w.constructorOf(arms[0].Pattern, s)
	switch {
	case first == nil || !takesAll(payload):
		return nil
	case !w.bindsAny(arms[1].Pattern):
		return arms
	case first.source == "None" && tree.Is[*syntax.PatCtor](syntax.Bare(arms[1].Pattern)) && !w.comments.AnyBefore(arms[1].End):
		return []*syntax.Arm{arms[1], arms[0]}
	}
	return nil
}

// nameOfWhole returns the name that the last arm has for the subject, or nil.
func (w *writer) nameOfWhole(arms []*syntax.Arm) *syntax.PatVar {
	if name, ok := syntax.Bare(arms[len(arms)-1].Pattern).(*syntax.PatVar); ok && w.isUsed(name) {
		return name
	}
	return nil
}

// reachable leaves out the arms after one that takes everything, and the guarded ones at the end.
func (w *writer) reachable(arms []*syntax.Arm) []*syntax.Arm {
	i := slices.IndexFunc(arms, func(a *syntax.Arm) bool { return a.Guard == nil && takesAll(a.Pattern) })
	if i >= 0 {
		return arms[:i+1]
	}
	for arms[len(arms)-1].Guard != nil {
		arms = arms[:len(arms)-1]
	}
	return arms
}

func takesAll(p syntax.Pattern) bool {
	switch n := syntax.Bare(p).(type) {
	case nil, *syntax.PatVar, *syntax.PatWild:
		return true
	case *syntax.PatTuple:
		return !slices.ContainsFunc(n.Items, func(item syntax.Pattern) bool { return !takesAll(item) })
	}
	return false
}

// tryArms tests arms in turn. Together they cover v, so the last needs no test.
func (w *writer) tryArms(b *block, v value, arms []*syntax.Arm, d destination) {
	for _, a := range arms {
		w.hoist(b, a.Pattern)
	}
	c := &chain{writer: w, b: b, d: d}
	for i, a := range arms {
		m := &match{certain: i == len(arms)-1, mayInit: c.isFlat() || len(arms) <= maxElses}
		body := func(b *block, d destination) {
			w.commentsAbove(b, a)
			if len(m.bindings) == 1 && w.item.Binder(syntax.Bare(a.Body)) == m.bindings[0].binder {
				w.values[m.bindings[0].binder] = m.bindings[0].value // the arm only returns it
			} else {
				w.declareAll(b, m.bindings)
			}
			w.translateInto(b, a.Body, d)
		}
		isOr := tree.Is[*syntax.PatOr](syntax.Bare(a.Pattern))
		if !m.certain || isOr && w.bindsAny(a.Pattern) {
			c.try(a, func() (text, value) {
				w.matchArm(m, a.Pattern, v)
				w.guard(m, a.Guard)
				return m.init, m.condition()
			}, body)
			continue
		}
		if !isOr {
			w.match(m, a.Pattern, v)
		}
		c.otherwise(a, body)
	}
	c.finish()
}

func (w *writer) guard(m *match, guard syntax.Expr) {
	if guard == nil {
		return
	}
	for _, each := range m.bindings {
		w.values[each.binder] = each.value
	}
	w.require(m, w.condition(guard))
}

// A typeCase is the arms for some constructors, or with none, for all the others.
type typeCase struct {
	constructors []*constructor
	arms         []*syntax.Arm
	complete     bool // its arms take every payload
}

// groupByConstructor returns nil unless each constructor's arms can decide alone.
func (w *writer) groupByConstructor(arms []*syntax.Arm, s flowType) (cases []*typeCase) {
	if s.Kind != types.Sum && s.Kind != types.Data {
		return nil
	}
	byConstructor := map[*constructor]*typeCase{}
	for _, a := range arms {
		c, payload := w.constructorOf(a.Pattern, s)
		or, isOr := syntax.Bare(a.Pattern).(*syntax.PatOr)
		own := byConstructor[c]
		switch {
		case c != nil && own == nil:
			byConstructor[c] = &typeCase{[]*constructor{c}, []*syntax.Arm{a}, a.Guard == nil && takesAll(payload)}
			cases = append(cases, byConstructor[c])
		case c != nil && !own.complete:
			own.arms = append(own.arms, a)
			own.complete = a.Guard == nil && takesAll(payload)
		case c != nil: // an earlier arm takes all of this constructor
		case a.Guard != nil || isOr && w.bindsAny(or):
			return nil
		case isOr:
			shared := &typeCase{arms: []*syntax.Arm{a}, complete: true}
			for _, alternative := range or.Items {
				c, payload = w.constructorOf(alternative, s)
				if c == nil || byConstructor[c] != nil || !takesAll(payload) {
					return nil
				}
				byConstructor[c] = shared
				shared.constructors = append(shared.constructors, c)
			}
			cases = append(cases, shared)
		case slices.ContainsFunc(cases, func(c *typeCase) bool { return !c.complete }):
			return nil
		default:
			cases = append(cases, &typeCase{arms: []*syntax.Arm{a}})
		}
	}
	return cases
}

func (w *writer) typeSwitch(b *block, subject syntax.Expr, v value, cases []*typeCase, d destination) {
	var clauses []text
	terminated := len(cases[len(cases)-1].constructors) == 0
	var name *variable
	w.nested(func(*block) {
		if whole := w.nameOfWhole(cases[len(cases)-1].arms); whole != nil {
			name = w.bindName(whole, whole.Name)
		} else if w.isOnlyUse(subject, v) {
			name = &variable{name: v.root.name}
		} else {
			name = w.temp(w.tempNameFor(v.typ))
		}
		for _, c := range cases {
			inner := named(name, v.typ)
			head := text("default")
			var structs []text
			for _, each := range c.constructors {
				structs = append(structs, w.structType(each, v.typ))
				inner.narrowed = each
				head = fill("case §", commas(structs))
			}
			above := &block{}
			w.commentsAbove(above, c.arms[0])
			body := w.nested(func(b *block) { w.tryArms(b, inner, w.reachable(c.arms), d) })
			clauses = append(clauses, above, w.from(c.arms[0], fill("§:\n§", head, body)))
			terminated = terminated && body.terminated
		}
	})
	b.add("switch §§.(type) {\n§}", name.ifUsed(name.name+" := ", nil), v.exact().at(precPrimary), clauses)
	b.terminated = b.terminated || terminated
}

// isOnlyUse reports whether v is a variable that the source uses only here, so that a type switch may hide it.
func (w *writer) isOnlyUse(subject syntax.Expr, v value) bool {
	binder := w.item.Binder(syntax.Bare(subject))
	return binder != nil && v.root != nil && v.root.binder == binder && v.depth == 0 && !v.root.changes && w.item.Uses(binder) == 1
}

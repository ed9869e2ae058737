package translate

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// caseArm translates an arm of a "case". A guard is pure, so the functions that it calls get an empty queue.
func (t *plainReceive) caseArm(n *syntax.Arm, body func(syntax.Expr) syntax.Expr) *syntax.Arm {
	translated := *n
	translated.Pattern = apply(t.node, n.Pattern)
	if outer := t.queue; n.Guard != nil {
		t.queue = nil
		translated.Guard = t.term(n.Guard, alone)
		t.queue = outer
	}
	translated.Body = body(n.Body)
	return &translated
}

// losesGuard reports whether an arm's guard may call a local function. Once such a function is
// bound together with the queue, the rule for guards cannot follow it to see that it is pure.
func (t *plainReceive) losesGuard(n *syntax.Arm) bool {
	return n.Guard != nil && t.touches(n.Guard) && contains(n.Guard, func(part syntax.Node) bool {
		return t.scoping().binder[part] != nil && t.source.holds(t.facts().TypeOf(part), types.Func)
	})
}

// match translates a "case". If a guard cannot stay one, the arms become a test, as a receive's do.
func (t *plainReceive) match(b *block, n *syntax.Case, prefer yield) (syntax.Expr, yield) {
	subject, got := t.operand(b, n.Subject), t.yieldOf(n.Arms, prefer)
	if slices.ContainsFunc(n.Arms, t.losesGuard) {
		answers := t.answers(n.Arms)
		found := t.helpers.call("matched", call(t.test(n.Arms, answers), syntax.Unparen(subject)))
		return from(n, t.dispatch(found, n.Arms, answers, got)), got
	}
	match := from(n, caseOf(subject))
	for _, clause := range n.Arms {
		match.Arms = append(match.Arms, t.caseArm(clause, func(m syntax.Expr) syntax.Expr { return t.term(m, got) }))
	}
	return match, got
}

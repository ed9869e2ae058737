package paper

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// caseArm translates an arm of a "case". A guard is pure, so the functions that it calls get an empty queue.
func (t *plainReceive) caseArm(n *syntax.Arm, body func(syntax.Expr) syntax.Expr) *syntax.Arm {
	translated := *n
	translated.Pattern = Translated(t.node, n.Pattern)
	if outer := t.queue; n.Guard != nil {
		t.queue = nil
		translated.Guard = t.term(n.Guard, alone)
		t.queue = outer
	}
	translated.Body = body(n.Body)
	return &translated
}

// losesGuard reports whether an arm's guard may call a local function that was computed. Once that
// is bound together with the queue, the rule for guards cannot follow it to see that it is pure.
func (t *plainReceive) losesGuard(n *syntax.Arm) bool {
	return t.State == nil && n.Guard != nil && t.touches(n.Guard) && t.mentionsComputed(n.Guard)
}

// mentionsComputed reports whether e names a local that holds a function and is not among the literals.
func (t *plainReceive) mentionsComputed(e syntax.Expr) bool {
	if t.literals == nil {
		t.findLiterals()
	}
	return Contains(e, func(part syntax.Node) bool {
		binder := t.Current.Binder(part)
		isLocal := Is[*syntax.Var](part) && binder != nil
		return isLocal && !t.literals[binder] && t.Source.HoldsFunction(t.Facts().TypeOf(part))
	})
}

// findLiterals goes in source order, so that it has judged a name before any use of it.
func (t *plainReceive) findLiterals() {
	t.literals = map[syntax.Node]bool{}
	syntax.Inspect(t.Decl(), func(n syntax.Node) bool {
		if binding, ok := n.(*syntax.Let); ok && Is[*syntax.Fun](syntax.Unparen(binding.Value)) {
			t.literals[binding.Pattern] = !t.mentionsComputed(binding.Value)
		}
		return true
	})
}

// match translates a "case". If a guard cannot stay one, the arms become a test, as a receive's do.
func (t *plainReceive) match(b *Block, n *syntax.Case, prefer yield) (syntax.Expr, yield) {
	subject := t.operand(b, n.Subject)
	got := t.yieldOf(n.Arms, prefer)
	if slices.ContainsFunc(n.Arms, t.losesGuard) {
		answers := t.answers(n.Arms)
		found := t.Helpers.Call("matched", Call(t.test(n.Arms, answers), syntax.Unparen(subject)))
		return From(n, t.dispatch(t.name(b, n.Subject, found, alone), n.Arms, answers, got)), got
	}
	match := From(n, CaseOf(subject))
	for _, clause := range n.Arms {
		match.Arms = append(match.Arms, t.caseArm(clause, func(m syntax.Expr) syntax.Expr { return t.term(m, got) }))
	}
	return match, got
}

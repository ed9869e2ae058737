package typing

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// primitive returns the rule that the table of primitives names.
func (rs Rules) primitive(j Judgement, e *syntax.Prim) Rule {
	if e.Op == syntax.Return {
		return Return(j, rs.operand(e.Args[0], "V"))
	}
	action, isAction := rs.action(e)
	if isAction {
		return action
	}
	rule := Rule{Name: e.Op.Primitive().Rule, Ours: e.Op == syntax.NewChOf, Premises: rs.operands(e.Args...)}
	if e.Op.Does(syntax.Starts) {
		rule.Premises = []Judgement{rs.computation(e.Args[0], "M")}
	}
	if needsResult(e.Op, j.Type) {
		rule.Name = "Sync-" + rule.Name
		rule.Sync = true
	}
	return rule
}

// Return is the rule that makes a value into the computation j.
func Return(j, value Judgement) Rule {
	if j.Mailbox != nil {
		return papers("EffReturn", value)
	}
	return papers("Return", value)
}

// needsResult reports whether a primitive of the type t is beyond plain λact, where every R is Unit.
func needsResult(op syntax.Op, t *types.Type) bool {
	result := part(t, types.Actor, 1).Kind
	mayDiffer := result != types.Unit && result != types.Invalid
	switch op {
	case syntax.Spawn:
		return mayDiffer
	case syntax.Self:
		return mayDiffer && result != types.Var
	}
	return op == syntax.Wait
}

// endOf returns the end that e gives to or takes from, and what is left of its protocol before that; else nils.
func (rs Rules) endOf(e syntax.Expr) (*syntax.Var, *types.Type) {
	prim, isPrim := syntax.Unparen(e).(*syntax.Prim)
	if !isPrim || prim.Op != syntax.Give && prim.Op != syntax.Take {
		return nil, nil
	}
	end, isVar := syntax.Unparen(prim.Args[len(prim.Args)-1]).(*syntax.Var)
	if !isVar || rs.facts.TypeOf(end) == nil || !rs.facts.TypeOf(end).IsProtocol() {
		return nil, nil
	}
	return end, rs.facts.TypeOf(end)
}

// action returns the rule for a give or a take on an end, if e is one and its protocol allows it.
// An end is not in Γ, so no premise is about it.
func (rs Rules) action(e *syntax.Prim) (Rule, bool) {
	end, left := rs.endOf(e)
	if end == nil {
		return Rule{}, false
	}
	var rule Rule
	step := rs.checked.Unfold(left)
	switch {
	case e.Op == syntax.Give && step.Kind == types.Give:
		rule = ours("Give-Step", rs.operands(e.Args[0])...)
	case e.Op == syntax.Take && step.Kind == types.Take:
		rule = ours("Take-Step")
	case e.Op == syntax.Give && step.Kind == types.Pick:
		rule = ours("Pick")
		label := syntax.Bare(e.Args[0])
		if call, ok := label.(*syntax.Apply); ok {
			label = call.Fn
			rule.Premises = []Judgement{rs.operand(syntax.Unparen(call.Arg), "M")}
		}
		step = branchOf(step, label)
	default:
		return Rule{}, false
	}
	if step == nil {
		return Rule{}, false
	}
	_, after := step.Step()
	rule.Move = &Move{End: end.Name, Before: left, After: after}
	return rule, true
}

// branchOf returns the branch of a choice that a label names, whatever its prefix, or nil.
func branchOf(choice *types.Type, label syntax.Expr) *types.Type {
	ctor, ok := syntax.Unparen(label).(*syntax.Ctor)
	if !ok {
		return nil
	}
	bare := func(name string) string { return name[strings.LastIndex(name, ".")+1:] }
	i := slices.IndexFunc(choice.Args, func(branch *types.Type) bool { return bare(branch.Name) == bare(ctor.Name) })
	if i < 0 {
		return nil
	}
	return choice.Args[i]
}

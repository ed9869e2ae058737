package typing

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// This file has the rules for the forms that have arms.

// arm is the judgement about a whole arm, which has the type of its body.
func (rs Rules) arm(arm syntax.Node, body syntax.Expr) Judgement {
	j := rs.computation(body, "N")
	j.Term = arm
	return j
}

func (rs Rules) guardAndBody(arm *syntax.Arm) []Judgement {
	body := rs.under(arm.Pattern, arm.Body, "N")
	if arm.Guard == nil {
		return []Judgement{body}
	}
	guard := Judgement{Bound: body.Bound, Term: arm.Guard, Type: rs.facts.TypeOf(arm.Guard), Operand: true, Pure: true, Letter: "M"}
	return []Judgement{guard, body}
}

// addArm adds the premises that belong to the arm at an index.
func (r *Rule) addArm(index int, premises ...Judgement) {
	for _, j := range premises {
		j.Arm = index + 1
		r.Premises = append(r.Premises, j)
	}
}

// caseOf is the paper's rule for sums, which serves any patterns, or Offer for the labels of a protocol.
func (rs Rules) caseOf(e *syntax.Case) Rule {
	rule := papers("Case", rs.operand(e.Subject, "V"))
	end, left := rs.endOf(e.Subject)
	if end != nil && rs.checked.Unfold(left).Kind == types.Offer {
		rule = ours("Offer")
	}
	for i, arm := range e.Arms {
		if arm.Guard != nil {
			rule.addArm(i, rs.arm(arm, arm.Body))
		} else {
			rule.addArm(i, rs.under(arm.Pattern, arm.Body, "N"))
		}
	}
	return rule
}

func (rs Rules) selectiveReceive(e *syntax.Select) Rule {
	rule := papers("Sel-Recv")
	for i, arm := range e.Arms {
		rule.addArm(i, rs.guardAndBody(arm)...)
	}
	if e.After == nil {
		return rule
	}
	return ours("Sel-Recv-After", append(rule.Premises, rs.offer(e.After).Premises...)...)
}

// choice says that the arms have one type.
func (rs Rules) choice(e *syntax.Choice) Rule {
	rule := ours("Choose-Arms")
	for i, offer := range e.Offers {
		rule.addArm(i, rs.arm(offer, offer.Body))
	}
	return rule
}

// offer types one arm of a choice, or the time-out of a receive.
func (rs Rules) offer(e *syntax.Offer) Rule {
	return ours("Arm-"+titled(e.Op), append(rs.operands(e.Args...), rs.under(e.Pattern, e.Body, "N"))...)
}

func (rs Rules) alternatives(or *syntax.PatOr) Rule {
	rule := ours("Pattern-Or")
	for i, item := range or.Items {
		j := rs.Judge(item)
		j.Bound = rs.boundBy(item)
		rule.addArm(i, j)
	}
	return rule
}

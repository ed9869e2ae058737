package ide

import (
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// This file has the typing rules of the forms that the paper lacks.

func titled(op syntax.Op) string { return strings.ToUpper(op.String()[:1]) + op.String()[1:] }

// offerRule types one arm of a choice, or the time-out of a receive.
func offerRule(facts *check.Facts, text string, offer *syntax.Offer) rule {
	r := rule{name: "Arm-" + titled(offer.Op), ours: true}
	head := offer.Op.String()
	for i, arg := range offer.Args {
		operand := premise(facts, text, arg, string(rune('V'+i)))
		if needsActor(arg) {
			operand.actor = actorOf(facts, arg, false)
		}
		r.premises = append(r.premises, operand)
		head = head + " " + operand.term
	}
	body := premise(facts, text, offer.Body, "N")
	body.actor = actorOf(facts, offer.Body, false)
	if offer.Pattern != nil {
		body.bound = boundBy(facts, offer.Pattern)
		head += " as " + premise(facts, text, offer.Pattern, "P").term
	}
	r.premises = append(r.premises, body)
	r.conclusion = judgement{actor: body.actor, term: head + " -> " + body.term, typ: body.typ}
	return r
}

// choiceRule says that the arms have one type.
func choiceRule(facts *check.Facts, text string, e *syntax.Choice) rule {
	r := rule{name: "Choose-Arms", ours: true, conclusion: judgement{term: "choose { … }", typ: facts.TypeOf(e)}}
	for _, offer := range e.Offers[:min(len(e.Offers), mostArms)] {
		r.premises = append(r.premises, offerRule(facts, text, offer).conclusion)
	}
	if len(e.Offers) > mostArms {
		r.premises = append(r.premises, judgement{term: "…"})
	}
	return r
}

// guardRule types an arm of a case that has a guard.
func guardRule(facts *check.Facts, text string, arm *syntax.Arm) rule {
	premises := armPremises(facts, text, arm, "")
	guard, body := premises[0], premises[1]
	term := premise(facts, text, arm.Pattern, "P").term + " when " + guard.term + " -> " + body.term
	return rule{name: "Arm-When", ours: true, premises: premises, conclusion: judgement{actor: body.actor, term: term, typ: body.typ}}
}

func alternativesRule(facts *check.Facts, text string, or *syntax.PatOr) rule {
	r := rule{name: "Pattern-Or", ours: true}
	var terms []string
	for i, item := range or.Items[:min(len(or.Items), mostArms)] {
		j := premise(facts, text, item, "P"+subscript(i))
		j.bound = boundBy(facts, item)
		r.premises = append(r.premises, j)
		terms = append(terms, j.term)
	}
	if len(or.Items) > mostArms {
		r.premises = append(r.premises, judgement{term: "…"})
		terms = append(terms, "…")
	}
	r.conclusion = judgement{bound: r.premises[0].bound, term: strings.Join(terms, " | "), typ: r.premises[0].typ}
	return r
}

// callRule types a call of the built-in function at the cursor, which has type t there.
func (h hover) callRule(op syntax.Op, name syntax.Node, t *types.Type) rule {
	operand := judgement{term: "V", typ: t.Args[0]}
	actor := actorOf(h.facts, h.running(), false)
	if call, ok := h.outer(1).(*syntax.Apply); ok && call.Fn == name {
		operand.term = premise(h.facts, h.Text, syntax.Unparen(call.Arg), "V").term
		if needsActor(call.Arg) {
			operand.actor = actor
		}
	}
	conclusion := judgement{actor: actor, term: op.String() + "(" + operand.term + ")", typ: t.Args[1]}
	return rule{name: titled(op), ours: true, premises: []judgement{operand}, conclusion: conclusion}
}

package ide

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/present/typing"
	"github.com/metaphor/metaphor/syntax"
)

// A rule is a [typing.Rule] cut down to fit a hover, with letters for its long terms.
type rule struct {
	name       string
	ours       bool // the paper does not have it
	premises   []judgement
	conclusion judgement
}

// A judgement is "Γ | actor ⊢ term : typ". Values, and all of λch, have no actor.
type judgement struct {
	bound []check.Symbol // added to Γ
	actor []*types.Type  // the mailbox, and in the Sync- rules R
	pure  bool           // a guard
	term  string
	typ   *types.Type
	ends  string // how the term moves an end along its protocol, if it does
}

const (
	termBytes = 24 // the longest term that a rule quotes
	mostArms  = 4  // how many arms or alternatives it shows
)

// ruleOf returns the rule that concludes the type of n.
func (h hover) ruleOf(n syntax.Node) rule {
	conclusion := h.rules.Judge(n)
	r := h.shortened(h.rules.For(conclusion), conclusion)
	r.conclusion.term = h.form(n, r.premises)
	if _, isOr := n.(*syntax.PatOr); isOr {
		r.conclusion.bound = r.premises[0].bound
		r.conclusion.typ = r.premises[0].typ
	}
	return r
}

// callRule types a call of the built-in function at the cursor, which has type t there.
func (h hover) callRule(op syntax.Op, name syntax.Node, t *types.Type) rule {
	argument := typing.Judgement{Term: &syntax.Hole{}, Letter: "V"}
	if call, ok := h.outer(1).(*syntax.Apply); ok && call.Fn == name {
		argument = h.rules.Judge(syntax.Unparen(call.Arg))
	}
	argument.Type = t.Args[0]
	conclusion := typing.Judgement{Type: t.Args[1]}
	conclusion.Mailbox, conclusion.Result = h.facts.Actor(h.running())
	r := h.shortened(typing.Call(op, argument), conclusion)
	r.conclusion.term = op.String() + "(" + r.premises[0].term + ")"
	return r
}

// shortened returns all of a rule but the term of its conclusion.
func (h hover) shortened(whole typing.Rule, conclusion typing.Judgement) rule {
	r := rule{name: whole.Name, ours: whole.Ours}
	showsActor := true
	if prim, ok := conclusion.Term.(*syntax.Prim); ok {
		showsActor = prim.Op.Does(syntax.Computes) || prim.Op == syntax.Return
	}
	isCut := false
	for _, premise := range whole.Premises {
		switch {
		case premise.Arm <= mostArms:
			shown := h.premise(premise, whole.Sync)
			showsActor = showsActor || shown.actor != nil
			r.premises = append(r.premises, shown)
		case !isCut:
			isCut = true
			r.premises = append(r.premises, judgement{term: "…"})
		}
	}
	r.conclusion.typ = conclusion.Type
	if showsActor {
		r.conclusion.actor = actorOf(conclusion, whole.Sync)
	}
	return r
}

func (h hover) premise(j typing.Judgement, withResult bool) judgement {
	if offer, ok := j.Term.(*syntax.Offer); ok {
		return h.ruleOf(offer).conclusion
	}
	letter := j.Letter
	if j.Arm > 0 {
		letter += string(rune('₀' + j.Arm))
	}
	shown := judgement{bound: j.Bound, pure: j.Pure, term: h.quote(j.Term, letter), typ: j.Type}
	// A letter in the place of an operand stands for a value.
	if !j.Operand || shown.term != letter && needsActor(j.Term) {
		shown.actor = actorOf(j, withResult)
	}
	return shown
}

// quote returns the text of n if it is short, and else a letter.
func (h hover) quote(n syntax.Node, letter string) string {
	if short, ok := shortText(h.Text, n, termBytes); ok {
		return short
	}
	return letter
}

// form writes n with its parts as its premises have them.
func (h hover) form(n syntax.Node, premises []judgement) string {
	var parts []string
	for _, j := range premises {
		parts = append(parts, j.term)
	}
	switch n := n.(type) {
	case *syntax.Select:
		return "receive { … }"
	case *syntax.Choice:
		return "choose { … }"
	case *syntax.PatOr:
		return strings.Join(parts, " | ")
	case *syntax.Arm:
		return h.quote(n.Pattern, "P") + " when " + parts[0] + " -> " + parts[1]
	case *syntax.Offer:
		head := h.operation(n.Op, n.Args)
		if n.Pattern != nil {
			head += " as " + h.quote(n.Pattern, "P")
		}
		return head + " -> " + parts[len(parts)-1]
	case *syntax.Prim:
		if n.Op == syntax.NewChOf {
			return "newCh(" + parts[0] + ")"
		}
		if n.Op.Does(syntax.Starts) {
			return n.Op.String() + " " + parts[0]
		}
		return h.operation(n.Op, n.Args)
	}
	panic(fmt.Sprintf("ide: no rule is shown for %T", n))
}

func (h hover) operation(op syntax.Op, operands []syntax.Expr) string {
	text := op.String()
	for i, operand := range operands {
		text += " " + h.quote(operand, string(rune('V'+i)))
	}
	return text
}

func actorOf(j typing.Judgement, withResult bool) []*types.Type {
	switch {
	case j.Mailbox == nil:
		return nil
	case withResult:
		return []*types.Type{j.Mailbox, j.Result}
	default:
		return []*types.Type{j.Mailbox}
	}
}

// needsActor reports whether an operand communicates or calls. The paper would bind it with
// EffLet first; in its place it is typed as a computation, in an actor.
func needsActor(e syntax.Node) (found bool) {
	syntax.Inspect(e, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Fun, *syntax.Rec:
			return false
		case *syntax.Apply:
			_, constructs := n.Fn.(*syntax.Ctor)
			found = found || !constructs
		}
		found = found || communicates(n)
		return !found
	})
	return found
}

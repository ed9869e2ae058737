package ide

import (
	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A rule is a typing rule, with one place's terms and types in it.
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

// termBytes is the longest operand that a rule quotes. Others get the paper's letters.
const termBytes = 24

func premise(facts *check.Facts, text string, e syntax.Node, letter string) judgement {
	if short, ok := shortText(text, e, termBytes); ok {
		letter = short
	}
	return judgement{term: letter, typ: facts.TypeOf(e)}
}

func actorOf(facts *check.Facts, e syntax.Expr, withResult bool) []*types.Type {
	switch mailbox, result := facts.Actor(e); {
	case mailbox == nil:
		return nil
	case withResult:
		return []*types.Type{mailbox, result}
	default:
		return []*types.Type{mailbox}
	}
}

func primitiveRule(facts *check.Facts, text string, prim *syntax.Prim) rule {
	r := rule{name: prim.Op.Primitive().Rule, conclusion: judgement{term: prim.Op.String(), typ: facts.TypeOf(prim)}}
	// Plain λact is the part where every R is Unit; beyond it the rules of section 7.1 apply.
	_, result := r.conclusion.typ.Effects()
	ends := !invalid(result) && result.Kind != types.Unit
	sync := prim.Op == syntax.Wait || prim.Op == syntax.Spawn && ends || prim.Op == syntax.Self && ends && !isUnknown(result)
	if sync {
		r.name = "Sync-" + r.name
	}
	if prim.Op.Does(syntax.Computes) || prim.Op == syntax.Return {
		r.conclusion.actor = actorOf(facts, prim, sync)
	}
	if prim.Op == syntax.Return && r.conclusion.actor != nil {
		r.name = "EffReturn"
	}
	for i, arg := range prim.Args {
		j := premise(facts, text, arg, string(rune('V'+i)))
		if prim.Op.Does(syntax.Starts) {
			j = premise(facts, text, arg, "M")
			j.actor = actorOf(facts, arg, sync)
		} else if _, quoted := shortText(text, arg, termBytes); quoted && needsActor(arg) {
			j.actor = actorOf(facts, arg, sync)
			r.conclusion.actor = j.actor
		}
		r.premises = append(r.premises, j)
		r.conclusion.term += " " + j.term
	}
	r.ours = prim.Op == syntax.NewChOf
	if r.ours {
		r.conclusion.term = "newCh(" + r.premises[0].term + ")"
	}
	return r
}

// needsActor reports whether an operand communicates or calls. The paper would bind it with
// EffLet first; in its place it is typed as a computation, in an actor.
func needsActor(e syntax.Expr) (found bool) {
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

// mostArms is how many arms or alternatives a rule shows.
const mostArms = 4

// subscript numbers the letters of the arm at an index.
func subscript(index int) string { return string(rune('₁' + index)) }

// selectRule is Sel-Recv, for the first few arms.
func selectRule(facts *check.Facts, text string, e *syntax.Select) rule {
	actor := actorOf(facts, e, false)
	r := rule{name: "Sel-Recv", conclusion: judgement{actor: actor, term: "receive { … }", typ: facts.TypeOf(e)}}
	for i, arm := range e.Arms[:min(len(e.Arms), mostArms)] {
		r.premises = append(r.premises, armPremises(facts, text, arm, subscript(i))...)
	}
	if len(e.Arms) > mostArms {
		r.premises = append(r.premises, judgement{term: "…"})
	}
	r.ours = e.After != nil
	if r.ours {
		r.name = "Sel-Recv-After"
		r.premises = append(r.premises, offerRule(facts, text, e.After).premises...)
	}
	return r
}

func armPremises(facts *check.Facts, text string, arm *syntax.Arm, index string) (premises []judgement) {
	bound := boundBy(facts, syntax.Alternatives(arm.Pattern)[0])
	if arm.Guard != nil {
		guard := premise(facts, text, arm.Guard, "M"+index)
		guard.pure, guard.bound = true, bound
		premises = append(premises, guard)
	}
	body := premise(facts, text, arm.Body, "N"+index)
	body.actor = actorOf(facts, arm.Body, false)
	body.bound = bound
	return append(premises, body)
}

func boundBy(facts *check.Facts, p syntax.Pattern) (bound []check.Symbol) {
	check.Resolve(p, func(name check.Name) {
		if name.Declares && !name.IsType {
			bound = append(bound, check.Symbol{Name: name.Text, Type: facts.TypeOf(name.Node)})
		}
	})
	return bound
}

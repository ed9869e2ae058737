package step

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// Meet is the rule for a channel with no room, on which a giver and a taker move together. The paper lacks it.
const Meet Rule = "Meet"

// Meet: E[give W a] ∥ E′[take a] ∥ a⁰(ε) ⟶ E[return ()] ∥ E′[return W] ∥ a⁰(ε),
// where either may be part of a choice, unless both have an else.
func (f focus) givesTo(taker focus) (steps []Step) {
	for _, give := range f.offers() {
		if give.op != syntax.Give || !f.buffers[give.buffer].needsPartner() {
			continue
		}
		for _, take := range taker.offers() {
			if take.op == syntax.Take && take.buffer == give.buffer {
				step := f.becomes(Meet, f.accepted(give, &syntax.Tuple{}))
				step.Next.processes[taker.self].term = taker.accepted(take, give.given)
				step.Move = schedule.Move{Process: f.self, Side: give.side, Meets: true, Taker: taker.self, TakerSide: take.side}
				step.Arm = give.arm
				step.TakerRedex = taker.redex
				step.TakerArm = take.arm
				steps = append(steps, step)
			}
		}
	}
	return steps
}

// meetings returns those in which the process is the giver or the taker.
func (f focus) meetings() (steps []Step) {
	if !f.mayMeet() {
		return nil
	}
	for i := range f.processes {
		partner := f.focus(i)
		bothHaveElse := f.hasElse() && partner.hasElse()
		if i != f.self && !bothHaveElse {
			steps = slices.Concat(steps, f.givesTo(partner), partner.givesTo(f))
		}
	}
	return steps
}

// mayMeet reports whether the process offers to use a channel on which it needs a partner.
func (f focus) mayMeet() bool {
	return slices.ContainsFunc(f.offers(), func(o offer) bool { return f.buffers[o.buffer].needsPartner() })
}

func (f focus) hasElse() bool {
	m, ok := f.redex.(*syntax.Choice)
	return ok && m.Fallback() != nil && m.Fallback().Op == syntax.Else
}

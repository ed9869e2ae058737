package step

import (
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// The rules for "choose { }" and time-outs, which the paper lacks. A give to a buffer that is bounded or closed
// is here too, as a choice with one offer. The notation is that of buffers.go and faults.go.
const (
	GiveBounded Rule = "GiveBounded"
	GiveClosed  Rule = "GiveClosed"
	ChooseTake  Rule = "ChooseTake"
	ChooseGive  Rule = "ChooseGive"
	Closed      Rule = "Closed"
	Else        Rule = "Else"
	Timeout     Rule = "Timeout"
)

// An offer is one way in which a redex is willing to use a channel.
type offer struct {
	op     syntax.Op // Take, Give or Closed
	buffer int
	side   schedule.Side
	given  syntax.Expr
	arm    *syntax.Offer // nil for the paper's give, take and choose
}

// offers returns the ways in which the redex is willing to use channels, in the order of its arms.
func (f focus) offers() (all []offer) {
	add := func(op syntax.Op, args []syntax.Expr, side schedule.Side, arm *syntax.Offer) {
		channel := args[len(args)-1]
		all = append(all, offer{op: op, buffer: f.buffer(channel), side: side, given: args[0], arm: arm})
	}
	switch m := f.redex.(type) {
	case *syntax.Choice:
		for i, arm := range m.Offers {
			if arm.Op.Communicates() {
				add(arm.Op, arm.Args, schedule.Arm(i), arm)
			}
		}
	case *syntax.Prim:
		switch m.Op {
		case syntax.Give, syntax.Take:
			add(m.Op, m.Args, schedule.Either, nil)
		case syntax.Choose:
			add(syntax.Take, m.Args[:1], schedule.Left, nil)
			add(syntax.Take, m.Args[1:], schedule.Right, nil)
		}
	}
	return all
}

// accepted returns the term of a process once its offer is taken up, with the result v.
func (f focus) accepted(o offer, v syntax.Expr) syntax.Expr {
	if o.arm == nil {
		return f.e.plugReturn(inject(o.side, v))
	}
	return f.e.plug(bind(o.arm.Pattern, v).apply(o.arm.Body))
}

// alone returns the step by which an offer is taken up without a partner, if it is ready.
func (f focus) alone(o offer) []Step {
	var step Step
	a := f.buffers[o.buffer]
	switch {
	// GiveClosed: E[give W a] ∥ a†(V) ⟶ E[give W a]↯ ∥ a†(V)
	case o.op == syntax.Give && a.closed && o.arm == nil:
		step = f.faults(GiveClosed, f.redex, &fault{Span: f.redex.Pos(), reason: schedule.GiveToClosed})
	// GiveClosed: E[choose {… give W a → M …}] ∥ a†(V) ⟶ E[give W a; M]↯ ∥ a†(V)
	case o.op == syntax.Give && a.closed:
		give := &syntax.Seq{First: primitive(syntax.Give, o.arm.Args...), Rest: o.arm.Body}
		step = f.faults(GiveClosed, give, &fault{Span: o.arm.Span, reason: schedule.GiveToClosed})
	// GiveBounded: E[give W a] ∥ aⁿ(V) ⟶ E[return ()] ∥ aⁿ(V·W) if |V| < n
	// ChooseGive: E[choose {… give W a → M …}] ∥ aⁿ(V) ⟶ E[M] ∥ aⁿ(V·W) if |V| < n
	case o.op == syntax.Give && a.hasRoom():
		step = f.becomes(ChooseGive, f.accepted(o, &syntax.Tuple{}))
		if o.arm == nil {
			step.Rule = GiveBounded
		}
		step.Next.buffers[o.buffer] = a.append(o.given)
	// ChooseTake: E[choose {… take a as x → M …}] ∥ a(W·V) ⟶ E[M{W/x}] ∥ a(V)
	case o.op == syntax.Take && len(a.values) > 0:
		step = f.becomes(ChooseTake, f.accepted(o, a.values[0]))
		step.Received = a.values[0]
		step.Next.buffers[o.buffer] = a.remove(0)
	// Closed: E[choose {… closed a → M …}] ∥ a†(ε) ⟶ E[M] ∥ a†(ε)
	case o.op == syntax.Closed && a.closed && len(a.values) == 0:
		step = f.becomes(Closed, f.accepted(o, nil))
	default:
		return nil
	}
	step.Side = o.side
	step.Arm = o.arm
	return []Step{step}
}

// choice has a step for each arm that is ready. A partner to meet makes no arm ready.
func (f focus) choice(m *syntax.Choice) (steps []Step) {
	for _, o := range f.offers() {
		steps = append(steps, f.alone(o)...)
	}
	return f.orGiveUp(steps, m.Fallback())
}

// Else: E[choose {… else → M …}] ⟶ E[M] if no other arm is ready
// Timeout: E[choose {… after n → M …}] ⟶ E[M] if no other arm is ready
// Timeout: ⟨a, E[receive {… after n → M}], V⟩ ⟶ ⟨a, E[M], V⟩ if nothing in V matches
func (f focus) orGiveUp(ready []Step, fallback *syntax.Offer) []Step {
	if len(ready) > 0 || fallback == nil {
		return ready
	}
	step := f.becomes(Timeout, f.e.plug(fallback.Body))
	step.Side = schedule.Timeout
	step.Arm = fallback
	if fallback.Op == syntax.Else {
		step.Rule = Else
	}
	return []Step{step}
}

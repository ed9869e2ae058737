package step

import (
	"cmp"
	"errors"
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// The rules for Go's channels and Erlang's processes. The paper has none of them.
//
// Below, aⁿ(V) is an open buffer with room for n values, a†(V) is a closed one, and E[M]↯r is a
// process that has faulted at M for the reason r.
const (
	NewChBounded Rule = "NewChBounded"
	GiveBounded  Rule = "GiveBounded"
	GiveClosed   Rule = "GiveClosed"
	Meet         Rule = "Meet"
	Close        Rule = "Close"
	CloseClosed  Rule = "CloseClosed"
	ChooseTake   Rule = "ChooseTake"
	ChooseGive   Rule = "ChooseGive"
	Closed       Rule = "Closed"
	Else         Rule = "Else"
	Timeout      Rule = "Timeout"
	Sleep        Rule = "Sleep"
	Recover      Rule = "Recover"
	Catch        Rule = "Catch"
	Watch        Rule = "Watch"
)

// NewChBounded: E[newCh(n)] ⟶ (νa)(E[return a] ∥ aⁿ(ε)), and it faults if n < 0.
func (f focus) newChBounded(m *syntax.Prim) ([]Step, error) {
	a := f.program.fresh(m, len(f.buffers)+1)
	if a.capacity = m.Args[0].(*syntax.Int); a.capacity.Value < 0 {
		return nil, &fault{Span: m.Span, reason: schedule.NegativeCapacity}
	}
	step := f.returns(NewChBounded, &syntax.Var{Name: a.name})
	step.Next.buffers = append(step.Next.buffers, a)
	return []Step{step}, nil
}

// An offer is one way in which a redex is willing to use a channel.
type offer struct {
	op     syntax.Op // Take, Give or Closed
	buffer int
	side   schedule.Side
	given  syntax.Expr
	arm    *syntax.Offer // nil for the paper's give, take and choose
}

func (f focus) offers() (all []offer) {
	add := func(op syntax.Op, args []syntax.Expr, side schedule.Side, arm *syntax.Offer) {
		all = append(all, offer{op, f.buffer(args[len(args)-1]), side, args[0], arm})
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
	switch a := f.buffers[o.buffer]; {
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
		if step = f.becomes(ChooseGive, f.accepted(o, &syntax.Tuple{})); o.arm == nil {
			step.Rule = GiveBounded
		}
		step.Next.buffers[o.buffer] = a.append(o.given)
	// ChooseTake: E[choose {… take a as x → M …}] ∥ a(W·V) ⟶ E[M{W/x}] ∥ a(V)
	case o.op == syntax.Take && len(a.values) > 0:
		step = f.becomes(ChooseTake, f.accepted(o, a.values[0]))
		step.Received, step.Next.buffers[o.buffer] = a.values[0], a.remove(0)
	// Closed: E[choose {… closed a → M …}] ∥ a†(ε) ⟶ E[M] ∥ a†(ε)
	case o.op == syntax.Closed && a.closed && len(a.values) == 0:
		step = f.becomes(Closed, f.accepted(o, nil))
	default:
		return nil
	}
	step.Side, step.Arm = o.side, o.arm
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
	if step.Side, step.Arm = schedule.Timeout, fallback; fallback.Op == syntax.Else {
		step.Rule = Else
	}
	return []Step{step}
}

// mayMeet reports whether the process offers to use a channel on which it needs a partner.
func (f focus) mayMeet() bool {
	return slices.ContainsFunc(f.offers(), func(o offer) bool { return f.buffers[o.buffer].isMeetingPlace() })
}

// meetings returns those in which the process is the giver or the taker.
func (f focus) meetings() (steps []Step) {
	if !f.mayMeet() {
		return nil
	}
	for i := range f.processes {
		if partner := f.focus(i); i != f.self && (!f.hasElse() || !partner.hasElse()) {
			steps = slices.Concat(steps, f.givesTo(partner), partner.givesTo(f))
		}
	}
	return steps
}

func (f focus) hasElse() bool {
	m, ok := f.redex.(*syntax.Choice)
	return ok && m.Fallback() != nil && m.Fallback().Op == syntax.Else
}

// Meet: E[give W a] ∥ E′[take a] ∥ a⁰(ε) ⟶ E[return ()] ∥ E′[return W] ∥ a⁰(ε),
// where either may be part of a choice, unless both have an else.
func (f focus) givesTo(taker focus) (steps []Step) {
	for _, give := range f.offers() {
		if give.op != syntax.Give || !f.buffers[give.buffer].isMeetingPlace() {
			continue
		}
		for _, take := range taker.offers() {
			if take.op == syntax.Take && take.buffer == give.buffer {
				step := f.becomes(Meet, f.accepted(give, &syntax.Tuple{}))
				step.Next.processes[taker.self].term = taker.accepted(take, give.given)
				step.Move = schedule.Move{Process: f.self, Side: give.side, Meets: true, Taker: taker.self, TakerSide: take.side}
				step.Arm, step.TakerRedex, step.TakerArm = give.arm, taker.redex, take.arm
				steps = append(steps, step)
			}
		}
	}
	return steps
}

// addedCall returns the steps of a call, if it is to a function that has a rule here.
func (f focus) addedCall(m *syntax.Apply) ([]Step, bool) {
	switch p := f.program; {
	case p.isBuiltin(m.Fn, syntax.Sleep): // Sleep: E[sleep(n)] ⟶ E[return ()]
		return []Step{f.proceeds(Sleep)}, true
	case p.recovering(m) != nil: // Recover: E[recover(λ().V)] ⟶ E[return Returned(V)]
		return []Step{f.returns(Recover, returned(p.recovering(m).Body))}, true
	case p.isBuiltin(m.Fn, syntax.Close):
		return []Step{f.close(m)}, true
	case p.isBuiltin(m.Fn, syntax.Watch):
		return f.watch(m.Arg), true
	}
	return nil, false
}

// Close: E[close(a)] ∥ a(V) ⟶ E[return ()] ∥ a†(V)
// CloseClosed: E[close(a)] ∥ a†(V) ⟶ E[close(a)]↯ ∥ a†(V)
func (f focus) close(m *syntax.Apply) Step {
	a := f.buffer(m.Arg)
	if f.buffers[a].closed {
		return f.faults(CloseClosed, m, &fault{Span: m.Fn.Pos(), reason: schedule.CloseOfClosed})
	}
	step := f.proceeds(Close)
	step.Next.buffers[a].closed = true
	return step
}

// faults is the step to E[m]↯. It is a move, since it depends on what others have done.
func (f focus) faults(rule Rule, m syntax.Expr, why *fault) Step {
	step := f.becomes(rule, f.e.plug(m))
	step.Reason, step.Next.processes[f.self].fault = why.reason, why
	return step
}

// Watch: ⟨a, E[watch(b)], V⟩ ∥ ⟨b, return V′, W⟩ ⟶ ⟨a, E[return Returned(V′)], V⟩ ∥ ⟨b, return V′, W⟩
// Watch: ⟨a, E[watch(b)], V⟩ ∥ ⟨b, M↯r, W⟩ ⟶ ⟨a, E[return Failed(r)], V⟩ ∥ ⟨b, M↯r, W⟩
func (f focus) watch(name syntax.Expr) []Step {
	b := f.focus(f.actor(name))
	if v, finished := f.actorResult(b.self); finished {
		return []Step{f.returns(Watch, returned(v))}
	}
	if b.awaited() == nil { // an actor that waits has not faulted, and may be waiting for this one
		_, err := b.steps()
		if why, faulted := errors.AsType[*fault](err); faulted {
			return []Step{f.returns(Watch, failed(why))}
		}
	}
	return nil
}

// awaited returns the name of the actor that the process waits for or watches, or nil.
func (f focus) awaited() syntax.Expr {
	if prim, ok := f.redex.(*syntax.Prim); ok && prim.Op == syntax.Wait {
		return prim.Args[0]
	}
	if call, ok := f.redex.(*syntax.Apply); ok && f.program.isBuiltin(call.Fn, syntax.Watch) {
		return call.Arg
	}
	return nil
}

// Catch: E[recover(λ().E′[M]↯r)] ⟶ E[return Failed(r)] if E′ has no recover
func (f focus) catch(why *fault) ([]Step, error) {
	outside, call := f.program.innermostRecover(f.e)
	if call == nil {
		return nil, why
	}
	f.e, f.redex = outside, call
	step := f.returns(Catch, failed(why))
	step.Next.processes[f.self].fault = nil
	step.Next.caught = cmp.Or(f.caught, why)
	return []Step{step}, nil
}

package step

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// A Rule is the name of a reduction on configurations.
type Rule string

// The paper's rules, then ours for the extensions whose rules it leaves unnamed.
const (
	LiftM    Rule = "LiftM"
	Give     Rule = "Give"
	Take     Rule = "Take"
	Fork     Rule = "Fork"
	NewCh    Rule = "NewCh"
	Spawn    Rule = "Spawn"
	Send     Rule = "Send"
	SendSelf Rule = "SendSelf"
	Self     Rule = "Self"
	Receive  Rule = "Receive"

	Wait    Rule = "Wait"
	SelRecv Rule = "SelRecv"
	Choose  Rule = "Choose"
	Print   Rule = "Print"
	Sleep   Rule = "Sleep"
)

// IsMove reports whether steps by this rule appear in schedules. No other process can notice the rest.
func (r Rule) IsMove() bool {
	return !slices.Contains([]Rule{LiftM, NewCh, Self, NewChBounded, NewSession, Recover, Catch}, r)
}

// channelRules is the figure "Reduction on λch terms and configurations", with choice.
func (f focus) channelRules(m *syntax.Prim) []Step {
	var step Step
	switch m.Op {
	case syntax.Give: // E[give W a] ∥ a(V) ⟶ E[return ()] ∥ a(V·W)
		a := f.buffer(m.Args[1])
		if f.buffers[a].peer != "" {
			return []Step{f.giveSession(m.Args[0], f.buffers[a])}
		}
		if f.buffers[a].capacity != nil || f.buffers[a].closed {
			return f.alone(f.offers()[0]) // not one of the paper's buffers
		}
		step = f.proceeds(Give)
		step.Next.buffers[a] = f.buffers[a].append(m.Args[0])
	case syntax.Take: // E[take a] ∥ a(W·V) ⟶ E[return W] ∥ a(V)
		return f.takeFirst(Take, m.Args[0], schedule.Either)
	case syntax.Fork: // E[fork M] ⟶ E[return ()] ∥ M
		step = f.proceeds(Fork)
		step.Next.processes = append(step.Next.processes, process{term: m.Args[0]})
	case syntax.NewCh: // E[newCh] ⟶ (νa)(E[return a] ∥ a(ε))
		a := f.program.fresh(m, len(f.buffers)+1)
		step = f.returns(NewCh, &syntax.Var{Name: a.name})
		step.Next.buffers = append(step.Next.buffers, a)
	case syntax.Choose: // E[choose a b] ∥ a(W·V) ⟶ E[return (inl W)] ∥ a(V), and likewise for b
		return append(f.takeFirst(Choose, m.Args[0], schedule.Left), f.takeFirst(Choose, m.Args[1], schedule.Right)...)
	default:
		panic(noRule(m.Op))
	}
	return []Step{step}
}

// takeFirst returns the step that removes the first value of a buffer, if it has one.
func (f focus) takeFirst(rule Rule, name syntax.Expr, side schedule.Side) []Step {
	a := f.buffer(name)
	if len(f.buffers[a].values) == 0 {
		return nil
	}
	step := f.returns(rule, inject(side, f.buffers[a].values[0]))
	step.Side = side
	step.Next.buffers[a] = f.buffers[a].remove(0)
	return []Step{step}
}

// inject marks a value with the side of a choose that it came from.
func inject(side schedule.Side, w syntax.Expr) syntax.Expr {
	switch side {
	case schedule.Left:
		return primitive(syntax.Inl, w)
	case schedule.Right:
		return primitive(syntax.Inr, w)
	}
	return w
}

// actorRules is the figure "Reduction on λact terms and configurations", with wait.
func (f focus) actorRules(m *syntax.Prim) []Step {
	var step Step
	own := f.processes[f.self].mailbox
	switch m.Op {
	case syntax.Spawn: // ⟨a, E[spawn M], V⟩ ⟶ (νb)(⟨a, E[return b], V⟩ ∥ ⟨b, M, ε⟩)
		b := f.program.fresh(m, len(f.processes))
		step = f.returns(Spawn, &syntax.Var{Name: b.name})
		step.Next.processes = append(step.Next.processes, process{term: m.Args[0], mailbox: b})
	case syntax.Send: // ⟨a, E[send V′ b], V⟩ ∥ ⟨b, M, W⟩ ⟶ ⟨a, E[return ()], V⟩ ∥ ⟨b, M, W·V′⟩
		b := f.actor(m.Args[1])
		step = f.proceeds(Send)
		if b == f.self {
			step.Rule = SendSelf
		}
		step.Next.processes[b].mailbox = f.processes[b].mailbox.append(m.Args[0])
	case syntax.Self: // ⟨a, E[self], V⟩ ⟶ ⟨a, E[return a], V⟩
		step = f.returns(Self, &syntax.Var{Name: own.name})
	case syntax.Receive: // ⟨a, E[receive], W·V⟩ ⟶ ⟨a, E[return W], V⟩
		if len(own.values) == 0 {
			return nil
		}
		step = f.returns(Receive, own.values[0])
		step.Next.processes[f.self].mailbox = own.remove(0)
	case syntax.Wait: // ⟨a, E[wait b], V⟩ ∥ ⟨b, return V′, W⟩ ⟶ ⟨a, E[return V′], V⟩ ∥ ⟨b, return V′, W⟩
		v, finished := f.actorResult(f.actor(m.Args[0]))
		if !finished {
			return nil
		}
		step = f.returns(Wait, v)
	default:
		panic(noRule(m.Op))
	}
	return []Step{step}
}

// selectiveReceive takes the oldest message that any clause matches, by the first such clause:
// ⟨a, E[receive {c}], W·Vk·W′⟩ ⟶ ⟨a, E[Nl{V′k/xl}], W·W′⟩.
func (f focus) selectiveReceive(m *syntax.Select) ([]Step, error) {
	own := f.processes[f.self].mailbox
	for k, v := range own.values {
		for _, clause := range m.Arms {
			sub := substitution{}
			if !sub.match(clause.Pattern, v) {
				continue
			}
			if clause.Guard != nil {
				verdict, err := f.program.evaluate(sub.apply(clause.Guard))
				if err != nil {
					return nil, err
				}
				if !isTrue(verdict) {
					continue
				}
			}
			step := f.becomes(SelRecv, f.e.plug(sub.apply(clause.Body)))
			step.Received = v
			step.Next.processes[f.self].mailbox = own.remove(k)
			return []Step{step}, nil
		}
	}
	return nil, nil
}

package step

import (
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// The rules for making a buffer with a capacity, and for closing one. The paper has neither.
//
// In rules, aⁿ(V) is an open buffer with room for n values, and a†(V) is a closed one.
const (
	NewChBounded Rule = "NewChBounded"
	Close        Rule = "Close"
	CloseClosed  Rule = "CloseClosed"
)

// NewChBounded: E[newCh(n)] ⟶ (νa)(E[return a] ∥ aⁿ(ε)), and it faults if n < 0.
func (f focus) newChBounded(m *syntax.Prim) ([]Step, error) {
	a := f.program.fresh(m, len(f.buffers)+1)
	a.capacity = m.Args[0].(*syntax.Int)
	if a.capacity.Value < 0 {
		return nil, &fault{Span: m.Span, reason: schedule.NegativeCapacity}
	}
	step := f.returns(NewChBounded, &syntax.Var{Name: a.name})
	step.Next.buffers = append(step.Next.buffers, a)
	return []Step{step}, nil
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

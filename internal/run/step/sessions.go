package step

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// The rules for sessions, which the paper lacks. (νa b) binds the two ends of one. Each end has the buffer
// that it takes from, so the paper's Take needs no change.
const (
	NewSession  Rule = "NewSession"
	GiveSession Rule = "GiveSession"
)

// isNewSession reports whether m is the built-in value. In a file that uses it, no other name is spelt so in a state.
func (p *program) isNewSession(m syntax.Expr) bool {
	name, ok := m.(*syntax.Var)
	return ok && name.Name == syntax.NewSession.String() && p.used[name.Name]
}

// NewSession: E[newSession] ⟶ (νa b)(E[return (a, b)] ∥ a(ε) ∥ b(ε))
func (f focus) newSession(m *syntax.Var) Step {
	p := f.program
	hints := p.endHints[m.Span]
	a := p.numbered(stem(hints[0], syntax.NewSession), len(f.buffers)+1)
	b := p.numbered(stem(hints[1], syntax.NewSession), len(f.buffers)+2)
	step := f.returns(NewSession, &syntax.Tuple{Items: []syntax.Expr{&syntax.Var{Name: a}, &syntax.Var{Name: b}}})
	step.Next.buffers = append(step.Next.buffers, queue{name: a, peer: b}, queue{name: b, peer: a})
	return step
}

// GiveSession: E[give W a] ∥ b(V) ⟶ E[return ()] ∥ b(V·W) under (νa b)
func (f focus) giveSession(w syntax.Expr, a queue) Step {
	b := f.buffer(&syntax.Var{Name: a.peer})
	step := f.proceeds(GiveSession)
	step.Next.buffers[b] = f.buffers[b].append(w)
	return step
}

// hintEnds notes the names that a let gives to the ends of a new session.
func (p preparer) hintEnds(pattern *syntax.PatTuple, value syntax.Expr) {
	if !p.isNewSession(value) || len(pattern.Items) != 2 {
		return
	}
	var hints [2]string
	for i, item := range pattern.Items {
		if name, ok := p.node(item).(*syntax.PatVar); ok {
			hints[i] = name.Name
		}
	}
	p.endHints[p.item.Place(value)] = hints
}

// Binder returns the names of the ν that comes with a buffer: its own, both ends of a session
// for the first of its buffers, and none for the second.
func (s *State) Binder(buffer int) []string {
	b := s.buffers[buffer]
	switch {
	case b.peer == "":
		return []string{b.name}
	case buffer > 0 && s.buffers[buffer-1].name == b.peer:
		return nil
	default:
		return []string{b.name, b.peer}
	}
}

// Outline returns a config that nests as deeply as s, and parses even if s has sessions. It is not to be run.
func (s *State) Outline() string {
	if !slices.ContainsFunc(s.buffers, func(b queue) bool { return b.peer != "" }) {
		return s.Config()
	}
	unpaired := s.clone()
	for i := range unpaired.buffers {
		unpaired.buffers[i].peer = ""
	}
	return unpaired.Config()
}

package plain

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
)

// messageOf returns the declared type for an unfolded state, if it has one, and its arguments.
func (m *messageTypes) messageOf(state *types.Type) (*messageType, types.Substitution) {
	for _, t := range m.byLabels[labelsOf(state)] {
		if args := m.instance(t.state, state); args != nil {
			return t, args
		}
	}
	return nil, nil
}

// instance returns the types that make general unfold like specific, whoever gives and takes; or nil.
func (m *messageTypes) instance(general, specific *types.Type) types.Substitution {
	return m.match(general, specific, false)
}

// overlapping returns a written protocol and a declared state that get different plain types, though they may
// unfold alike at some type arguments. It returns nil if there are none.
func (m *messageTypes) overlapping() (written, declared *types.Type) {
	for i, decl := range m.program.Declarations() {
		facts := m.program.Facts(i)
		syntax.Inspect(decl, func(n syntax.Node) bool {
			if written != nil || !startsProtocol(n) {
				return written == nil
			}
			state := m.program.Unfold(facts.TypeOf(n))
			own, _ := m.messageOf(state)
			for _, other := range m.byLabels[labelsOf(state)] {
				if other != own && m.match(other.state, state, true) != nil {
					written = state
					declared = other.state
				}
			}
			return true
		})
	}
	return written, declared
}

// match is instance, but if loose is set, a variable on either side fits anything.
func (m *messageTypes) match(general, specific *types.Type, loose bool) types.Substitution {
	found := types.Substitution{}
	type comparison struct {
		general, specific *types.Type
		binds             bool
	}
	assumed := map[string]bool{}
	for pending := []comparison{{general, specific, true}}; len(pending) > 0; pending = pending[1:] {
		cancel.Check(m.program.Context)
		g := pending[0].general
		s := pending[0].specific
		binds := pending[0].binds
		if loose && (g.Kind == types.Var || s.Kind == types.Var) {
			continue
		}
		if g.Kind == types.Var && binds {
			if earlier := found[g.ID]; earlier != nil {
				pending = append(pending, comparison{earlier, s, false})
			} else if s.IsProtocol() {
				return nil
			} else {
				found[g.ID] = s
			}
			continue
		}
		if isNamedProtocol(g) || isNamedProtocol(s) {
			key := fmt.Sprint(binds, fingerprint(g), fingerprint(s))
			if assumed[key] {
				continue
			} else if !g.IsProtocol() || !s.IsProtocol() {
				return nil
			}
			assumed[key] = true
			g = m.program.Unfold(g)
			s = m.program.Unfold(s)
		}
		if undirected(g.Kind) != undirected(s.Kind) || g.ID != s.ID || len(g.Args) != len(s.Args) ||
			g.Kind == types.Data && g.Name != s.Name || labelsOf(g) != labelsOf(s) {
			return nil
		}
		for i, part := range g.Args {
			other := s.Args[i]
			if part.Kind == types.Label {
				other = labelled(s, part.Name)
			}
			pending = append(pending, comparison{part, other, binds})
		}
	}
	return found
}

func isNamedProtocol(t *types.Type) bool { return t.Kind == types.Protocol || t.Kind == types.Dual }

func undirected(k types.Kind) types.Kind {
	switch k {
	case types.Take:
		return types.Give
	case types.Offer:
		return types.Pick
	}
	return k
}

func fingerprint(t *types.Type) string {
	var text strings.Builder
	var write func(*types.Type)
	write = func(t *types.Type) {
		fmt.Fprintf(&text, "(%d %d %s", t.Kind, t.ID, t.Name)
		for _, arg := range t.Args {
			write(arg)
		}
		text.WriteString(")")
	}
	write(t)
	return text.String()
}

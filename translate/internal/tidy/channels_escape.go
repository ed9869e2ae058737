package tidy

import (
	"slices"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/translate/internal/flow"
)

// findEscaping marks the functions that can get to another actor, and so need its mailbox: in a message or a result,
// or as a variable that a spawned body or an escaping function captures.
func (s *needsAnalysis) findEscaping() {
	pending := []*flow.Class{s.messages, s.results}
	var escape func(b *body, depth int)
	escape = func(b *body, depth int) {
		if b.escapes {
			return
		}
		b.escapes = b.depth == depth
		for _, variable := range b.captures {
			if variable.depth < depth {
				pending = append(pending, variable.value)
			}
		}
		for _, inner := range b.inner {
			escape(inner, depth)
		}
	}
	for _, b := range slices.Backward(s.spawned) { // inner ones first, so that each is gone through once
		escape(b, b.depth)
	}
	for seen := map[*flow.Class]bool{}; len(pending) > 0; pending = pending[1:] {
		values := pending[0].Root()
		cancel.Check(s.Source.Context)
		if seen[values] {
			continue
		}
		seen[values] = true
		s.kind(values).needsOwnMailbox = true
		for name, part := range values.Parts {
			if name != flow.PartParam && name != flow.PartResult {
				pending = append(pending, part)
			}
		}
		for _, l := range s.kind(values).literals {
			escape(l.body, l.body.depth)
			for _, param := range l.earlier {
				pending = append(pending, s.Of(param))
			}
		}
	}
}

// spreadUses follows each use of a mailbox back to where that comes from: a function's callers,
// or the code around it if it stays in that code's actor.
func (s *needsAnalysis) spreadUses() {
	for pending := s.users; len(pending) > 0; pending = pending[1:] {
		b := pending[0]
		if b.uses || b.function == nil {
			continue
		}
		b.uses = true
		if k := s.kind(b.function); !k.needsOwnMailbox {
			pending = append(pending, b.outer)
		} else if !k.withMailbox {
			k.withMailbox = true
			pending = append(pending, k.callers...)
		}
	}
}

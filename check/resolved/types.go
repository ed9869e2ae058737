package resolved

import "github.com/metaphor/metaphor/check/types"

// HoldsFunction reports whether a function can be got out of a value of type t without communicating.
func (p *Program) HoldsFunction(t *types.Type) bool { return p.Holds(t, types.Func) }

// Holds reports whether one of the [Program.Parts] of t is of a kind.
func (p *Program) Holds(t *types.Type, kind types.Kind) bool {
	found := false
	p.Parts(t, func(part *types.Type) { found = found || part.Kind == kind })
	return found
}

// Parts visits t and the types of all that a value of it may have inside. It looks into the
// constructors of each declared type once, and never into a function, a channel or an actor.
func (p *Program) Parts(t *types.Type, visit func(*types.Type)) {
	type declared struct {
		name   string
		module int
	}
	opened := map[declared]bool{}
	for pending := []*types.Type{t}; len(pending) > 0; pending = pending[1:] {
		types.Inspect(pending[0], func(part *types.Type) bool {
			visit(part)
			key := declared{part.Name, part.ID}
			if part.Kind == types.Data && !opened[key] {
				opened[key] = true
				pending = append(pending, p.payloads(part)...)
			}
			return part.Kind != types.Func && part.Kind != types.Chan && part.Kind != types.Actor
		})
	}
}

func (p *Program) payloads(t *types.Type) []*types.Type {
	var all []*types.Type
	for _, constructor := range p.Constructors(t) {
		if constructor.Payload != nil {
			all = append(all, constructor.Payload)
		}
	}
	return all
}

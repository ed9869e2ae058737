package check

import "github.com/metaphor/metaphor/check/types"

// holdings is what is known, in one group, of the declared types that hold functions.
type holdings struct {
	// holders says, of each type met so far, whether it holds a function whatever its arguments are,
	// and then for each parameter whether it holds that.
	holders      map[*signature][]bool
	pendingTypes []*signature
}

// holdsFunction reports whether a function can be got out of a t without communicating.
func (c *checker) holdsFunction(t *term) bool {
	return c.holds(c.freezer(c.member, showAll).freeze(t), func(int) {})
}

// holds is holdsFunction for a type. It also calls variable on each variable that t holds.
func (c *checker) holds(t *types.Type, variable func(id int)) (found bool) {
	types.Inspect(t, func(part *types.Type) bool {
		c.charge(1)
		switch part.Kind {
		case types.Func:
			found = true
		case types.Var:
			variable(part.ID)
		case types.Data:
			held := c.heldBy(c.result.dataSignature(part.Name, part.ID))
			found = found || held[0]
			for i, arg := range part.Args {
				found = found || i+1 < len(held) && held[i+1] && c.holds(arg, variable)
			}
			return false
		}
		return !found && part.Kind != types.Actor && part.Kind != types.Chan
	})
	return found
}

// heldBy returns the entry of holders for a type, found as a least fixed point.
func (c *checker) heldBy(s *signature) []bool {
	if s.typ.ID != types.Builtin {
		c.fragile = true // the declaration need not be one that the def mentions
	}
	if held, ok := c.holders[s]; ok {
		return held
	}
	if c.holders == nil {
		c.holders = map[*signature][]bool{}
	}
	c.holders[s] = make([]bool, 1+s.params)
	c.pendingTypes = append(c.pendingTypes, s)
	if len(c.pendingTypes) > 1 {
		return c.holders[s]
	}
	for changed := true; changed; {
		changed = false
		for i := 0; i < len(c.pendingTypes); i++ {
			changed = c.widen(c.pendingTypes[i]) || changed
		}
	}
	c.pendingTypes = nil
	return c.holders[s]
}

func (c *checker) widen(s *signature) (changed bool) {
	held := c.holders[s]
	mark := func(i int) {
		changed = changed || !held[i]
		held[i] = true
	}
	for _, one := range s.constructors {
		if one.fields > 0 && c.holds(one.typ.Args[0], func(id int) { mark(id + 1) }) {
			mark(0)
		}
	}
	return changed
}

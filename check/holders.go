package check

import "github.com/metaphor/metaphor/check/types"

// holders is what is known, in one group, of the declared types that hold functions.
type holders struct {
	holdings     map[*signature]*holding
	pendingTypes []*signature // those whose holdings are being found
}

// A holding says what can be got out of a value of a declared type.
type holding struct {
	function bool   // whatever the type's arguments are
	params   []bool // a value of each parameter
}

// holdsFunction reports whether a function can be got out of a t without communicating.
func (c *checker) holdsFunction(t *term) bool {
	return c.typeHoldsFunction(c.freezer(c.member, showAll).freeze(t), func(int) {})
}

// typeHoldsFunction is holdsFunction for a type. It also calls variable on each variable that t holds.
func (c *checker) typeHoldsFunction(t *types.Type, variable func(id int)) (found bool) {
	types.Inspect(t, func(part *types.Type) bool {
		c.charge(1)
		switch part.Kind {
		case types.Func:
			found = true
		case types.Var:
			variable(part.ID)
		case types.Data:
			held := c.holdingOf(c.result.dataSignature(part.Name, part.ID))
			found = found || held.function
			for i, arg := range part.Args {
				if !found && i < len(held.params) && held.params[i] {
					found = c.typeHoldsFunction(arg, variable)
				}
			}
			return false
		}
		return !found && part.Kind != types.Actor && part.Kind != types.Chan
	})
	return found
}

// holdingOf finds a declared type's holding, and those of the types in it, as a least fixed point.
func (c *checker) holdingOf(s *signature) *holding {
	if s.typ.ID != types.Builtin {
		c.readsAllSignatures = true // the declaration need not be one that the def mentions
	}
	if held := c.holdings[s]; held != nil {
		return held
	}
	if c.holdings == nil {
		c.holdings = map[*signature]*holding{}
	}
	held := &holding{params: make([]bool, s.params)}
	c.holdings[s] = held
	c.pendingTypes = append(c.pendingTypes, s)
	if len(c.pendingTypes) > 1 { // an outer call is in the loop below
		return held
	}
	for changed := true; changed; {
		changed = false
		for i := 0; i < len(c.pendingTypes); i++ { // widening one adds more
			changed = c.widen(c.pendingTypes[i]) || changed
		}
	}
	c.pendingTypes = nil
	return held
}

// widen adds to a type's holding what its constructors are now known to hold.
func (c *checker) widen(s *signature) (changed bool) {
	held := c.holdings[s]
	set := func(flag *bool) {
		changed = changed || !*flag
		*flag = true
	}
	for _, one := range s.constructors {
		if one.fields > 0 && c.typeHoldsFunction(one.typ.Args[0], func(id int) { set(&held.params[id]) }) {
			set(&held.function)
		}
	}
	return changed
}

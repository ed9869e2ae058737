package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A purity is the verdict on a guard or a let-bound function: the first step of a way in which
// it may communicate, if there is one. The paper's test looks only at subterms; ours follows names.
type purity struct {
	at      syntax.Node // nil if it is pure
	through *purity     // the let-bound function that at names
	def     *global     // the def or built-in that at names
	unknown *local      // a variable that may hold any function
}

type guardChecker struct {
	*checker
	localOf map[*syntax.Var]*local
	// holders says, of each type met so far, whether it holds a function whatever its arguments are,
	// and then for each parameter whether it holds that.
	holders      map[*signature][]bool
	pendingTypes []*signature
}

// isImpure reports whether the group communicates or prints. Its members all reach each other.
func (c *checker) isImpure() bool {
	graph := c.result.graph
	for _, m := range c.members {
		o := graph.outlines[m.item]
		if o.communicates {
			return true
		}
		for i, t := range graph.uses[m.item] {
			if s := c.result.seenFrom(m.item, t); s != nil && s.impure || t.item < 0 && c.result.isImpureBuiltin(o.uses[i]) {
				return true
			}
		}
	}
	return false
}

func (c *checker) checkGuards() {
	if len(c.deferred.guards) == 0 {
		return
	}
	g := guardChecker{checker: c, localOf: map[*syntax.Var]*local{}}
	for _, m := range c.members {
		for _, use := range m.uses {
			g.localOf[use.Var] = use.local
		}
	}
	for _, guard := range c.deferred.guards {
		c.member = guard.member
		verdict := g.judge(guard.node, nil)
		if verdict.at != nil {
			if closer, ok := g.judgeNeeded(guard.node.(syntax.Expr)); ok {
				verdict = closer
			}
		}
		if verdict.at != nil {
			c.impureGuard(verdict)
		}
	}
}

// judge looks at all of e but what is idle: values, and locals by their binders.
func (c *guardChecker) judge(e syntax.Node, idle map[syntax.Node]bool) *purity {
	verdict, inside := &purity{}, map[syntax.Node]bool{}
	syntax.Inspect(e, func(n syntax.Node) bool {
		if verdict.at != nil || idle[n] {
			return false
		}
		c.charge(1)
		switch n := n.(type) {
		case *syntax.PatVar, *syntax.Ident:
			inside[n] = true
		case *syntax.Var:
			if l := c.localOf[n]; l == nil {
				*verdict = c.judgeGlobal(n)
			} else if !inside[l.node] && !idle[l.node] {
				*verdict = c.judgeLocal(n, l, idle)
			}
		default:
			if communicates(n) {
				verdict.at = n
			}
		}
		return true
	})
	return verdict
}

func (c *guardChecker) judgeGlobal(v *syntax.Var) purity {
	g, ok := c.result.lookup(name{text: v.Name})
	// A member of this group leads back to the receive that the guard belongs to.
	if ok && !g.ambiguous && !c.result.isProgram(g) && (c.memberAt(g.item) != nil || g.impure) {
		return purity{at: v, def: &g}
	}
	return purity{}
}

func (c *guardChecker) judgeLocal(v *syntax.Var, l *local, idle map[syntax.Node]bool) purity {
	switch {
	case c.isLetFunction(l):
		if l.purity == nil {
			l.purity = c.judge(l.let.Value, idle)
		}
		if l.purity.at != nil {
			return purity{at: v, through: l.purity}
		}
	case c.holdsFunction(l.typ):
		return purity{at: v, unknown: l}
	}
	return purity{}
}

func (c *guardChecker) isLetFunction(l *local) bool {
	return l.let != nil && c.shaped(l.typ, types.Func) != nil
}

// holdsFunction reports whether a function can be got out of a t without communicating.
func (c *guardChecker) holdsFunction(t *term) bool {
	return c.holds(c.freezer(c.member, showAll).freeze(t), func(int) {})
}

// holds is holdsFunction for a type. It also calls variable on each variable that t holds.
func (c *guardChecker) holds(t *types.Type, variable func(id int)) (found bool) {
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
func (c *guardChecker) heldBy(s *signature) []bool {
	if held, ok := c.holders[s]; ok {
		return held
	}
	c.fragile = true // the declaration need not be one that the def mentions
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

func (c *guardChecker) widen(s *signature) (changed bool) {
	held := c.holders[s]
	mark := func(i int) { changed, held[i] = changed || !held[i], true }
	for _, one := range s.constructors {
		if one.fields > 0 && c.holds(one.typ.Args[0], func(id int) { mark(id + 1) }) {
			mark(0)
		}
	}
	return changed
}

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
	impure  bool // the group is
}

// isImpure reports whether the group communicates, sleeps or prints. Its members all reach each other.
func (c *checker) isImpure() bool {
	graph := c.result.graph
	for _, m := range c.members {
		o := graph.outlines[m.item]
		if o.communicates {
			return true
		}
		for i, t := range graph.uses[m.item] {
			s := c.result.seenFrom(m.item, i)
			if s != nil && s.impure || t.item < 0 && c.result.isImpureOutside(o.uses[i]) {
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
	g := guardChecker{checker: c, localOf: map[*syntax.Var]*local{}, impure: c.isImpure()}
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
			c.report.impureGuard(verdict, guard.match)
		}
	}
}

// judge looks at all of e but what is uncalled: values, and locals by their binders.
func (c *guardChecker) judge(e syntax.Node, uncalled map[syntax.Node]bool) *purity {
	verdict := &purity{}
	inside := map[syntax.Node]bool{}
	syntax.Inspect(e, func(n syntax.Node) bool {
		if verdict.at != nil || uncalled[n] {
			return false
		}
		c.charge(1)
		switch n := n.(type) {
		case *syntax.PatVar, *syntax.Ident:
			inside[n] = true
		case *syntax.Var:
			if l := c.localOf[n]; l == nil {
				*verdict = c.judgeGlobal(n)
			} else if !inside[l.node] && !uncalled[l.node] {
				*verdict = c.judgeLocal(n, l, uncalled)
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
	if !ok || g.ambiguous || c.result.isProgram(g) {
		return purity{}
	}
	// A member of this group has no signature yet, and reaches all that the others do.
	if inGroup := c.memberAt(g.item) != nil; inGroup && c.impure || !inGroup && g.impure {
		return purity{at: v, def: &g}
	}
	return purity{}
}

func (c *guardChecker) judgeLocal(v *syntax.Var, l *local, uncalled map[syntax.Node]bool) purity {
	switch {
	case c.isLetFunction(l):
		if l.purity == nil {
			l.purity = c.judge(l.let.Value, uncalled)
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
	return l.let != nil && c.ofKind(l.typ, types.Func) != nil
}

package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

func (c *reporter) notAMu(e *syntax.Prim, t *term) {
	c.reject(e, codeTypeMismatch, fmt.Sprintf("`%s` works on a `mu` type, but here it is %s", e.Op, c.spell(t)[0]),
		"", "only a type written `mu X. …` is rolled and unrolled; a `type` declaration needs neither")
}

func (c *reporter) unknownFolds(pending []fold) {
	// An outer roll comes first, since its annotation would settle those inside it.
	slices.SortStableFunc(pending, func(a, b fold) int { return a.span().Start - b.span().Start })
	for _, f := range pending {
		c.member = f.member
		if !c.resolve(f.mu).poisoned {
			e := f.node.(*syntax.Prim)
			d := c.problem(e, codeNeedsAnnotation, "the `mu` type of this `%s` is not known", e.Op)
			d.Label = "nothing says which recursive type this is"
			d.Help = "annotate it, as in `(roll (inl ()) : mu X. Unit + Int * X)`"
			if e.Op == syntax.Unroll {
				d.Help = "annotate its operand, as in `unroll (xs : mu X. Unit + Int * X)`"
			}
			c.add(d)
		}
		c.poison(f.mu)
		c.poison(f.unfolded)
	}
}

func (c *reporter) notComparable(e *syntax.Binary, t *term) {
	spelt := c.spell(t)[0]
	d := c.problem(e, codeTypeMismatch, "`%s` cannot compare functions, and %s can hold one", e.Op, spelt)
	d.Label = "both sides are " + spelt
	d.Help = "take the values apart with `case`, and compare the parts that are data"
	if t.kind == types.Func {
		d.Message = fmt.Sprintf("`%s` cannot compare functions", e.Op)
		d.Help = "did you mean to call them, and compare their results?"
	}
	c.add(d)
}

func (c *reporter) holes() {
	for _, h := range c.deferred.holes {
		c.member = h.member
		fitting := c.fittingLocals(h)
		var mailbox *term
		if h.actor != nil {
			mailbox = h.actor.mailbox
		}
		spelt := c.spell(h.typ, mailbox)
		d := c.problem(h.node, codeHole, "this hole needs a value of type %s", spelt[0])
		if mailbox != nil {
			d.Message += ", in an actor with the mailbox type " + spelt[1]
		}
		d.Label = spelt[0]
		d.Help = "replace `?` by an expression of that type"
		if len(fitting) > 0 {
			d.Help = fmt.Sprintf("in scope with that type: `%s`", strings.Join(fitting, "`, `"))
		}
		c.add(d)
	}
}

// fittingLocals returns a few of the nearest names that have exactly the hole's type.
func (c *reporter) fittingLocals(h hole) (names []string) {
	const most, farthest = 5, 50
	f := c.freezer(h.member, showAll)
	wanted := f.freeze(h.typ)
	seen := map[string]bool{}
	for l, n := h.scope, 0; l != nil && n < farthest && len(names) < most; l, n = l.outer, n+1 {
		if !seen[l.name] && types.Equal(wanted, f.freeze(l.typ)) {
			names = append(names, l.name)
		}
		seen[l.name] = true
	}
	return names
}

package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

func (c *checker) notAMu(e *syntax.Prim, t *term) {
	c.reject(e, codeTypeMismatch, fmt.Sprintf("`%s` works on a `mu` type, but here it is %s", e.Op, c.spell(t)[0]),
		"", "only a type written `mu X. …` is rolled and unrolled; a `type` declaration needs neither")
}

func (c *checker) unknownFolds(pending []fold) {
	// An outer roll comes first, since its annotation would settle those inside it.
	slices.SortStableFunc(pending, func(a, b fold) int { return a.span().Start - b.span().Start })
	for _, f := range pending {
		if c.member = f.member; !c.resolve(f.mu).vague {
			e := f.node.(*syntax.Prim)
			d := c.problem(e, codeNeedsAnnotation, "the `mu` type of this `%s` is not known", e.Op)
			d.Label, d.Help = "nothing says which recursive type this is", "annotate it, as in `(roll (inl ()) : mu X. Unit + Int * X)`"
			if e.Op == syntax.Unroll {
				d.Help = "annotate its operand, as in `unroll (xs : mu X. Unit + Int * X)`"
			}
			c.report(d)
		}
		c.blur(f.mu)
		c.blur(f.unfolded)
	}
}

func (c *checker) notComparable(e *syntax.Binary, t *term) {
	d := c.problem(e, codeTypeMismatch, "`%s` compares Int, Bool or String, but these are %s", e.Op, c.spell(t)[0])
	switch t.kind {
	case types.List:
		d.Help = "take the list apart: `case " + brief(c.source(e.X), "xs") + " { [] -> … | x :: rest -> … }`"
	case types.Actor, types.Chan:
		d.Help = "references cannot be compared; send an Int along to tell them apart"
	case types.Var:
		d.Help = "a written type variable stands for any type. Write Int, Bool or String, or take the comparison as a parameter"
	case types.Func:
		d.Help = "functions cannot be compared; did you mean to call them?"
	default:
		d.Help = "take the value apart with `case`, and compare its parts"
	}
	c.report(d)
}

func (c *checker) reportHoles() {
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
			d.Message += ", in an actor that receives " + spelt[1]
		}
		d.Label, d.Help = spelt[0], "replace `?` by an expression of that type"
		if len(fitting) > 0 {
			d.Help = fmt.Sprintf("in scope with that type: `%s`", strings.Join(fitting, "`, `"))
		}
		c.report(d)
	}
}

// fittingLocals returns a few of the nearest names that have exactly the hole's type.
func (c *checker) fittingLocals(h hole) (names []string) {
	const most, farthest = 5, 50
	f := c.freezer(h.member, showAll)
	wanted, seen := f.freeze(h.typ), map[string]bool{}
	for l, n := h.scope, 0; l != nil && n < farthest && len(names) < most; l, n = l.outer, n+1 {
		if !seen[l.name] && types.Equal(wanted, f.freeze(l.typ)) {
			names = append(names, l.name)
		}
		seen[l.name] = true
	}
	return names
}

package check

import (
	"github.com/metaphor/metaphor/check/internal/coverage"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// The rules for the forms that have arms: "case", a selective receive, and "choose { }".

// A match is a "case" or a selective receive.
type match struct {
	syntax.Expr
	arms    []*syntax.Arm
	covered [][]*coverage.Pattern // for each alternative of each arm
}

// arms checks the arms of a match. It returns what to expect of a branch that follows them.
func (c *checker) arms(e syntax.Expr, arms []*syntax.Arm, subject *term, want expectation) expectation {
	want, rest := c.branches(e, want)
	m := match{e, arms, make([][]*coverage.Pattern, len(arms))}
	sound := true
	for i, arm := range arms {
		outer := c.scope
		m.covered[i] = c.alternatives(arm.Pattern, subject, e)
		sound = sound && m.covered[i] != nil
		c.report.findRebindings(m, arm, outer)
		if arm.Guard != nil {
			c.expr(arm.Guard, expectation{typ: boolTerm, role: asGuard, by: arm})
			c.deferred.guards = append(c.deferred.guards, guard{c.at(arm.Guard), e})
		}
		c.expr(arm.Body, want)
		c.leave(outer)
		want = rest
	}
	if sound && c.hasLabels(arms) {
		c.sessions.offers[e] = m
	} else if sound {
		c.coverArms(m)
	}
	return want
}

// selectiveReceive is the rule Sel-Recv (Figure 16), with a time-out. Its guards are judged in rule_guards.go.
func (c *checker) selectiveReceive(e *syntax.Select, want expectation) *term {
	if c.actor == nil {
		c.report.selectInChannels(e)
		want = c.arms(e, e.Arms, c.errorType(), want)
	} else {
		want = c.arms(e, e.Arms, c.actor.mailbox, want)
	}
	if e.After != nil {
		c.offered(e.After)
		c.expr(e.After.Body, want)
	}
	return want.typ
}

// choice gives "choose { }" the one type of its arms. No operand sees a name that an arm binds.
func (c *checker) choice(e *syntax.Choice, want expectation) *term {
	if c.calculus != syntax.Channels {
		c.report.choiceInActors(e)
	}
	want, rest := c.branches(e, want)
	for _, offer := range e.Offers {
		outer := c.scope
		taken := c.offered(offer)
		if offer.Pattern != nil {
			c.irrefutable(offer.Pattern, taken, offer)
		}
		c.expr(offer.Body, want)
		c.leave(outer)
		want = rest
	}
	return want.typ
}

// offered checks the operands of an arm as those of the primitive, and returns the type of what it gets.
func (c *checker) offered(offer *syntax.Offer) *term {
	switch {
	case offer.Op == syntax.Else:
		return unitTerm
	case offer.Op == syntax.After:
		c.expr(offer.Args[0], expectation{typ: intTerm, role: asDelay, by: offer})
		return unitTerm
	case !offer.Op.In(c.calculus):
		for _, operand := range offer.Args {
			c.ignore(operand)
		}
		return c.errorType()
	}
	head := headOf(offer)
	if offer.Op == syntax.Closed {
		c.reference(head, head.Args[0], c.newTerm(types.Chan, c.fresh()))
		return unitTerm
	}
	c.report.findTakeFromDone(offer, head)
	return c.primitive(head, nil)
}

// headOf returns the word and operands that an arm starts with, as a node that is in no tree.
func headOf(offer *syntax.Offer) *syntax.Prim {
	span := syntax.Span{Start: offer.Start, End: offer.Args[len(offer.Args)-1].Pos().End}
	return &syntax.Prim{Span: span, Op: offer.Op, Args: offer.Args}
}

// bodiesOf returns the branches of a form that has arms, else nil.
func bodiesOf(e syntax.Node) (bodies []syntax.Expr) {
	syntax.Children(e, func(n syntax.Node) {
		switch n := n.(type) {
		case *syntax.Arm:
			bodies = append(bodies, n.Body)
		case *syntax.Offer:
			bodies = append(bodies, n.Body)
		}
	})
	return bodies
}

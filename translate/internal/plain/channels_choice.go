package plain

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
	. "github.com/metaphor/metaphor/translate/internal/tree"
)

// choice is ⟦choose { arms }⟧ = case select([offers]) { 1 -> … | 2 -> … }, with 0 for "after" or "else".
func (t *plainChannels) choice(n *syntax.Choice) syntax.Expr {
	if only := n.Offers[0]; len(n.Offers) == 1 && only.Op == syntax.Else {
		return From(n, &syntax.Paren{X: t.Expr(only.Body)})
	} else if len(n.Offers) == 1 && only.Op == syntax.After {
		return From(n, Seq(t.Helpers.Call("pause", t.operand(only.Args[0])), t.Expr(only.Body)))
	}
	// The time is select's last operand, so the arms before an "after" that computes must be named.
	early := slices.IndexFunc(n.Offers[:len(n.Offers)-1], func(o *syntax.Offer) bool {
		return o.Op == syntax.After && !Is[*syntax.Int](o.Args[0])
	})
	var before Block
	inOrder := func(i int, e syntax.Expr) syntax.Expr {
		if i > early {
			return e
		}
		x := t.Temp()
		before.Add(Let(Bind(x), e, nil))
		return Variable(x)
	}
	var offers, time []syntax.Expr
	var arms []*syntax.Arm
	selector := "select"
	for i, o := range n.Offers {
		number := 0
		value := syntax.Expr(nil)
		switch o.Op {
		case syntax.Else:
			selector = "selectElse"
		case syntax.After:
			selector = "selectAfter"
			time = append(time, inOrder(i, t.operand(o.Args[0])))
		default:
			var offer syntax.Expr
			offer, value = t.offer(&before, o.Op, o.Args, o.Pattern != nil)
			offers = append(offers, inOrder(i, offer))
			number = len(offers)
		}
		pattern := Translated(t.node, o.Pattern)
		body := t.Expr(o.Body)
		if pattern != nil {
			body = Let(pattern, value, body)
		}
		arms = append(arms, From(o, Arm(NumberPattern(number), body)))
	}
	arms[len(arms)-1].Pattern = Wildcard()
	operand := List(offers...)
	if time != nil {
		operand = Tuple(operand, time[0])
	}
	return From(n, before.End(CaseOf(t.Helpers.Call(selector, operand), arms...)))
}

// binaryChoice translates the paper's choose, where its channels have a lock.
func (t *plainChannels) binaryChoice(n *syntax.Prim) syntax.Expr {
	var before Block
	left, first := t.offer(&before, syntax.Take, n.Args[:1], true)
	right, second := t.offer(&before, syntax.Take, n.Args[1:], true)
	return From(n, before.End(CaseOf(t.Helpers.Call("select", List(left, right)),
		Arm(NumberPattern(1), Prim(syntax.Inl, first)), Arm(Wildcard(), Prim(syntax.Inr, second)))))
}

// offer returns an arm's head as an operand of select and, if it is wanted, the value that the arm took.
func (t *plainChannels) offer(before *Block, op syntax.Op, args []syntax.Expr, wanted bool) (offer, value syntax.Expr) {
	f := t.channels.FamilyAt(args[len(args)-1])
	switch {
	case op == syntax.Closed:
		return t.Helpers.Call("closing", t.parts(args[0])), nil
	case op == syntax.Give:
		return t.Helpers.Call(f.helper("giving", "signalling"), Tuple(t.operand(args[0]), t.parts(args[1]))), nil
	case !f.hasValues:
		return t.Helpers.Call("awaiting", t.parts(args[0])), Unit()
	case !wanted:
		return t.Helpers.Call("taking", Tuple(t.parts(args[0]), Prim(syntax.NewCh))), nil
	}
	got := t.Temps.Distinct(t.Local, "got")
	before.Add(Let(Bind(got), Prim(syntax.NewCh), nil))
	return t.Helpers.Call("taking", Tuple(t.parts(args[0]), Variable(got))), Prim(syntax.Take, Variable(got))
}

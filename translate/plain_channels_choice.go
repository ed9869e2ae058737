package translate

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// choice is ⟦choose { arms }⟧ = case select([offers]) { 1 -> … | 2 -> … }, with 0 for "after" or "else".
func (t *plainChannels) choice(n *syntax.Choice) syntax.Expr {
	if only := n.Offers[0]; len(n.Offers) == 1 && only.Op == syntax.Else {
		return from(n, &syntax.Paren{X: t.expr(only.Body)})
	} else if len(n.Offers) == 1 && only.Op == syntax.After {
		return from(n, seq(t.helpers.call("pause", t.operand(only.Args[0])), t.expr(only.Body)))
	}
	// The time is select's last operand, so the arms before an "after" that computes must be named.
	early := slices.IndexFunc(n.Offers[:len(n.Offers)-1], func(o *syntax.Offer) bool {
		return o.Op == syntax.After && !is[*syntax.Int](o.Args[0])
	})
	var before block
	inOrder := func(i int, e syntax.Expr) syntax.Expr {
		if i > early {
			return e
		}
		x := t.temp()
		before.add(let(bind(x), e, nil))
		return variable(x)
	}
	var offers, time []syntax.Expr
	var arms []*syntax.Arm
	selector := "select"
	for i, o := range n.Offers {
		number, value := 0, syntax.Expr(nil)
		switch o.Op {
		case syntax.Else:
			selector = "selectElse"
		case syntax.After:
			selector, time = "selectAfter", append(time, inOrder(i, t.operand(o.Args[0])))
		default:
			var offer syntax.Expr
			offer, value = t.offer(&before, o.Op, o.Args, o.Pattern != nil)
			offers = append(offers, inOrder(i, offer))
			number = len(offers)
		}
		pattern, body := apply(t.node, o.Pattern), t.expr(o.Body)
		if pattern != nil {
			body = let(pattern, value, body)
		}
		arms = append(arms, from(o, arm(numberPattern(number), body)))
	}
	arms[len(arms)-1].Pattern = wildcard()
	operand := list(offers...)
	if time != nil {
		operand = tuple(operand, time[0])
	}
	return from(n, before.end(caseOf(t.helpers.call(selector, operand), arms...)))
}

// binaryChoice translates the paper's choose, where its channels have a lock.
func (t *plainChannels) binaryChoice(n *syntax.Prim) syntax.Expr {
	var before block
	left, first := t.offer(&before, syntax.Take, n.Args[:1], true)
	right, second := t.offer(&before, syntax.Take, n.Args[1:], true)
	return from(n, before.end(caseOf(t.helpers.call("select", list(left, right)),
		arm(numberPattern(1), prim(syntax.Inl, first)), arm(wildcard(), prim(syntax.Inr, second)))))
}

// offer returns an arm's head as an operand of select and, if it is wanted, the value that the arm took.
func (t *plainChannels) offer(before *block, op syntax.Op, args []syntax.Expr, wanted bool) (offer, value syntax.Expr) {
	f := t.channels.family(args[len(args)-1])
	switch {
	case op == syntax.Closed:
		return t.helpers.call("closing", t.parts(args[0])), nil
	case op == syntax.Give:
		return t.helpers.call(f.helper("giving", "signalling"), tuple(t.operand(args[0]), t.parts(args[1]))), nil
	case !f.hasValues:
		return t.helpers.call("awaiting", t.parts(args[0])), unit()
	case !wanted:
		return t.helpers.call("taking", tuple(t.parts(args[0]), prim(syntax.NewCh))), nil
	}
	got := t.temps.distinct(t.local, "got")
	before.add(let(bind(got), prim(syntax.NewCh), nil))
	return t.helpers.call("taking", tuple(t.parts(args[0]), variable(got))), prim(syntax.Take, variable(got))
}

func numberPattern(n int) syntax.Pattern {
	return &syntax.PatLiteral{Value: &syntax.Int{Value: int64(n)}}
}

package lower

import "github.com/metaphor/metaphor/syntax/internal/ast"

func (l *lowerer) arm(n ref) *ast.Arm {
	c := l.children(n)
	arm := &ast.Arm{Span: l.span(n), Pattern: l.pattern(c.next())}
	if c.skip("when") {
		arm.Guard = l.expr(c.next())
	}
	arm.Arrow = l.spelling(c.next())
	arm.Body = l.expr(c.next())
	return arm
}

func (l *lowerer) offer(n ref) *ast.Offer {
	c := l.children(n)
	offer := &ast.Offer{Span: l.span(n), Op: l.op(c.next())}
	for range offer.Op.Primitive().Operands {
		offer.Args = append(offer.Args, l.expr(c.next()))
	}
	if c.skip("as") {
		offer.Pattern = l.pattern(c.next())
	}
	offer.Arrow = l.spelling(c.next())
	offer.Body = l.expr(c.next())
	return offer
}

func (l *lowerer) selective(span ast.Span, c cursor) ast.Expr {
	receive := &ast.Select{Span: span}
	for _, n := range refs(c) {
		if receive.After != nil {
			l.report(ast.SyntaxError(keywordOf(receive.After), "`after` must be the last arm of a `receive`").
				WithHelp("it is taken only if no message matches any other arm, so there is one, at the end"))
		}
		receive.After = nil
		if l.kind(n) == "timeout" {
			receive.After = l.offer(n)
		} else {
			receive.Arms = append(receive.Arms, l.arm(n))
		}
	}
	return receive
}

func (l *lowerer) choice(span ast.Span, c cursor) ast.Expr {
	choice := &ast.Choice{Span: span, Offers: items(c, l.offer)}
	first := choice.Fallback()
	for _, offer := range choice.Offers {
		if (offer.Op == ast.After || offer.Op == ast.Else) && offer != first {
			d := ast.SyntaxError(keywordOf(offer), "a `choose` has at most one `else` or `after`").
				WithHelp("`else` does not wait at all, and `after` waits for some time. Keep one")
			d.Related = []ast.Related{{Span: keywordOf(first), Message: "the first is here"}}
			l.report(d)
		}
	}
	return choice
}

// keywordOf returns the place of the word that starts an arm.
func keywordOf(n *ast.Offer) ast.Span {
	return ast.Span{Start: n.Start, End: min(n.End, n.Start+len(n.Op.String()))}
}

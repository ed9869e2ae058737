package syntax

func (l *lowerer) arm(n ref) *Arm {
	c := l.children(n)
	arm := &Arm{Span: l.span(n), Pattern: l.pattern(c.next())}
	if c.skip("when") {
		arm.Guard = l.expr(c.next())
	}
	arm.Arrow = l.spelling(c.next())
	arm.Body = l.expr(c.next())
	return arm
}

func (l *lowerer) offer(n ref) *Offer {
	c := l.children(n)
	offer := &Offer{Span: l.span(n), Op: l.op(c.next())}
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

func (l *lowerer) selective(span Span, c cursor) Expr {
	receive := &Select{Span: span}
	for _, n := range items(c, func(n ref) ref { return n }) {
		if receive.After != nil {
			l.report(syntaxError(keywordOf(receive.After), "`after` must be the last arm of a `receive`").
				withHelp("it is taken only if no message matches any other arm, so there is one, at the end"))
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

func (l *lowerer) choice(span Span, c cursor) Expr {
	choice := &Choice{span, items(c, l.offer)}
	first := choice.Fallback()
	for _, offer := range choice.Offers {
		if (offer.Op == After || offer.Op == Else) && offer != first {
			d := syntaxError(keywordOf(offer), "a `choose` has at most one `else` or `after`").
				withHelp("`else` does not wait at all, and `after` waits for some time. Keep one")
			d.Related = []Related{{keywordOf(first), "the first is here"}}
			l.report(d)
		}
	}
	return choice
}

// keywordOf returns the place of the word that starts an arm.
func keywordOf(n *Offer) Span { return Span{n.Start, min(n.End, n.Start+len(n.Op.String()))} }

package syntax

func (l *lowerer) process(n ref) Process {
	c := l.children(n)
	span := l.span(n)
	switch l.kind(n) {
	case "composition", "restricted_process":
		return l.composition(c, span.End)
	case "parenthesized_process":
		return &Group{span, l.process(c.after())}
	case "buffer_process":
		buffer := &Buffer{Span: span, Closed: c.skip("closed")}
		buffer.Name = l.ident(c.after())
		if c.skip("(") {
			buffer.Capacity = l.expr(c.next())
			c.next()
		}
		buffer.Values = items(l.children(c.next()), l.expr)
		return buffer
	case "thread_process":
		main := l.kind(c.next()) == "main"
		return &Thread{span, main, l.expr(c.after())}
	case "actor_process":
		actor := &Actor{Span: span, Main: l.kind(c.next()) == "main"}
		actor.Name = l.ident(c.next())
		actor.Body = l.expr(c.after())
		c.skip("}")
		if c.more() {
			actor.Values = append([]Expr{}, items(l.children(c.next()), l.expr)...)
		}
		return actor
	}
	panic(l.unknown(n))
}

// composition nests a flat chain of restrictions and "||": each link reaches to the end.
func (l *lowerer) composition(c cursor, end int) (whole Process) {
	rest := &whole // where the next link goes
	for {
		n := c.next()
		span := Span{l.span(n).Start, end}
		switch {
		case l.kind(n) == "restriction", l.kind(n) == "binder":
			parts := l.children(n)
			link := &New{Span: span, Tight: parts.skip("(")}
			link.Keyword = l.spelling(parts.next())
			link.Name = l.ident(parts.next())
			if parts.skip(":") {
				link.Type = l.typ(parts.next())
			}
			*rest = link
			rest = &link.Body
		case c.more():
			link := &Par{Span: span, Left: l.process(n), Spelling: l.spelling(c.next())}
			*rest = link
			rest = &link.Right
		default:
			*rest = l.process(n)
			return whole
		}
	}
}

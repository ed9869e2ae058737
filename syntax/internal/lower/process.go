package lower

import "github.com/metaphor/metaphor/syntax/internal/ast"

func (l *lowerer) process(n ref) ast.Process {
	c := l.children(n)
	span := l.span(n)
	switch l.kind(n) {
	case "composition", "restricted_process":
		return l.composition(c, span.End)
	case "parenthesized_process":
		return &ast.Group{Span: span, X: l.process(c.after())}
	case "buffer_process":
		buffer := &ast.Buffer{Span: span, Closed: c.skip("closed")}
		buffer.Name = l.ident(c.after())
		if c.skip("(") {
			buffer.Capacity = l.expr(c.next())
			c.next()
		}
		buffer.Values = items(l.children(c.next()), l.expr)
		return buffer
	case "thread_process":
		main := l.kind(c.next()) == "main"
		return &ast.Thread{Span: span, Main: main, Body: l.expr(c.after())}
	case "actor_process":
		actor := &ast.Actor{Span: span, Main: l.kind(c.next()) == "main"}
		actor.Name = l.ident(c.next())
		actor.Body = l.expr(c.after())
		c.skip("}")
		if c.more() {
			actor.Values = append([]ast.Expr{}, items(l.children(c.next()), l.expr)...)
		}
		return actor
	}
	panic(l.unknown(n))
}

// composition nests a flat chain of restrictions and "||": each link reaches to the end.
func (l *lowerer) composition(c cursor, end int) (whole ast.Process) {
	rest := &whole // where the next link goes
	for {
		n := c.next()
		span := ast.Span{Start: l.span(n).Start, End: end}
		switch {
		case l.kind(n) == "restriction", l.kind(n) == "binder":
			parts := l.children(n)
			link := &ast.New{Span: span, Tight: parts.skip("(")}
			link.Keyword = l.spelling(parts.next())
			link.Name = l.ident(parts.next())
			if parts.skip(":") {
				link.Type = l.typ(parts.next())
			}
			*rest = link
			rest = &link.Body
		case c.more():
			link := &ast.Par{Span: span, Left: l.process(n), Spelling: l.spelling(c.next())}
			*rest = link
			rest = &link.Right
		default:
			*rest = l.process(n)
			return whole
		}
	}
}

package lower

import "github.com/metaphor/metaphor/syntax/internal/ast"

func (l *lowerer) typ(n ref) ast.Type {
	c := l.children(n)
	span := l.span(n)
	if span.Start == span.End {
		return &ast.Bad{Span: span}
	}
	switch l.kind(n) {
	case "named_type":
		name := l.ident(c.next())
		return &ast.TypeName{Span: span, Name: name, Args: items(c, l.typ)}
	case "type_variable":
		return typeVariable(span, l.source(n))
	case "protocol_step":
		return &ast.TypeStep{Span: span, Op: l.direction(c.next()), Payload: l.typ(c.next()), Next: l.continuation(c.after())}
	case "tight_step":
		return l.tightStep(span, c)
	case "protocol_choice":
		op := l.direction(c.next())
		return &ast.TypeChoice{Span: span, Op: op, Branches: items(c, l.branch)}
	case "unit_type":
		if l.source(n) == "1" {
			return &ast.TypeName{Span: span, Name: &ast.Ident{Span: span, Name: "Unit"}, Spelling: "1"}
		}
		l.report(ast.SyntaxError(span, "expected a type, found a number").WithHelp("numbers have the type `Int`, and `1` means `Unit`"))
		return &ast.Bad{Span: span}
	case "parenthesized_type":
		return &ast.TypeParen{Span: span, X: l.typ(c.after())}
	case "type_operation":
		return l.typeChain(&c, ast.Add)
	case "function_type":
		arrow := &ast.TypeArrow{Span: span, From: l.typ(c.next())}
		if c.sees("effect") {
			effect := l.children(c.next())
			arrow.Mailbox = l.typ(effect.after())
			if effect.skip(",") {
				arrow.Result = l.typ(effect.next())
			}
		}
		arrow.Arrow = l.spelling(c.next())
		arrow.To = l.typ(c.next())
		return arrow
	case "mu_type":
		keyword := l.spelling(c.next())
		name := l.ident(c.next())
		return &ast.TypeMu{Span: span, Keyword: keyword, Var: name, Body: l.typ(c.after())}
	}
	panic(l.unknown(n))
}

// typeChain reads a sum of products, or one product. Both group to the right.
func (l *lowerer) typeChain(c *cursor, op ast.Op) ast.Type {
	var left ast.Type
	if op == ast.Add {
		left = l.typeChain(c, ast.Mul)
	} else {
		left = l.typ(c.next())
	}
	if !c.sees(op.String()) {
		return left
	}
	spelling := l.spelling(c.next())
	right := l.typeChain(c, op)
	return &ast.TypeBinary{Span: join(left, right), Op: op, Spelling: spelling, X: left, Y: right}
}

package lower

import "github.com/metaphor/metaphor/syntax/internal/ast"

func (l *lowerer) pattern(n ref) ast.Pattern {
	c := l.children(n)
	span := l.span(n)
	if span.Start == span.End {
		return &ast.Bad{Span: span}
	}
	switch l.kind(n) {
	case "lower":
		if l.source(n) == "_" {
			return &ast.PatWild{Span: span}
		}
		return &ast.PatVar{Span: span, Name: l.source(n)}
	case "upper", "qualified_upper":
		return &ast.PatCtor{Span: span, Name: l.ident(n)}
	case "integer", "string", "boolean":
		return &ast.PatLiteral{Span: span, Value: l.literal(n)}
	case "negative_integer":
		return &ast.PatLiteral{Span: span, Value: l.integer(span, "-"+l.source(c.after()))}
	case "tuple_pattern":
		all := items(c, l.pattern)
		if len(all) == 1 {
			return &ast.PatParen{Span: span, X: all[0]}
		}
		return &ast.PatTuple{Span: span, Items: all}
	case "list_pattern":
		return &ast.PatList{Span: span, Items: items(c, l.pattern)}
	case "alternatives":
		return &ast.PatOr{Span: span, Items: items(c, l.pattern)}
	case "cons_pattern":
		all := items(c, l.pattern)
		tail := all[len(all)-1]
		for i := len(all) - 2; i >= 0; i-- {
			tail = &ast.PatCons{Span: join(all[i], tail), Head: all[i], Tail: tail}
		}
		return tail
	case "injection_pattern":
		op := l.op(c.next())
		return &ast.PatInject{Span: span, Op: op, Arg: l.pattern(c.next())}
	case "constructor_pattern":
		name := l.ident(c.next())
		payload := c.next()
		if l.kind(payload) == "tuple_pattern" && l.span(payload).Start == name.End || l.kind(payload) == "fields_pattern" {
			return &ast.PatCtor{Span: span, Name: name, Arg: l.argumentPattern(payload), Style: ast.Call}
		}
		return &ast.PatCtor{Span: span, Name: name, Arg: l.pattern(payload), Style: ast.Spaced}
	case "fields_pattern": // among a function's parameters, and with no constructor
		l.report(ast.SyntaxError(span, "expected a constructor before these fields").WithHelp(onlyConstructors))
		return &ast.Bad{Span: span}
	case "angled_pattern":
		name := l.ident(c.after())
		return &ast.PatCtor{Span: span, Name: name, Arg: l.pattern(c.after()), Style: ast.Angled}
	case "typed_pattern":
		x := l.pattern(c.next())
		return &ast.PatTyped{Span: span, X: x, Type: l.typ(c.after())}
	}
	panic(l.unknown(n))
}

// argumentPattern lowers the parentheses of a def or a constructor, which only group.
func (l *lowerer) argumentPattern(n ref) ast.Pattern {
	if l.kind(n) == "fields_pattern" {
		return l.fieldsPattern(n)
	}
	pattern := l.pattern(n)
	if single, ok := pattern.(*ast.PatParen); ok {
		return single.X
	}
	return pattern
}

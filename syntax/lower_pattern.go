package syntax

func (l *lowerer) pattern(n ref) Pattern {
	c := l.children(n)
	span := l.span(n)
	if span.Start == span.End {
		return &Bad{span}
	}
	switch l.kind(n) {
	case "lower":
		if l.source(n) == "_" {
			return &PatWild{span}
		}
		return &PatVar{span, l.source(n)}
	case "upper", "qualified_upper":
		return &PatCtor{Span: span, Name: l.ident(n)}
	case "integer", "string", "boolean":
		return &PatLiteral{span, l.literal(n)}
	case "negative_integer":
		return &PatLiteral{span, l.integer(span, "-"+l.source(c.after()))}
	case "tuple_pattern":
		all := items(c, l.pattern)
		if len(all) == 1 {
			return &PatParen{span, all[0]}
		}
		return &PatTuple{span, all}
	case "list_pattern":
		return &PatList{span, items(c, l.pattern)}
	case "alternatives":
		return &PatOr{span, items(c, l.pattern)}
	case "cons_pattern":
		all := items(c, l.pattern)
		tail := all[len(all)-1]
		for i := len(all) - 2; i >= 0; i-- {
			tail = &PatCons{join(all[i], tail), all[i], tail}
		}
		return tail
	case "injection_pattern":
		op := l.op(c.next())
		return &PatInject{span, op, l.pattern(c.next())}
	case "constructor_pattern":
		name := l.ident(c.next())
		payload := c.next()
		if l.kind(payload) == "tuple_pattern" && l.span(payload).Start == name.End {
			return &PatCtor{span, name, l.argumentPattern(payload), Call}
		}
		return &PatCtor{span, name, l.pattern(payload), Spaced}
	case "angled_pattern":
		name := l.ident(c.after())
		return &PatCtor{span, name, l.pattern(c.after()), Angled}
	case "typed_pattern":
		x := l.pattern(c.next())
		return &PatTyped{span, x, l.typ(c.after())}
	}
	panic(l.unknown(n))
}

// argumentPattern lowers the parentheses of a def or a constructor, which only group.
func (l *lowerer) argumentPattern(n ref) Pattern {
	pattern := l.pattern(n)
	if single, ok := pattern.(*PatParen); ok {
		return single.X
	}
	return pattern
}

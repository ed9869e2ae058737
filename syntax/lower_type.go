package syntax

func (l *lowerer) typ(n ref) Type {
	c := l.children(n)
	span := l.span(n)
	if span.Start == span.End {
		return &Bad{span}
	}
	switch l.kind(n) {
	case "named_type":
		name := l.ident(c.next())
		return &TypeName{Span: span, Name: name, Args: items(c, l.typ)}
	case "type_variable":
		return typeVariable(span, l.source(n))
	case "protocol_step":
		return &TypeStep{span, l.direction(c.next()), l.typ(c.next()), l.continuation(c.after())}
	case "tight_step":
		return l.tightStep(span, c)
	case "protocol_choice":
		op := l.direction(c.next())
		return &TypeChoice{span, op, items(c, l.branch)}
	case "unit_type":
		if l.source(n) == "1" {
			return &TypeName{Span: span, Name: &Ident{span, "Unit"}, Spelling: "1"}
		}
		l.report(syntaxError(span, "expected a type, found a number").withHelp("numbers have the type `Int`, and `1` means `Unit`"))
		return &Bad{span}
	case "parenthesized_type":
		return &TypeParen{span, l.typ(c.after())}
	case "type_operation":
		return l.typeChain(&c, Add)
	case "function_type":
		arrow := &TypeArrow{Span: span, From: l.typ(c.next())}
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
		return &TypeMu{span, keyword, name, l.typ(c.after())}
	}
	panic(l.unknown(n))
}

// typeChain reads a sum of products, or one product. Both group to the right.
func (l *lowerer) typeChain(c *cursor, op Op) Type {
	var left Type
	if op == Add {
		left = l.typeChain(c, Mul)
	} else {
		left = l.typ(c.next())
	}
	if !c.sees(op.String()) {
		return left
	}
	spelling := l.spelling(c.next())
	right := l.typeChain(c, op)
	return &TypeBinary{join(left, right), op, spelling, left, right}
}

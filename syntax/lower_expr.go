package syntax

// opOfSymbol spares each operator a search by its spelling.
var opOfSymbol = func() []Op {
	ops := make([]Op, len(words))
	for symbol, word := range words {
		for _, notation := range []Notation{Keyword, Operator, ArmHead} {
			if op, ok := Spelt(notation, word); ok {
				ops[symbol] = op
			}
		}
	}
	return ops
}()

func (l *lowerer) op(n ref) Op { return opOfSymbol[l.nodes[n].Symbol] }

func (l *lowerer) expr(n ref) Expr {
	c := l.children(n)
	span := l.span(n)
	if span.Start == span.End {
		return &Bad{span}
	}
	switch l.kind(n) {
	case "lower", "qualified_lower":
		return &Var{span, l.source(n)}
	case "upper", "qualified_upper":
		return &Ctor{span, l.source(n)}
	case "integer", "string", "boolean":
		return l.literal(n)
	case "hole":
		return &Hole{span}
	case "primitive":
		op := l.op(c.next())
		return &Prim{span, op, items(c, l.expr)}
	case "block":
		return l.block(c, span.End)
	case "operation":
		return l.operation(c)
	case "negation":
		operand := c.after()
		if l.kind(operand) == "integer" {
			return l.integer(span, "-"+l.source(operand))
		}
		return &Negate{span, l.expr(operand)}
	case "application":
		return l.application(c)
	case "call":
		return l.call(span, c)
	case "angled":
		name := l.expr(c.after())
		return &Apply{span, name, l.expr(c.after()), Angled}
	case "tuple":
		all := items(c, l.expr)
		if len(all) == 1 {
			return &Paren{span, all[0]}
		}
		return &Tuple{span, all}
	case "list":
		return &List{span, items(c, l.expr)}
	case "annotation":
		x := l.expr(c.after())
		return &Annotated{span, x, l.typ(c.after())}
	case "function":
		return l.function(span, c)
	case "recursive_function":
		name := l.ident(c.after())
		param := l.pattern(c.next())
		arrow := l.spelling(c.next())
		return &Rec{span, name, param, arrow, l.expr(c.next())}
	case "case_expression":
		subject := l.expr(c.after())
		return &Case{span, subject, items(c, l.arm)}
	case "choose_expression":
		c.next()
		return l.choice(span, c)
	case "receive_expression":
		c.next()
		if c.more() {
			return l.selective(span, c)
		}
		return &Prim{Span: span, Op: Receive}
	}
	if op, ok := Spelt(Keyword, l.kind(n)); ok { // one without operands
		return &Prim{Span: span, Op: op}
	}
	panic(l.unknown(n))
}

// application lowers "f x y".
func (l *lowerer) application(c cursor) Expr {
	fn := l.expr(c.next())
	for c.more() {
		arg := l.expr(c.next())
		if isNewCh(fn) {
			fn = &Prim{join(fn, arg), NewChOf, []Expr{arg}}
		} else {
			fn = &Apply{join(fn, arg), fn, arg, Spaced}
		}
	}
	return fn
}

// call lowers "f(x, y)".
func (l *lowerer) call(span Span, c cursor) Expr {
	fn := l.expr(c.next())
	parentheses := Span{l.span(c.at).Start, span.End}
	args := items(c, l.expr)
	if len(args) == 1 && isNewCh(fn) {
		return &Prim{span, NewChOf, args}
	}
	if len(args) == 1 {
		return &Apply{span, fn, args[0], Call}
	}
	return &Apply{span, fn, &Tuple{parentheses, args}, Call}
}

func (l *lowerer) function(span Span, c cursor) Expr {
	fun := &Fun{Span: span, Keyword: l.spelling(c.next())}
	for !c.sees("->") && !c.sees(".") {
		n := c.next()
		// A "(" with no space before it binds tightest, so "fun Box(x) -> …" has one parameter.
		if l.kind(n) == "upper" && c.sees("tuple_pattern") && l.span(c.at).Start == l.span(n).End {
			payload := c.next()
			whole := Span{l.span(n).Start, l.span(payload).End}
			fun.Params = append(fun.Params, &PatCtor{whole, l.ident(n), l.argumentPattern(payload), Call})
		} else {
			fun.Params = append(fun.Params, l.pattern(n))
		}
	}
	fun.Arrow = l.spelling(c.next())
	fun.Body = l.expr(c.next())
	return fun
}

// block nests a flat chain: each link reaches to the end.
func (l *lowerer) block(c cursor, end int) (whole Expr) {
	rest := &whole // where the next link goes
	for {
		n := c.next()
		parts := l.children(n)
		span := Span{l.span(n).Start, end}
		switch l.kind(n) {
		case "let_binding":
			link := &Let{Span: span, Pattern: l.pattern(parts.after())}
			link.Sign = l.spelling(parts.next())
			link.Value = l.expr(parts.next())
			*rest = link
			rest = &link.Body
		case "if_branch":
			link := &If{Span: span, Cond: l.expr(parts.after())}
			link.Then = l.expr(parts.after())
			*rest = link
			rest = &link.Else
		case "statement":
			link := &Seq{Span: span, First: l.expr(parts.next())}
			*rest = link
			rest = &link.Rest
		default:
			*rest = l.expr(n)
			return whole
		}
	}
}

// operation groups a flat chain of operators by their precedence.
func (l *lowerer) operation(c cursor) Expr {
	right := l.expr(c.next())
	waiting := make([]*Binary, 0, 8) // each has its left operand only
	finishAbove := func(precedence int) {
		for len(waiting) > 0 && waiting[len(waiting)-1].Op.Precedence() > precedence {
			last := waiting[len(waiting)-1]
			last.Y = right
			last.Span = join(last.X, right)
			right = last
			waiting = waiting[:len(waiting)-1]
		}
	}
	for c.more() {
		n := c.next()
		op := l.op(n)
		if op.Precedence() == precJoin {
			finishAbove(precJoin)
		} else {
			finishAbove(op.Precedence() - 1)
		}
		left, isBinary := right.(*Binary)
		if isBinary && op.Precedence() == precCompare && left.Op.Precedence() == precCompare {
			l.report(syntaxError(l.span(n), "comparisons do not chain: expected `&&` between them").
				withHelp("write `a < b && b < c`. First name with `let`, in order, any operand that has an effect"))
		}
		waiting = append(waiting, &Binary{Op: op, OpSpan: l.span(n), Spelling: l.spelling(n), X: right})
		right = l.expr(c.next())
	}
	finishAbove(0)
	return right
}

package lower

import (
	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// opOfSymbol spares each operator a search by its spelling.
var opOfSymbol = func() []ast.Op {
	ops := make([]ast.Op, len(scan.Words))
	for symbol, word := range scan.Words {
		for _, notation := range []ast.Notation{ast.Keyword, ast.Operator, ast.ArmHead} {
			if op, ok := ast.Spelt(notation, word); ok {
				ops[symbol] = op
			}
		}
	}
	return ops
}()

func (l *lowerer) op(n ref) ast.Op { return opOfSymbol[l.nodes[n].Symbol] }

func (l *lowerer) expr(n ref) ast.Expr {
	c := l.children(n)
	span := l.span(n)
	if span.Start == span.End {
		return &ast.Bad{Span: span}
	}
	switch l.kind(n) {
	case "lower":
		return &ast.Var{Span: span, Name: l.source(n)}
	case "qualified_lower":
		return l.dotted(n)
	case "access":
		x := l.expr(c.next())
		return l.accesses(x, l.words(c.after()))
	case "when_expression":
		when := &ast.If{Span: span, When: true, Cond: l.expr(c.after())}
		when.Then = l.expr(c.after())
		when.Else = &ast.Tuple{Span: ast.Span{Start: span.End, End: span.End}}
		return when
	case "upper", "qualified_upper":
		return &ast.Ctor{Span: span, Name: l.source(n)}
	case "integer", "string", "boolean":
		return l.literal(n)
	case "hole":
		return &ast.Hole{Span: span}
	case "primitive":
		op := l.op(c.next())
		return &ast.Prim{Span: span, Op: op, Args: items(c, l.expr)}
	case "block":
		return l.block(c, span.End)
	case "operation":
		return l.operation(c)
	case "negation":
		operand := c.after()
		if l.kind(operand) == "integer" {
			return l.integer(span, "-"+l.source(operand))
		}
		return &ast.Negate{Span: span, X: l.expr(operand)}
	case "application":
		return l.application(c)
	case "call":
		return l.call(span, c)
	case "angled":
		name := l.expr(c.after())
		return &ast.Apply{Span: span, Fn: name, Arg: l.expr(c.after()), Style: ast.Angled}
	case "tuple":
		all := items(c, l.expr)
		if len(all) == 1 {
			return &ast.Paren{Span: span, X: all[0]}
		}
		return &ast.Tuple{Span: span, Items: all}
	case "list":
		return &ast.List{Span: span, Items: items(c, l.expr)}
	case "annotation":
		x := l.expr(c.after())
		return &ast.Annotated{Span: span, X: x, Type: l.typ(c.after())}
	case "function":
		return l.function(span, c)
	case "recursive_function":
		name := l.ident(c.after())
		param := l.pattern(c.next())
		arrow := l.spelling(c.next())
		return &ast.Rec{Span: span, Name: name, Param: param, Arrow: arrow, Body: l.expr(c.next())}
	case "case_expression":
		subject := l.expr(c.after())
		return &ast.Case{Span: span, Subject: subject, Arms: items(c, l.arm)}
	case "choose_expression":
		c.next()
		return l.choice(span, c)
	case "receive_expression":
		c.next()
		if c.more() {
			return l.selective(span, c)
		}
		return &ast.Prim{Span: span, Op: ast.Receive}
	}
	if op, ok := ast.Spelt(ast.Keyword, l.kind(n)); ok { // one without operands
		return &ast.Prim{Span: span, Op: op}
	}
	panic(l.unknown(n))
}

// application lowers "f x y".
func (l *lowerer) application(c cursor) ast.Expr {
	fn := l.expr(c.next())
	for c.more() {
		arg := l.expr(c.next())
		if ast.IsNewCh(fn) {
			fn = &ast.Prim{Span: join(fn, arg), Op: ast.NewChOf, Args: []ast.Expr{arg}}
		} else {
			fn = &ast.Apply{Span: join(fn, arg), Fn: fn, Arg: arg, Style: ast.Spaced}
		}
	}
	return fn
}

// call lowers "f(x, y)".
func (l *lowerer) call(span ast.Span, c cursor) ast.Expr {
	fn := l.expr(c.next())
	parentheses := ast.Span{Start: l.span(c.at).Start, End: span.End}
	if l.namesFields(c) {
		return l.record(span, fn, refs(c))
	}
	args := items(c, l.expr)
	if len(args) == 1 && ast.IsNewCh(fn) {
		return &ast.Prim{Span: span, Op: ast.NewChOf, Args: args}
	}
	if len(args) == 1 {
		return &ast.Apply{Span: span, Fn: fn, Arg: args[0], Style: ast.Call}
	}
	return &ast.Apply{Span: span, Fn: fn, Arg: &ast.Tuple{Span: parentheses, Items: args}, Style: ast.Call}
}

func (l *lowerer) function(span ast.Span, c cursor) ast.Expr {
	fun := &ast.Fun{Span: span, Keyword: l.spelling(c.next())}
	for !c.sees("->") && !c.sees(".") {
		n := c.next()
		// A "(" with no space before it binds tightest, so "fun Box(x) -> …" has one parameter.
		isCall := c.sees("tuple_pattern") && l.span(c.at).Start == l.span(n).End
		if l.kind(n) == "upper" && (isCall || c.sees("fields_pattern")) {
			payload := c.next()
			whole := ast.Span{Start: l.span(n).Start, End: l.span(payload).End}
			fun.Params = append(fun.Params, &ast.PatCtor{Span: whole, Name: l.ident(n), Arg: l.argumentPattern(payload), Style: ast.Call})
		} else {
			fun.Params = append(fun.Params, l.pattern(n))
		}
	}
	fun.Arrow = l.spelling(c.next())
	fun.Body = l.expr(c.next())
	return fun
}

// block nests a flat chain: each link reaches to the end.
func (l *lowerer) block(c cursor, end int) (whole ast.Expr) {
	rest := &whole // where the next link goes
	for {
		n := c.next()
		parts := l.children(n)
		span := ast.Span{Start: l.span(n).Start, End: end}
		switch l.kind(n) {
		case "let_binding":
			link := &ast.Let{Span: span, Pattern: l.pattern(parts.after())}
			link.Sign = l.spelling(parts.next())
			link.Value = l.expr(parts.next())
			*rest = link
			rest = &link.Body
		case "if_branch":
			link := &ast.If{Span: span, Cond: l.expr(parts.after())}
			link.Then = l.expr(parts.after())
			*rest = link
			rest = &link.Else
		case "statement":
			link := &ast.Seq{Span: span, First: l.expr(parts.next())}
			*rest = link
			rest = &link.Rest
		default:
			*rest = l.expr(n)
			return whole
		}
	}
}

// operation groups a flat chain of operators by their precedence.
func (l *lowerer) operation(c cursor) ast.Expr {
	right := l.expr(c.next())
	waiting := make([]*ast.Binary, 0, 8) // each has its left operand only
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
		if op.Precedence() == ast.PrecJoin {
			finishAbove(ast.PrecJoin)
		} else {
			finishAbove(op.Precedence() - 1)
		}
		left, isBinary := right.(*ast.Binary)
		if isBinary && op.Precedence() == ast.PrecCompare && left.Op.Precedence() == ast.PrecCompare {
			l.report(ast.SyntaxError(l.span(n), "comparisons do not chain: expected `&&` between them").
				WithHelp("write `a < b && b < c`. First name with `let`, in order, any operand that has an effect"))
		}
		waiting = append(waiting, &ast.Binary{Op: op, OpSpan: l.span(n), Spelling: l.spelling(n), X: right})
		right = l.expr(c.next())
	}
	finishAbove(0)
	return right
}

package lower

import (
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
)

func (l *lowerer) literal(n ref) ast.Expr {
	switch l.kind(n) {
	case "integer":
		return l.integer(l.span(n), l.source(n))
	case "string":
		return &ast.String{Span: l.span(n), Value: l.unquote(l.span(n))}
	}
	return &ast.Bool{Span: l.span(n), Value: l.source(n) == "true"}
}

func (l *lowerer) integer(span ast.Span, digits string) ast.Expr {
	value, err := strconv.ParseInt(digits, 10, 64)
	if err != nil && strings.ContainsFunc(digits, chars.IsDigit) {
		l.report(ast.SyntaxError(span, "this number does not fit in an `Int`, which has 64 bits").
			WithHelp("an `Int` runs from -9223372036854775808 to 9223372036854775807"))
	}
	return &ast.Int{Span: span, Value: value}
}

func (l *lowerer) unquote(span ast.Span) string {
	quoted := l.text[span.Start:span.End]
	if len(quoted) < 2 || quoted[0] != '"' || quoted[len(quoted)-1] != '"' {
		return "" // the scanner has reported it
	}
	rest := quoted[1 : len(quoted)-1]
	if !strings.Contains(rest, `\`) {
		return rest
	}
	var value strings.Builder
	for {
		plain, escaped, found := strings.Cut(rest, `\`)
		value.WriteString(plain)
		if !found {
			return value.String()
		}
		r, size, problem := chars.Unescape(escaped)
		if problem != "" {
			start := span.End - len(`\"`) - len(escaped)
			l.report(ast.SyntaxError(ast.Span{Start: start, End: start + 1 + size}, "%s", problem))
		}
		value.WriteRune(r)
		rest = escaped[size:]
	}
}

package syntax

import (
	"strconv"
	"strings"
)

func (l *lowerer) literal(n ref) Expr {
	switch l.kind(n) {
	case "integer":
		return l.integer(l.span(n), l.source(n))
	case "string":
		return &String{l.span(n), l.unquote(l.span(n))}
	}
	return &Bool{l.span(n), l.source(n) == "true"}
}

func (l *lowerer) integer(span Span, digits string) Expr {
	value, err := strconv.ParseInt(digits, 10, 64)
	if err != nil && strings.ContainsFunc(digits, isDigit) {
		l.report(syntaxError(span, "this number does not fit in an `Int`, which has 64 bits").
			withHelp("an `Int` runs from -9223372036854775808 to 9223372036854775807"))
	}
	return &Int{span, value}
}

func (l *lowerer) unquote(span Span) string {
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
		r, size, problem := unescape(escaped)
		if problem != "" {
			start := span.End - len(`\"`) - len(escaped)
			l.report(syntaxError(Span{start, start + 1 + size}, "%s", problem))
		}
		value.WriteRune(r)
		rest = escaped[size:]
	}
}

package check

import (
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check/internal/wording"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// spell writes terms for one message, so that a variable has one name in all of them.
// If the first two differ only in what is usually left out, it writes that too.
func (c *reporter) spell(terms ...*term) []string {
	const mostParts = 60
	frozen := c.freezer(c.member, showAll).all(terms)
	spelt := make([]string, len(terms))
	for _, explicit := range []bool{false, true} {
		p := types.NewPrinter(frozen...)
		p.Written = true
		p.Explicit = explicit
		p.Limit = mostParts
		for i, t := range frozen {
			if t != nil {
				spelt[i] = p.String(t)
			}
		}
		if len(terms) < 2 || spelt[0] != spelt[1] {
			break
		}
	}
	return spelt
}

// quoted returns a node's text between backquotes if it is short, else the description.
func (m *member) quoted(n syntax.Node, otherwise string) string {
	if text := wording.Brief(m.source(n), ""); text != "" {
		return "`" + text + "`"
	}
	return otherwise
}

// firstLine shortens a span to the line that it starts on, so that a long expression does not bury its message.
func (c *reporter) firstLine(span syntax.Span) syntax.Span {
	const searched = 200
	text := c.result.slice(span.Start, min(span.End, span.Start+searched))
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		span.End = span.Start + len(strings.TrimRight(text[:end], " \t"))
	}
	return span
}

// inPlaceOf returns a keyword with its operand, in parentheses unless the atom n clearly stands alone.
func (m *member) inPlaceOf(n syntax.Node, text string) string {
	before := strings.TrimRight(slice(m.Text, 0, n.Pos().Start), " \t\r\n")
	following := strings.TrimLeft(slice(m.Text, n.Pos().End, len(m.Text)), " \t\r\n")
	lastWord := before[strings.LastIndexAny(before, " \t\r\n(")+1:]
	opens := before != "" && strings.ContainsAny(before[len(before)-1:], "=>([{,;") ||
		slices.Contains([]string{"case", "if", "then", "else", "in"}, lastWord)
	closes := following == "" || strings.ContainsAny(following[:1], ")]{},;|+*") ||
		strings.HasPrefix(following, "in ") || strings.HasPrefix(following, "in\n")
	if opens && closes {
		return text
	}
	return "(" + text + ")"
}

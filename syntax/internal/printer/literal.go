package printer

import (
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
)

// intText keeps leading zeros, and the sign of -0.
func (p *printer) intText(n *ast.Int) string {
	written := p.written(n)
	text := written[len(strings.TrimRightFunc(written, chars.IsDigit)):]
	if strings.HasPrefix(written, "-") {
		text = "-" + text
	}
	if value, err := strconv.ParseInt(text, 10, 64); err == nil && value == n.Value {
		return text
	}
	return strconv.FormatInt(n.Value, 10)
}

// stringText keeps the person's choice of escapes.
func (p *printer) stringText(n *ast.String) string {
	if text := p.written(n); spells(text, n.Value) {
		return text
	}
	return chars.Quote(n.Value)
}

// spells reports whether text is a string literal that means value.
func spells(text, value string) bool {
	rest, ok := strings.CutPrefix(text, `"`)
	for ok && rest != "" && rest[0] != '"' {
		meant := rest[:1]
		size := 1
		if meant == `\` {
			r, escapeSize, _ := chars.Unescape(rest[1:])
			meant = string(r)
			size = 1 + escapeSize
		}
		rest = rest[size:]
		value, ok = strings.CutPrefix(value, meant)
	}
	return ok && rest == `"` && value == ""
}

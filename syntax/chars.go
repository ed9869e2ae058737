package syntax

import (
	"unicode"
	"unicode/utf8"
)

// isSpace reports whether r may stand between tokens. A byte-order mark and a no-break space may.
func isSpace(r rune) bool {
	return r == ' ' || '\t' <= r && r <= '\r' || r >= utf8.RuneSelf && (r == '\uFEFF' || unicode.Is(unicode.Zs, r))
}

// isNameStart reports whether a name may start with r. Three Greek letters are keywords, as in "λx".
func isNameStart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) && r != 'λ' && r != 'μ' && r != 'ν'
}

// isNamePart reports whether a name may go on with r.
func isNamePart(r rune) bool {
	return unicode.IsLetter(r) || r == '_' || r == '\'' || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

// isDigit reports whether r may be part of a number.
func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// Package chars says what the characters of a source text are: spaces, parts of names, line ends and escapes.
package chars

import (
	"unicode"
	"unicode/utf8"
)

// IsSpace reports whether r may stand between tokens. A byte-order mark and a no-break space may.
func IsSpace(r rune) bool {
	return r == ' ' || '\t' <= r && r <= '\r' || r >= utf8.RuneSelf && (r == '\uFEFF' || unicode.Is(unicode.Zs, r))
}

// IsNameStart reports whether a name may start with r. Three Greek letters are keywords, as in "λx".
func IsNameStart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) && r != 'λ' && r != 'μ' && r != 'ν'
}

// IsNamePart reports whether a name may go on with r.
func IsNamePart(r rune) bool {
	return unicode.IsLetter(r) || r == '_' || r == '\'' || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

// IsDigit reports whether r may be part of a number.
func IsDigit(r rune) bool { return '0' <= r && r <= '9' }

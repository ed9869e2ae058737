package chars

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The characters that a string writes as a backslash and a letter, and those letters.
const (
	escapedCharacters = "\n\t\\\""
	escapeLetters     = `nt\"`
)

// Unescape reads what follows a backslash in a string. The problem is "" if that is a valid escape.
func Unescape(text string) (r rune, size int, problem string) {
	r, size = utf8.DecodeRuneInString(text)
	if i := strings.IndexRune(escapeLetters, r); i >= 0 {
		return rune(escapedCharacters[i]), size, ""
	}
	if r != 'u' {
		return r, size, "expected `\\n`, `\\t`, `\\\\`, `\\\"` or `\\u{…}`"
	}
	const longest = len("u{0010FFFF}")
	digits, opened := strings.CutPrefix(text[size:min(len(text), longest)], "{")
	digits, _, closed := strings.Cut(digits, "}")
	code, err := strconv.ParseUint(digits, 16, 31)
	if !opened || !closed || err != nil {
		return r, size, "expected a code point in braces, as in `\\u{1F600}`"
	}
	size += len("{}") + len(digits)
	if !utf8.ValidRune(rune(code)) {
		return r, size, "U+" + digits + " is not a Unicode character"
	}
	return rune(code), size, ""
}

// Quote returns a string literal that means value.
func Quote(value string) string {
	var quoted strings.Builder
	quoted.WriteByte('"')
	for _, r := range value {
		i := strings.IndexRune(escapedCharacters, r)
		switch {
		case i >= 0:
			quoted.WriteString(`\` + escapeLetters[i:i+1])
		case unicode.IsPrint(r):
			quoted.WriteRune(r)
		default:
			fmt.Fprintf(&quoted, `\u{%X}`, r)
		}
	}
	quoted.WriteByte('"')
	return quoted.String()
}

package cst

import (
	"strings"
	"unicode/utf8"
)

// Printable masks the bytes that tree-sitter's lexer stops at, even in a string or a comment.
func Printable(text string) string {
	if utf8.ValidString(text) && strings.IndexByte(text, 0) < 0 {
		return text
	}
	masked := []byte(text)
	for i, r := range text {
		if r == 0 || r == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD") {
			masked[i] = '#'
		}
	}
	return string(masked)
}

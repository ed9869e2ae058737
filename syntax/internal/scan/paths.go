package scan

import (
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/chars"
)

// IsPrefix reports whether a word can stand for a module, as "list" does in "list.map".
func IsPrefix(word string) bool {
	s := Scanner{text: word, mode: elsewhere}
	return s.More() && s.Next().Symbol == lowerSymbol && s.at == len(word)
}

// IsPath reports whether text can follow "import".
func IsPath(text string) bool {
	for strings.HasPrefix(text, "../") {
		text = text[len("../"):]
	}
	for segment := range strings.SplitSeq(text, "/") {
		if segment == "" || strings.ContainsFunc(segment, func(r rune) bool { return !chars.IsNamePart(r) && r != '-' }) {
			return false
		}
	}
	return true
}

// MeantPath returns the path that text is, or would be without other languages' habits, or "".
func MeantPath(text string) string {
	if IsPath(text) {
		return text
	}
	text = strings.ReplaceAll(strings.Trim(text, "\"'`<>;,"), `\`, "/")
	text = strings.TrimSuffix(strings.TrimSuffix(strings.TrimPrefix(text, "./"), ".lch"), ".lact")
	rest := strings.TrimLeft(text, "./")
	text = text[:len(text)-len(rest)] + strings.NewReplacer(".", "/", "::", "/").Replace(rest)
	if !IsPath(text) {
		return ""
	}
	return text
}

package syntax

import "strings"

// isPrefix reports whether a word can stand for a module, as "list" does in "list.map".
func isPrefix(word string) bool {
	s := scanner{text: word, place: elsewhere}
	return s.more() && s.next().symbol == lowerSymbol && s.at == len(word)
}

// isPath reports whether text can follow "import".
func isPath(text string) bool {
	for strings.HasPrefix(text, "../") {
		text = text[len("../"):]
	}
	for segment := range strings.SplitSeq(text, "/") {
		if segment == "" || strings.ContainsFunc(segment, func(r rune) bool { return !isNamePart(r) && r != '-' }) {
			return false
		}
	}
	return true
}

// meantPath returns the path that text is, or would be without other languages' habits, or "".
func meantPath(text string) string {
	if isPath(text) {
		return text
	}
	text = strings.ReplaceAll(strings.Trim(text, "\"'`<>;,"), `\`, "/")
	text = strings.TrimSuffix(strings.TrimSuffix(strings.TrimPrefix(text, "./"), ".lch"), ".lact")
	rest := strings.TrimLeft(text, "./")
	text = text[:len(text)-len(rest)] + strings.NewReplacer(".", "/", "::", "/").Replace(rest)
	if !isPath(text) {
		return ""
	}
	return text
}

package chars

import "strings"

// IsLineEnd reports whether b is LF or CR.
func IsLineEnd(b byte) bool { return b == '\n' || b == '\r' }

// LineEnd returns where the line that holds offset ends, before its line break.
func LineEnd(text string, offset int) int {
	for offset < len(text) && !IsLineEnd(text[offset]) {
		offset++
	}
	return offset
}

// LineBreaks counts the line breaks in text, taking CRLF as one.
func LineBreaks(text string) int {
	return strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
}

// AfterLine returns where the line after the one that holds offset starts.
func AfterLine(text string, offset int) int {
	end := LineEnd(text, offset)
	if strings.HasPrefix(text[end:], "\r\n") {
		return end + 2
	}
	return min(end+1, len(text))
}

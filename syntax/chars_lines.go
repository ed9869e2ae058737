package syntax

import "strings"

// isLineEnd reports whether b is LF or CR.
func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

// lineEnd returns where the line that holds offset ends, before its line break.
func lineEnd(text string, offset int) int {
	for offset < len(text) && !isLineEnd(text[offset]) {
		offset++
	}
	return offset
}

// lineBreaks counts the line breaks in text, taking CRLF as one.
func lineBreaks(text string) int {
	return strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
}

// afterLine returns where the line after the one that holds offset starts.
func afterLine(text string, offset int) int {
	end := lineEnd(text, offset)
	if strings.HasPrefix(text[end:], "\r\n") {
		return end + 2
	}
	return min(end+1, len(text))
}

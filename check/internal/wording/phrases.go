// Package wording has the parts of the checker's messages that need no types: phrases of English,
// what we say of the names that other languages have, and the search for a name that was misspelt.
package wording

import (
	"strconv"
	"strings"
)

// Brief returns source text if it is short enough to quote in a sentence, else the stand-in.
func Brief(text, otherwise string) string {
	if len(text) > 32 || strings.ContainsAny(text, "`\r\n") {
		return otherwise
	}
	return text
}

// Number returns a quantity that stands without its noun.
func Number(n int) string {
	if n == 0 {
		return "none"
	}
	return strconv.Itoa(n)
}

// Count returns a quantity with its noun, as in "2 fields".
func Count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// Ordinal returns a position, as in "2nd".
func Ordinal(n int) string {
	suffix := "th"
	if last := n % 10; 1 <= last && last <= 3 && n/10%10 != 1 {
		suffix = []string{"st", "nd", "rd"}[last-1]
	}
	return strconv.Itoa(n) + suffix
}

// Repeated lists a word n times, or a few times if n is large.
func Repeated(word string, n int) string {
	return strings.Repeat(word+", ", min(n, 8)-1) + word
}

// JoinWith lists items, as in "a, b or c".
func JoinWith(items []string, conjunction string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

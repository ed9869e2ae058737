// Package render lays out errors and programs for a terminal.
package render

import (
	"strings"
	"unicode"

	"github.com/mattn/go-runewidth"
)

const tabWidth = 4

// The locale has no say in widths, so that the same input gives the same output everywhere.
var widths = &runewidth.Condition{StrictEmojiNeutral: true}

// Width returns the number of terminal columns that text takes.
func Width(text string) int { return widths.StringWidth(text) }

// Safe replaces each character that would command a terminal, or reorder what it shows,
// by a visible stand-in. Line feeds and tabs stay.
func Safe(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n' || r == '\t':
			return r
		case r < ' ':
			return '␀' + r
		case unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// SafeLine is like [Safe] for text that must stay on one line, and expands its tabs.
func SafeLine(text string) string {
	text = strings.ReplaceAll(Safe(text), "\n", "␊")
	if !strings.Contains(text, "\t") {
		return text
	}
	var expanded strings.Builder
	for {
		piece, rest, found := strings.Cut(text, "\t")
		expanded.WriteString(piece)
		if !found {
			return expanded.String()
		}
		expanded.WriteString(spaces(tabWidth - Width(piece)%tabWidth))
		text = rest
	}
}

func spaces(count int) string { return strings.Repeat(" ", max(count, 0)) }

// A style is the parameters of an ANSI escape sequence.
type style string

const (
	bold   style = "1"
	faint  style = "2"
	red    style = "1;31"
	yellow style = "1;33"
	blue   style = "1;34"
)

// A painter applies styles, if it is true.
type painter bool

func (colour painter) paint(s style, text string) string {
	if !colour || text == "" {
		return text
	}
	return "\x1b[" + string(s) + "m" + text + "\x1b[0m"
}

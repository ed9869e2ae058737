package code

import (
	"strings"
	"unicode"

	"github.com/metaphor/metaphor/syntax"
)

// A Comment is one line of the source's comments.
type Comment struct {
	Text     string // after the "//", with each character that a compiler might act on made a space
	Trailing bool   // it follows code on its line
	Apart    bool   // an empty line follows it
}

// Comments hands out an item's comments in order, each once.
type Comments struct {
	text string
	left []syntax.Span
}

// CommentsOf returns the comments of an item.
func CommentsOf(item syntax.Item) *Comments { return &Comments{item.Text, item.Comments} }

// Before takes the comments that start before an offset in the item.
func (c *Comments) Before(offset int) (taken []Comment) {
	for ; len(c.left) > 0 && c.left[0].Start < offset; c.left = c.left[1:] {
		span := c.left[0]
		before := strings.TrimRight(c.text[:span.Start], " \t")
		after := c.text[span.End:]
		gap := after[:len(after)-len(strings.TrimLeftFunc(after, unicode.IsSpace))]
		taken = append(taken, Comment{
			Text:     strings.TrimRightFunc(strings.Map(harmless, c.text[span.Start+len("//"):span.End]), unicode.IsSpace),
			Trailing: before != "" && !strings.HasSuffix(before, "\n") && !strings.HasSuffix(before, "\r"),
			Apart:    strings.Count(gap, "\n") > 1,
		})
	}
	return taken
}

// AnyBefore reports whether a comment that is left starts before an offset in the item.
func (c *Comments) AnyBefore(offset int) bool { return len(c.left) > 0 && c.left[0].Start < offset }

// Rest takes the comments that are left.
func (c *Comments) Rest() []Comment { return c.Before(len(c.text)) }

// harmless turns a character that could end a comment, or hide code from a reader, into a space.
func harmless(r rune) rune {
	const byteOrderMark = '\uFEFF'
	isNoncharacter := r == '\uFFFE' || r == '\uFFFF'
	isLayout := unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control)
	if r == byteOrderMark || isNoncharacter || isLayout {
		return ' '
	}
	return r
}

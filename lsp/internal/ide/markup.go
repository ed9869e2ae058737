package ide

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/metaphor/metaphor/syntax"
)

// Markup is a few paragraphs for a person to read, as Markdown or as plain text.
type Markup []paragraph

type paragraph struct {
	style style
	text  string
}

type style uint8

const (
	code    style = iota // highlighted as a program
	figure               // set in a fixed width, not highlighted
	prose                // our own words, with names and types between backquotes
	comment              // the user's words, which must stay text
)

func (m Markup) with(s style, text string) Markup {
	if text == "" {
		return m
	}
	return append(m, paragraph{s, text})
}

// Plain returns the paragraphs as they are.
func (m Markup) Plain() string {
	texts := make([]string, len(m))
	for i, p := range m {
		texts[i] = printable(p.text)
	}
	return strings.Join(texts, "\n\n")
}

// Markdown returns the paragraphs with code fenced, and comments escaped.
func (m Markup) Markdown(c syntax.Calculus) string {
	texts := make([]string, len(m))
	for i, p := range m {
		text := printable(p.text)
		switch p.style {
		case code:
			text = fenced(c.String(), text)
		case figure:
			text = fenced("text", text)
		case comment:
			text = escaped(text)
		}
		texts[i] = text
	}
	return strings.Join(texts, "\n\n")
}

// printable replaces what a terminal would obey rather than show.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r)) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// fenced uses more backquotes than text has in a row, so that text cannot close the fence.
func fenced(language, text string) string {
	longest, run := 2, 0
	for _, b := range []byte(text) {
		if b == '`' {
			run++
		} else {
			run = 0
		}
		longest = max(longest, run)
	}
	fence := strings.Repeat("`", longest+1)
	return fence + language + "\n" + text + "\n" + fence
}

// Only what Markdown would act on is escaped, since some editors show the backslashes.
var (
	inlineMarkup = regexp.MustCompile("[\\\\`*_\\[\\]<&~|$@]")
	bareLink     = regexp.MustCompile(`(?i)(:/)(/)|(www)(\.)`)
	blockMarkup  = regexp.MustCompile(`^([0-9]+)([.)])|^([-+=#>:])`)
)

func escaped(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		line = inlineMarkup.ReplaceAllString(strings.TrimSpace(line), `\$0`)
		line = bareLink.ReplaceAllString(line, `$1$3\$2$4`)
		lines[i] = blockMarkup.ReplaceAllString(line, `$1\$2$3`)
	}
	return strings.Join(lines, "\n")
}

package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// lexicalError explains an invalid token whose meaning is plain without the grammar.
func (p *chunkParser) lexicalError(at Span) (Diagnostic, bool) {
	text := p.chunk.Text[at.Start:at.End]
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case text == "=>":
		return syntaxError(at, "expected `->`, found `=>`").withHelp("write `->`").withFix("Write `->`", at, "->"), true
	case strings.HasPrefix(text, "/*"):
		d := syntaxError(Span{at.Start, at.Start + 2}, "there are no `/* */` comments: write `//` before each line")
		rest := strings.TrimFunc(p.chunk.Text[at.End:lineEnd(p.chunk.Text, at.End)], isSpace)
		if rest != "" && !strings.HasPrefix(rest, "//") {
			d.Message = "there are no `/* */` comments: move this one to the end of the line, after `//`"
		}
		return d, true
	case first == '"':
		return syntaxError(at, "expected `\"` to close this string").
			withHelp("a string ends on the line where it starts; write `\\n` for a line break"), true
	case foreignQuotes[first] != "":
		return p.wrongQuotes(at, first), true
	case first == utf8.RuneError && size == 1:
		return syntaxError(at, "the byte 0x%02X is not valid UTF-8", text[0]).withHelp("save the file as UTF-8"), true
	case unicode.IsSpace(first): // it parts two words, which must stay apart
		return syntaxError(at, "the invisible character %U cannot stand here: write a space or a line break", first).
			withFix("Write a space", at, " "), true
	case !unicode.IsGraphic(first):
		return syntaxError(at, "the invisible character %U cannot stand here: delete it", first).
			withFix("Delete the invisible character", at, ""), true
	}
	return Diagnostic{}, false
}

func (p *chunkParser) wrongQuotes(at Span, opener rune) Diagnostic {
	name := "curly quotes"
	if opener < utf8.RuneSelf || opener == '«' {
		name = "other quotes"
	}
	d := syntaxError(at, "strings take straight double quotes, not %s: write `\"`", name)
	text := p.chunk.Text[at.Start:at.End]
	// A quote that touches a word or another quote, as in 'it's', may not be where the string ends.
	before, after := p.neighbours(at)
	touches := func(r rune) bool { return isNamePart(r) || r == '"' || foreignQuotes[r] != "" }
	if !IsClosedString(text) || touches(before) || touches(after) || isOpening(text) {
		return d.withHelp("inside a string, write `\\\"` for a double quote")
	}
	_, width := utf8.DecodeLastRuneInString(text)
	content := text[utf8.RuneLen(opener) : len(text)-width]
	straight := `"` + escaped(content, opener) + `"`
	if straight[1:len(straight)-1] != content {
		d.Help = "inside a string, write `\\\"` for a double quote and `\\\\` for a backslash"
	}
	return d.withFix("Use straight quotes", at, straight)
}

// isOpening reports whether the quote that ends text looks like the start of a quotation within it.
func isOpening(text string) bool {
	return strings.HasSuffix(text, ` "`) || strings.HasSuffix(text, " “") || strings.HasSuffix(text, " ‘")
}

// escaped spells for a string the content of other quotes. Backquotes have no escapes, as in Go.
// In the rest, our own escapes keep their meaning, and any other backslash stands for itself.
func escaped(content string, opener rune) string {
	var text strings.Builder
	for content != "" {
		taken := 1
		spelt := content[:1]
		switch content[0] {
		case '"':
			spelt = `\"`
		case '\\':
			next, size := utf8.DecodeRuneInString(content[1:])
			_, length, problem := unescape(content[1:])
			switch {
			case opener != '`' && problem == "":
				taken = 1 + length
				spelt = content[:1+length]
			case opener != '`' && strings.ContainsRune(foreignQuotes[opener], next):
				taken = 1 + size
				spelt = content[1 : 1+size]
			default:
				spelt = `\\`
			}
		}
		text.WriteString(spelt)
		content = content[taken:]
	}
	return text.String()
}

// neighbours returns the characters on either side of a span.
func (p *chunkParser) neighbours(s Span) (before, after rune) {
	before, _ = utf8.DecodeLastRuneInString(p.chunk.Text[:s.Start])
	after, _ = utf8.DecodeRuneInString(p.chunk.Text[s.End:])
	return before, after
}

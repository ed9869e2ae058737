package parser

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// lexicalError explains an invalid token whose meaning is plain without the grammar.
func (p *Parser) lexicalError(at ast.Span) (ast.Diagnostic, bool) {
	text := p.chunk.Text[at.Start:at.End]
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case text == "=>":
		return ast.SyntaxError(at, "expected `->`, found `=>`").WithHelp("write `->`").WithFix("Write `->`", at, "->"), true
	case strings.HasPrefix(text, "/*"):
		d := ast.SyntaxError(ast.Span{Start: at.Start, End: at.Start + 2}, "there are no `/* */` comments: write `//` before each line")
		rest := strings.TrimFunc(p.chunk.Text[at.End:chars.LineEnd(p.chunk.Text, at.End)], chars.IsSpace)
		if rest != "" && !strings.HasPrefix(rest, "//") {
			d.Message = "there are no `/* */` comments: move this one to the end of the line, after `//`"
		}
		return d, true
	case first == '"':
		return ast.SyntaxError(at, "expected `\"` to close this string").
			WithHelp("a string ends on the line where it starts; write `\\n` for a line break"), true
	case scan.ForeignQuotes[first] != "":
		return p.wrongQuotes(at, first), true
	case first == utf8.RuneError && size == 1:
		return ast.SyntaxError(at, "the byte 0x%02X is not valid UTF-8", text[0]).WithHelp("save the file as UTF-8"), true
	case unicode.IsSpace(first): // it parts two words, which must stay apart
		return ast.SyntaxError(at, "the invisible character %U cannot stand here: write a space or a line break", first).
			WithFix("Write a space", at, " "), true
	case !unicode.IsGraphic(first):
		return ast.SyntaxError(at, "the invisible character %U cannot stand here: delete it", first).
			WithFix("Delete the invisible character", at, ""), true
	}
	return ast.Diagnostic{}, false
}

func (p *Parser) wrongQuotes(at ast.Span, opener rune) ast.Diagnostic {
	name := "curly quotes"
	if opener < utf8.RuneSelf || opener == '«' {
		name = "other quotes"
	}
	d := ast.SyntaxError(at, "strings take straight double quotes, not %s: write `\"`", name)
	text := p.chunk.Text[at.Start:at.End]
	// A quote that touches a word or another quote, as in 'it's', may not be where the string ends.
	before, after := p.neighbours(at)
	touches := func(r rune) bool { return chars.IsNamePart(r) || r == '"' || scan.ForeignQuotes[r] != "" }
	if !scan.IsClosedString(text) || touches(before) || touches(after) || isOpening(text) {
		return d.WithHelp("inside a string, write `\\\"` for a double quote")
	}
	_, width := utf8.DecodeLastRuneInString(text)
	content := text[utf8.RuneLen(opener) : len(text)-width]
	straight := `"` + escaped(content, opener) + `"`
	if straight[1:len(straight)-1] != content {
		d.Help = "inside a string, write `\\\"` for a double quote and `\\\\` for a backslash"
	}
	return d.WithFix("Use straight quotes", at, straight)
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
			_, length, problem := chars.Unescape(content[1:])
			switch {
			case opener != '`' && problem == "":
				taken = 1 + length
				spelt = content[:1+length]
			case opener != '`' && strings.ContainsRune(scan.ForeignQuotes[opener], next):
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
func (p *Parser) neighbours(s ast.Span) (before, after rune) {
	before, _ = utf8.DecodeLastRuneInString(p.chunk.Text[:s.Start])
	after, _ = utf8.DecodeRuneInString(p.chunk.Text[s.End:])
	return before, after
}

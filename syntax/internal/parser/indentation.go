package parser

import (
	"strings"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/chars"
)

// This file reads the layout of the tokens, which the grammar ignores but which shows what was meant.

// startsLine reports whether tokens[i] is the first on its line, but not the first of all.
func (p *Parser) startsLine(i int) bool {
	return i > 0 && strings.ContainsAny(p.chunk.Text[p.tokens[i-1].End:p.tokens[i].Start], "\r\n")
}

// indentation returns that of the line on which tokens[i] stands.
func (p *Parser) indentation(i int) int {
	before := p.chunk.Text[:p.tokens[i].Start]
	line := before[strings.LastIndexAny(before, "\r\n")+1:]
	return utf8.RuneCountInString(line[:len(line)-len(strings.TrimLeftFunc(line, chars.IsSpace))])
}

// column returns how many characters stand before tokens[i] on its line, as far as anyone would indent.
func (p *Parser) column(i int) int {
	const widest = 400
	start := p.tokens[i].Start
	before := p.chunk.Text[max(start-widest, 0):start]
	return utf8.RuneCountInString(before[strings.LastIndexAny(before, "\r\n")+1:])
}

// restOfLine returns the index of the first token that is on a later line than tokens[i], or far from it.
func (p *Parser) restOfLine(i int) int {
	end := i + 1
	for end < min(i+8, len(p.tokens)) && !p.startsLine(end) {
		end++
	}
	return end
}

package parser

import (
	"slices"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

// A phrase is the tokens from one index up to, but not including, another.
type phrase struct{ from, to int }

// operandEnd returns the index after the expression that starts at tokens[from], to judge by punctuation and layout.
func (p *Parser) operandEnd(from int) int {
	isOperator := func(t scan.Terminal) bool {
		return t.Kind == scan.SymbolToken && !isCloser(t.Word()) && !isBracket(t.Word())
	}
	at := from
	for p.tokens[at].Symbol != cst.End {
		word := p.tokens[at].Word()
		newLine := at > from && p.startsLine(at) && !isOperator(p.tokens[at-1]) && !isOperator(p.tokens[at])
		if newLine || isCloser(word) || slices.Contains([]string{";", ",", "|", "!", "."}, word) {
			break
		}
		at = p.groupEnd(at)
	}
	return at
}

// atomEnd returns the index after the word or brackets at tokens[from], and any calls that follow.
func (p *Parser) atomEnd(from int) int {
	at := p.groupEnd(from)
	for p.tokens[at].Preferred == scan.CallParen {
		at = p.groupEnd(at)
	}
	return at
}

// groupEnd returns the index after tokens[from], or after the bracket that closes it. It stops at the last token.
func (p *Parser) groupEnd(from int) int {
	depth := 0
	for at := from; at < len(p.tokens)-1; at++ {
		depth += nesting(p.tokens[at].Word())
		if depth <= 0 {
			return at + 1
		}
	}
	return len(p.tokens) - 1
}

// directlyWithin returns the tokens between the bracket at tokens[opener] and its match. Of an inner group, it has only the first.
func (p *Parser) directlyWithin(opener int) (indices []int) {
	for at := opener + 1; at < len(p.tokens)-1 && nesting(p.tokens[at].Word()) >= 0; at = p.groupEnd(at) {
		indices = append(indices, at)
	}
	return indices
}

// nesting returns what a word adds to the depth of brackets.
func nesting(word string) int {
	switch word {
	case "(", "[", "{", "-{", "⟨":
		return 1
	case ")", "]", "}", "⟩":
		return -1
	}
	return 0
}

func isBracket(word string) bool { return word == "(" || word == "[" || word == "{" || word == "⟨" }

// isData reports whether a phrase starts with a literal or a constructor, and so is no channel or actor.
func (p *Parser) isData(ph phrase) bool {
	starts := []string{"upper", "qualified_upper", "integer", "string", "true", "false", "[", "⟨", "-"}
	return slices.Contains(starts, p.tokens[ph.from].Word())
}

// isOneWord reports whether a phrase is a name or a literal, which means the same whenever it runs.
func (p *Parser) isOneWord(ph phrase) bool {
	return ph.to == ph.from+1 && p.tokens[ph.from].Word() != "receive"
}

// asOperand returns the text of a phrase, in parentheses unless it is an atom.
func (p *Parser) asOperand(ph phrase) string {
	if p.atomEnd(ph.from) == ph.to {
		return p.source(ph)
	}
	return "(" + p.source(ph) + ")"
}

// span returns where a phrase is in the chunk.
func (p *Parser) span(ph phrase) ast.Span {
	if ph.from >= ph.to {
		return ast.Span{Start: p.tokens[ph.from].Start, End: p.tokens[ph.from].Start}
	}
	return ast.Span{Start: p.tokens[ph.from].Start, End: p.tokens[ph.to-1].End}
}

func (p *Parser) source(ph phrase) string {
	span := p.span(ph)
	return p.chunk.Text[span.Start:span.End]
}

// commentsIn counts the comments within a phrase.
func (p *Parser) commentsIn(ph phrase) (n int) {
	span := p.span(ph)
	for _, comment := range p.chunk.Comments {
		if span.Start <= comment.Start && comment.Start < span.End {
			n++
		}
	}
	return n
}

// openerAt returns the index of the token that still waits for its match on reaching tokens[i], or -1.
func (p *Parser) openerAt(i int) int {
	opener, open := p.innermostOpener(p.before[i])
	if !open {
		return -1
	}
	return int(opener.token)
}

package ide

import (
	"sort"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax"
)

// A tokenList finds the keywords and punctuation that the tree has no nodes for.
type tokenList struct {
	source string
	tokens []syntax.Token // without comments
}

func tokensOf(source string) tokenList {
	all := syntax.Tokens(source)
	kept := all[:0]
	for _, t := range all {
		if t.Kind != syntax.CommentToken {
			kept = append(kept, t)
		}
	}
	return tokenList{source, kept}
}

// index returns the number of tokens that start before offset.
func (l tokenList) index(offset int) int {
	return sort.Search(len(l.tokens), func(i int) bool { return l.tokens[i].Start >= offset })
}

// at returns the i-th token, or an empty one at either end of the source.
func (l tokenList) at(i int) syntax.Token {
	switch {
	case i < 0:
		return syntax.Token{Kind: syntax.InvalidToken}
	case i >= len(l.tokens):
		return syntax.Token{Span: point(len(l.source)), Kind: syntax.InvalidToken}
	}
	return l.tokens[i]
}

func (l tokenList) before(offset int) syntax.Token { return l.at(l.index(offset) - 1) }
func (l tokenList) after(offset int) syntax.Token  { return l.at(l.index(offset)) }
func (l tokenList) text(t syntax.Token) string     { return l.source[t.Start:t.End] }

// is reports whether t is some spelling of ascii.
func (l tokenList) is(t syntax.Token, ascii string) bool { return syntax.ASCII(l.text(t)) == ascii }

func point(offset int) syntax.Span    { return syntax.Span{Start: offset, End: offset} }
func span(start, end int) syntax.Span { return syntax.Span{Start: start, End: end} }

func inWord(r rune) bool {
	return r == '_' || r == '\'' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func endsWithWord(text string) bool {
	r, _ := utf8.DecodeLastRuneInString(text)
	return inWord(r)
}

func startsWithWord(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return inWord(r)
}

var closerOf = map[string]string{"(": ")", "[": "]", "{": "}", "⟨": "⟩", "-{": "}"}

func opensBracket(text string) bool { return closerOf[text] != "" }

func closesBracket(text string) bool {
	return text == ")" || text == "]" || text == "⟩" || text == "}"
}

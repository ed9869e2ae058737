package ide

import (
	"slices"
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
	isComment := func(t syntax.Token) bool { return t.Kind == syntax.CommentToken }
	return tokenList{source, slices.DeleteFunc(syntax.Tokens(source), isComment)}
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

func isName(t syntax.Token) bool { return t.Kind == syntax.LowerToken || t.Kind == syntax.UpperToken }

// isAtom reports whether t is an expression by itself.
func (l tokenList) isAtom(t syntax.Token) bool {
	switch t.Kind {
	case syntax.LowerToken, syntax.UpperToken, syntax.IntToken, syntax.StringToken:
		return true
	}
	text := l.text(t)
	return text == "true" || text == "false" || text == "?" || operandsOf(text) == 0
}

func (l tokenList) beginsAtom(t syntax.Token) bool {
	return l.isAtom(t) || slices.Contains([]string{"(", "[", "⟨", "case"}, l.text(t))
}

func (l tokenList) beginsExpression(t syntax.Token) bool {
	text := syntax.ASCII(l.text(t))
	return l.beginsAtom(t) || operandsOf(text) > 0 || slices.Contains([]string{"let", "if", "fun", "rec", "-"}, text)
}

func (l tokenList) endsAtom(t syntax.Token) bool {
	return l.isAtom(t) || closesBracket(l.text(t)) || l.text(t) == "_"
}

// operandsOf returns how many operands the keyword of a primitive takes, and -1 for any other word.
func operandsOf(word string) int {
	if op, ok := syntax.Spelt(syntax.Keyword, word); ok {
		return len(op.Primitive().Operands)
	}
	return -1
}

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

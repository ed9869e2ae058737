// Package scan reads the tokens around a place in a text, for the features that cannot rely on a tree:
// one has no nodes for keywords and punctuation, and is only a guess while a declaration is unfinished.
package scan

import (
	"slices"
	"sort"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax"
)

// A List is the tokens of a text, in order.
type List struct {
	Source string
	Tokens []syntax.Token // without comments
}

// Of scans a text.
func Of(source string) List {
	isComment := func(t syntax.Token) bool { return t.Kind == syntax.CommentToken }
	return List{source, slices.DeleteFunc(syntax.Tokens(source), isComment)}
}

// Index returns the number of tokens that start before offset.
func (l List) Index(offset int) int {
	return sort.Search(len(l.Tokens), func(i int) bool { return l.Tokens[i].Start >= offset })
}

// At returns the i-th token, or an empty one at either end of the source.
func (l List) At(i int) syntax.Token {
	switch {
	case i < 0:
		return syntax.Token{Kind: syntax.InvalidToken}
	case i >= len(l.Tokens):
		return syntax.Token{Span: syntax.Span{Start: len(l.Source), End: len(l.Source)}, Kind: syntax.InvalidToken}
	}
	return l.Tokens[i]
}

// Before returns the last token that starts before offset.
func (l List) Before(offset int) syntax.Token { return l.At(l.Index(offset) - 1) }

// After returns the first token that starts at offset or later.
func (l List) After(offset int) syntax.Token { return l.At(l.Index(offset)) }

// Text returns a token as it is written.
func (l List) Text(t syntax.Token) string { return l.Source[t.Start:t.End] }

// Is reports whether t is some spelling of ascii.
func (l List) Is(t syntax.Token, ascii string) bool { return syntax.ASCII(l.Text(t)) == ascii }

// IsName reports whether t is a name, in either case.
func IsName(t syntax.Token) bool { return t.Kind == syntax.LowerToken || t.Kind == syntax.UpperToken }

// IsAtom reports whether t is an expression by itself.
func (l List) IsAtom(t syntax.Token) bool {
	switch t.Kind {
	case syntax.LowerToken, syntax.UpperToken, syntax.IntToken, syntax.StringToken:
		return true
	}
	text := l.Text(t)
	return text == "true" || text == "false" || text == "?" || OperandsOf(text) == 0
}

// BeginsAtom reports whether t can be the first token of an operand.
func (l List) BeginsAtom(t syntax.Token) bool {
	return l.IsAtom(t) || slices.Contains([]string{"(", "[", "⟨", "case"}, l.Text(t))
}

// BeginsExpression reports whether t can be the first token of an expression.
func (l List) BeginsExpression(t syntax.Token) bool {
	text := syntax.ASCII(l.Text(t))
	return l.BeginsAtom(t) || OperandsOf(text) > 0 || slices.Contains([]string{"let", "if", "fun", "rec", "-"}, text)
}

// EndsAtom reports whether t can be the last token of an operand or a pattern.
func (l List) EndsAtom(t syntax.Token) bool {
	return l.IsAtom(t) || ClosesBracket(l.Text(t)) || l.Text(t) == "_"
}

// OperandsOf returns how many operands the keyword of a primitive takes, and -1 for any other word.
func OperandsOf(word string) int {
	if op, ok := syntax.Spelt(syntax.Keyword, word); ok {
		return len(op.Primitive().Operands)
	}
	return -1
}

func inWord(r rune) bool {
	return r == '_' || r == '\'' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// EndsWithWord reports whether the last character of text could be part of a name.
func EndsWithWord(text string) bool {
	r, _ := utf8.DecodeLastRuneInString(text)
	return inWord(r)
}

// StartsWithWord reports whether the first character of text could be part of a name.
func StartsWithWord(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return inWord(r)
}

var closerOf = map[string]string{"(": ")", "[": "]", "{": "}", "⟨": "⟩", "-{": "}"}

// CloserOf returns the bracket that closes an opening one, and "" for any other text.
func CloserOf(text string) string { return closerOf[text] }

// OpensBracket reports whether text is an opening bracket.
func OpensBracket(text string) bool { return CloserOf(text) != "" }

// ClosesBracket reports whether text is a closing bracket.
func ClosesBracket(text string) bool {
	return text == ")" || text == "]" || text == "⟩" || text == "}"
}

// OpenerAround returns the index of the innermost bracket that is open at the i-th token, or -1.
func (l List) OpenerAround(i int) int {
	depth := 0
	for before := i - 1; before >= 0; before-- {
		depth += l.nesting(before)
		if depth > 0 {
			return before
		}
	}
	return -1
}

// ItemStarts returns the index of the first token of each item between a bracket and its match. Commas part the items.
func (l List) ItemStarts(opener int) []int {
	starts := []int{opener + 1}
	depth := 1
	for i := opener + 1; i < len(l.Tokens) && depth > 0; i++ {
		depth += l.nesting(i)
		if depth == 1 && l.Is(l.At(i), ",") {
			starts = append(starts, i+1)
		}
	}
	return starts
}

// nesting returns what the i-th token adds to the depth of brackets.
func (l List) nesting(i int) int {
	switch text := l.Text(l.At(i)); {
	case OpensBracket(text):
		return 1
	case ClosesBracket(text):
		return -1
	}
	return 0
}

// StartsLine reports whether only space comes before offset on its line.
func StartsLine(text string, offset int) bool {
	before := strings.TrimRight(text[:offset], " \t\u00a0\ufeff")
	return before == "" || strings.HasSuffix(before, "\n") || strings.HasSuffix(before, "\r")
}

package scan

import (
	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// A TokenKind is the lexical class of a [Token].
type TokenKind uint8

const (
	LowerToken TokenKind = iota // also "_", and the words that are keywords only in a config or the head of an arm
	UpperToken
	KeywordToken
	IntToken
	StringToken
	SymbolToken
	CommentToken
	InvalidToken // the only kind that can span lines
)

// A Token is a word, a symbol or a comment. Its span counts from the start of the text that was split.
type Token struct {
	ast.Span
	Kind TokenKind
}

// Tokens splits any text into tokens, comments included.
func Tokens(text string) []Token {
	var tokens []Token
	s := NewScanner(text)
	for s.More() {
		tokens = append(tokens, s.Next().Token)
	}
	return tokens
}

// A Terminal is a Token as the grammar sees it.
type Terminal struct {
	Token
	Symbol cst.Symbol
	// Preferred takes the place of Symbol where the grammar allows it: a contextual keyword for a
	// name, or a call's "(" or a field's "." for a plain one. It is cst.End if there is no such reading.
	Preferred cst.Symbol
}

// Word returns the token's ASCII spelling if that is fixed, and else its class, such as "lower".
func (t Terminal) Word() string { return Words[t.Symbol] }

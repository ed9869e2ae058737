package syntax

import "github.com/metaphor/metaphor/syntax/internal/cst"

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
	Span
	Kind TokenKind
}

// Tokens splits any text into tokens, comments included.
func Tokens(text string) []Token {
	var tokens []Token
	s := NewScanner(text)
	for s.more() {
		tokens = append(tokens, s.next().Token)
	}
	return tokens
}

// A token is a Token as the grammar sees it.
type token struct {
	Token
	symbol cst.Symbol
	// preferred takes the place of symbol where the grammar allows it: a contextual keyword for a
	// name, or a call's "(" for a plain one. It is cst.End if there is no such reading.
	preferred cst.Symbol
}

// word returns the token's ASCII spelling if that is fixed, and else its class, such as "lower".
func (t token) word() string { return words[t.symbol] }

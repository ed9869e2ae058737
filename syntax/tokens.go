package syntax

import (
	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/scan"
)

type (
	// A Token is a word, a symbol or a comment. Its span counts from the start of the text that was split.
	Token = scan.Token
	// A TokenKind is the lexical class of a [Token].
	TokenKind = scan.TokenKind
)

// The kinds of token.
const (
	LowerToken   = scan.LowerToken
	UpperToken   = scan.UpperToken
	KeywordToken = scan.KeywordToken
	IntToken     = scan.IntToken
	StringToken  = scan.StringToken
	SymbolToken  = scan.SymbolToken
	CommentToken = scan.CommentToken
	InvalidToken = scan.InvalidToken
)

// Tokens splits any text into tokens, comments included.
func Tokens(text string) []Token { return scan.Tokens(text) }

type (
	// A Symbol is a token that the paper writes in a way of its own.
	Symbol = ast.Symbol
	// A Spelling is a place in a node for one of the paper's symbols.
	Spelling = ast.Spelling
)

// ASCII returns the ASCII spelling of one of the paper's symbols, and any other token as it is.
func ASCII(token string) string { return ast.ASCII(token) }

// Spellings returns the places in n itself where the paper has a symbol of its own, in source order.
func Spellings(n Node) []Spelling { return ast.Spellings(n) }

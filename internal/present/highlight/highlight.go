// Package highlight cuts code into pieces that a view can colour without knowing the language.
package highlight

import "github.com/metaphor/metaphor/syntax"

// A Piece is a stretch of text that looks alike.
type Piece struct {
	Text string `json:"text"`
	Kind string `json:"kind,omitempty"` // "keyword", "label", "number", "string" or "comment"
	Next bool   `json:"next,omitempty"` // it is in the redex
}

var kinds = map[syntax.TokenKind]string{
	syntax.KeywordToken: "keyword",
	syntax.UpperToken:   "label",
	syntax.IntToken:     "number",
	syntax.StringToken:  "string",
	syntax.CommentToken: "comment",
}

// Code cuts any text into pieces.
func Code(text string) []Piece { return WithRedex(text, syntax.Span{}) }

// WithRedex is like [Code], and marks the pieces in a span of the text.
func WithRedex(text string, redex syntax.Span) []Piece {
	pieces := []Piece{}
	done := 0
	addUpTo := func(end int, kind string) {
		isNext := redex.Start <= done && end <= redex.End
		last := len(pieces) - 1
		switch {
		case end == done:
		case last >= 0 && pieces[last].Kind == kind && pieces[last].Next == isNext:
			pieces[last].Text = text[done-len(pieces[last].Text) : end]
		default:
			pieces = append(pieces, Piece{Text: text[done:end], Kind: kind, Next: isNext})
		}
		done = end
	}
	for _, token := range syntax.Tokens(text) {
		addUpTo(token.Start, "")
		addUpTo(token.End, kinds[token.Kind])
	}
	addUpTo(len(text), "")
	return pieces
}

package scan

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// A mode is as much of the grammar's state as decides where a token ends.
type mode uint8

const (
	atStart mode = iota
	elsewhere
	inParameters // outside brackets, a "." ends them and qualifies nothing
	beforePath
	beforePrefix
	inImports
)

// scanInMode scans a token, and keeps track of the mode.
func (s *Scanner) scanInMode() (TokenKind, cst.Symbol) {
	start := s.at
	if s.mode == beforePath && chars.LineBreaks(s.text[s.lastEnd:start]) == 0 && s.path() {
		s.mode = inImports
		return LowerToken, PathSymbol
	}
	kind, symbol := s.scan()
	if s.mode == elsewhere && kind != KeywordToken { // as nearly all are
		return kind, symbol
	}
	word := Words[symbol]
	text := s.text[start:s.at]
	switch {
	case kind == CommentToken, kind == InvalidToken:
	case kind == KeywordToken && (word == "fun" || word == "rec"):
		s.mode = inParameters
		s.depth = 0
	case s.mode == elsewhere:
	case s.mode == beforePrefix && kind == LowerToken:
		s.mode = inImports
	case text == "import" && s.mode != inParameters && (s.depth == 0 || chars.IsLineEnd(s.text[start-1]) && s.pathFollows()):
		s.mode = beforePath
		s.depth = 0
		return kind, ImportSymbol
	case s.mode == atStart, IsDeclKeyword(word), s.depth == 0 && (word == "." || word == "->"):
		s.mode = elsewhere
	case word == "(" || word == "[" || word == "⟨":
		s.depth++
	case word == ")" || word == "]" || word == "⟩":
		s.depth = max(s.depth-1, 0)
	case text == "as" && s.mode == inImports && s.depth == 0:
		s.mode = beforePrefix
	}
	if s.mode == beforePath {
		s.mode = inImports
	}
	return kind, symbol
}

// path moves past whatever stands where a path should, and reports whether anything does.
func (s *Scanner) path() bool {
	start := s.at
	for s.at < len(s.text) && !strings.HasPrefix(s.text[s.at:], "//") {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		if chars.IsSpace(r) || r == '(' {
			break
		}
		s.at += size
	}
	return s.at > start
}

// pathFollows tells an import after a list that was left open from a listed name.
func (s *Scanner) pathFollows() bool {
	r, _ := utf8.DecodeRuneInString(strings.TrimLeft(s.text[s.at:], " \t"))
	return chars.IsNamePart(r) || r == '.'
}

// member moves past the ".name" that makes the lower-case word just scanned a prefix, if there is one.
func (s *Scanner) member() (TokenKind, cst.Symbol) {
	rest, dotted := strings.CutPrefix(s.text[s.at:], ".")
	if !dotted || s.mode == inParameters && s.depth == 0 {
		return LowerToken, lowerSymbol
	}
	first, _ := utf8.DecodeRuneInString(rest)
	if !chars.IsNameStart(first) {
		return LowerToken, lowerSymbol
	}
	s.at++
	s.skip(nameParts)
	if unicode.IsUpper(first) {
		return UpperToken, qualifiedUpper
	}
	return LowerToken, qualifiedLower
}

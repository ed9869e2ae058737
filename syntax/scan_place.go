package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// A place is as much of the grammar's state as decides where a token ends.
type place uint8

const (
	atStart place = iota
	elsewhere
	inParameters // outside brackets, a "." ends them and qualifies nothing
	beforePath
	beforePrefix
	inImports
)

// scanInPlace scans a token, and keeps track of the mode.
func (s *scanner) scanInPlace() (TokenKind, cst.Symbol) {
	start := s.at
	if s.place == beforePath && lineBreaks(s.text[s.lastEnd:start]) == 0 && s.path() {
		s.place = inImports
		return LowerToken, pathSymbol
	}
	kind, symbol := s.scan()
	if s.place == elsewhere && kind != KeywordToken { // as nearly all are
		return kind, symbol
	}
	word := words[symbol]
	text := s.text[start:s.at]
	switch {
	case kind == CommentToken, kind == InvalidToken:
	case kind == KeywordToken && (word == "fun" || word == "rec"):
		s.place = inParameters
		s.depth = 0
	case s.place == elsewhere:
	case s.place == beforePrefix && kind == LowerToken:
		s.place = inImports
	case text == "import" && s.place != inParameters && (s.depth == 0 || isLineEnd(s.text[start-1]) && s.pathFollows()):
		s.place = beforePath
		s.depth = 0
		return kind, importSymbol
	case s.place == atStart, isDeclKeyword(word), s.depth == 0 && (word == "." || word == "->"):
		s.place = elsewhere
	case word == "(" || word == "[" || word == "⟨":
		s.depth++
	case word == ")" || word == "]" || word == "⟩":
		s.depth = max(s.depth-1, 0)
	case text == "as" && s.place == inImports && s.depth == 0:
		s.place = beforePrefix
	}
	if s.place == beforePath {
		s.place = inImports
	}
	return kind, symbol
}

// path moves past whatever stands where a path should, and reports whether anything does.
func (s *scanner) path() bool {
	start := s.at
	for s.at < len(s.text) && !strings.HasPrefix(s.text[s.at:], "//") {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		if isSpace(r) || r == '(' {
			break
		}
		s.at += size
	}
	return s.at > start
}

// pathFollows tells an import after a list that was left open from a listed name.
func (s *scanner) pathFollows() bool {
	r, _ := utf8.DecodeRuneInString(strings.TrimLeft(s.text[s.at:], " \t"))
	return isNamePart(r) || r == '.'
}

// member moves past the ".name" that makes the lower-case word just scanned a prefix, if there is one.
func (s *scanner) member() (TokenKind, cst.Symbol) {
	rest, dotted := strings.CutPrefix(s.text[s.at:], ".")
	if !dotted || s.place == inParameters && s.depth == 0 {
		return LowerToken, lowerSymbol
	}
	first, _ := utf8.DecodeRuneInString(rest)
	if !isNameStart(first) {
		return LowerToken, lowerSymbol
	}
	s.at++
	s.skip(nameParts)
	if unicode.IsUpper(first) {
		return UpperToken, qualifiedUpper
	}
	return LowerToken, qualifiedLower
}

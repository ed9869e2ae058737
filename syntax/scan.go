package syntax

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// A scanner finds the tokens that tree-sitter's lexer finds in valid text, and goes on in any text.
// It lets a file be split into declarations, and errors be found, before tree-sitter sees it.
type scanner struct {
	text    string
	at      int
	lastEnd int // of the previous token
	place   place
	depth   int // of the brackets among parameters, or in an import
}

// NewScanner returns a scanner at the start of text.
func NewScanner(text string) scanner { return scanner{text: text} }

// more skips white space, and reports whether a token follows.
func (s *scanner) more() bool {
	s.skip(spaces)
	return s.at < len(s.text)
}

// A charClass is a test of characters, with its answers for ASCII at hand.
type charClass struct {
	ascii [256]bool
	has   func(rune) bool
}

var (
	spaces    = newCharClass(isSpace)
	nameParts = newCharClass(isNamePart)
	digits    = newCharClass(isDigit)
)

func newCharClass(has func(rune) bool) *charClass {
	class := &charClass{has: has}
	for r := range rune(utf8.RuneSelf) {
		class.ascii[r] = has(r)
	}
	return class
}

// skip moves past the characters of a class.
func (s *scanner) skip(class *charClass) {
	text := s.text
	at := s.at
	for at < len(text) {
		if class.ascii[text[at]] {
			at++
			continue
		}
		if text[at] < utf8.RuneSelf {
			break
		}
		r, size := utf8.DecodeRuneInString(text[at:])
		if !class.has(r) {
			break
		}
		at += size
	}
	s.at = at
}

// next returns the token that more found.
func (s *scanner) next() token {
	start := s.at
	kind, symbol := s.scanInPlace()
	t := token{Token: Token{Span{start, s.at}, kind}, symbol: symbol}
	switch {
	case symbol == parenSymbol && start == s.lastEnd:
		t.preferred = callParen
	case kind == LowerToken && isContextual(s.text[start:s.at]):
		t.preferred = symbols[s.text[start:s.at]]
	}
	s.lastEnd = s.at
	return t
}

// scan moves past one token, whatever the mode.
func (s *scanner) scan() (TokenKind, cst.Symbol) {
	start := s.at
	rest := s.text[start:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case isNameStart(r):
		s.skip(nameParts)
		if symbol, ok := reservedWords.lookup(s.text[start:s.at]); ok {
			return KeywordToken, symbol
		}
		if unicode.IsUpper(r) {
			return UpperToken, upperSymbol
		}
		return s.member()
	case isDigit(r):
		s.skip(digits)
		return IntToken, integerSymbol
	case r == '"':
		if !s.quoted(`"`) {
			return InvalidToken, stringSymbol
		}
		return StringToken, stringSymbol
	case strings.HasPrefix(rest, "//"):
		s.at = lineEnd(s.text, s.at)
		return CommentToken, invalidSymbol
	case strings.HasPrefix(rest, "/*"):
		s.blockComment()
		return InvalidToken, invalidSymbol
	case strings.HasPrefix(rest, "=>"):
		s.at += 2
		return InvalidToken, symbols["->"]
	case r == '?':
		s.at++
		return SymbolToken, symbols["hole"]
	}
	if len(rest) >= 2 && r < utf8.RuneSelf {
		if symbol, ok := signs.lookup(rest[:2]); ok {
			s.at += 2
			return SymbolToken, symbol
		}
	}
	if symbol, ok := signs.lookup(rest[:size]); ok {
		s.at += size
		if unicode.IsLetter(r) {
			return KeywordToken, symbol
		}
		return SymbolToken, symbol
	}
	if closers := foreignQuotes[r]; closers != "" {
		s.quoted(closers)
		return InvalidToken, stringSymbol
	}
	s.at += size
	return InvalidToken, invalidSymbol
}

// foreignQuotes has the characters that may end a string that wrongly starts with another.
var foreignQuotes = map[rune]string{
	'“': `“”"`, '”': `“”"`, '„': `“”"`,
	'‘': "‘’'", '’': "‘’'", '\'': "‘’'",
	'`': "`", '«': "»",
}

// IsClosedString reports whether a token that starts with a quote, ours or a foreign one, has its closing quote.
func IsClosedString(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	s := scanner{text: text}
	return s.quoted(cmp.Or(foreignQuotes[first], `"`))
}

// quoted moves past a string, and reports whether it was closed on its line.
func (s *scanner) quoted(closers string) bool {
	_, size := utf8.DecodeRuneInString(s.text[s.at:])
	s.at += size
	escaped := false
	for s.at < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		if r == '\n' || r == '\r' {
			break
		}
		s.at += size
		if !escaped && strings.ContainsRune(closers, r) {
			return true
		}
		escaped = !escaped && r == '\\'
	}
	return false
}

// blockComment moves past "/* … */", but never into the next declaration: what a chunk holds
// may not depend on text far below it.
func (s *scanner) blockComment() {
	s.at += len("/*")
	for ; s.at < len(s.text); s.at++ {
		rest := s.text[s.at:]
		if strings.HasPrefix(rest, "*/") {
			s.at += 2
			return
		}
		if isLineEnd(rest[0]) {
			const longest = len("\nconfig ")
			word, _, spaced := strings.Cut(rest[1:min(len(rest), longest)], " ")
			if spaced && isDeclKeyword(word) {
				return
			}
		}
	}
}

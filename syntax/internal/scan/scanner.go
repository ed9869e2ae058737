// Package scan splits any text into tokens, and a file into the chunks that are parsed one by one.
package scan

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax/internal/ast"
	"github.com/metaphor/metaphor/syntax/internal/chars"
	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// A Scanner finds the tokens that tree-sitter's lexer finds in valid text, and goes on in any text.
// It lets a file be split into declarations, and errors be found, before tree-sitter sees it.
type Scanner struct {
	text     string
	at       int
	lastEnd  int // of the previous token
	lastKind TokenKind
	mode     mode
	depth    int // of the brackets among parameters, or in an import
}

// NewScanner returns a scanner at the start of text.
func NewScanner(text string) Scanner { return Scanner{text: text} }

// More skips white space, and reports whether a token follows.
func (s *Scanner) More() bool {
	s.skip(spaces)
	return s.at < len(s.text)
}

// A charClass is a test of characters, with its answers for ASCII at hand.
type charClass struct {
	ascii [256]bool
	has   func(rune) bool
}

var (
	spaces    = newCharClass(chars.IsSpace)
	nameParts = newCharClass(chars.IsNamePart)
	digits    = newCharClass(chars.IsDigit)
)

func newCharClass(has func(rune) bool) *charClass {
	class := &charClass{has: has}
	for r := range rune(utf8.RuneSelf) {
		class.ascii[r] = has(r)
	}
	return class
}

// skip moves past the characters of a class.
func (s *Scanner) skip(class *charClass) {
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

// Next returns the token that more found.
func (s *Scanner) Next() Terminal {
	start := s.at
	kind, symbol := s.scanInMode()
	t := Terminal{Token: Token{ast.Span{Start: start, End: s.at}, kind}, Symbol: symbol}
	switch {
	case symbol == parenSymbol && start == s.lastEnd:
		t.Preferred = CallParen
	case symbol == dotSymbol && start == s.lastEnd && s.lastKind != UpperToken && s.lowerFollows():
		t.Preferred = FieldDot
	case kind == LowerToken && IsContextual(s.text[start:s.at]):
		t.Preferred = Symbols[s.text[start:s.at]]
	}
	s.lastEnd = s.at
	s.lastKind = kind
	return t
}

func (s *Scanner) lowerFollows() bool {
	r, _ := utf8.DecodeRuneInString(s.text[s.at:])
	return chars.IsNameStart(r) && !unicode.IsUpper(r)
}

// typeBinder is the " X." that shows a "mu" to be the keyword, even where no type may stand.
var typeBinder = regexp.MustCompile(`^[ \t]+\p{Lu}[\p{L}\p{M}\p{Nd}_']*[ \t]*\.`)

// scan moves past one token, whatever the mode.
func (s *Scanner) scan() (TokenKind, cst.Symbol) {
	start := s.at
	rest := s.text[start:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case chars.IsNameStart(r):
		s.skip(nameParts)
		if symbol, ok := reservedWords.lookup(s.text[start:s.at]); ok {
			return KeywordToken, symbol
		}
		if unicode.IsUpper(r) {
			return UpperToken, upperSymbol
		}
		if s.text[start:s.at] == "mu" && s.mode != inParameters && typeBinder.MatchString(s.text[s.at:]) {
			return KeywordToken, muSymbol
		}
		return s.member()
	case chars.IsDigit(r):
		s.skip(digits)
		return IntToken, integerSymbol
	case r == '"':
		if !s.quoted(`"`) {
			return InvalidToken, stringSymbol
		}
		return StringToken, stringSymbol
	case strings.HasPrefix(rest, "//"):
		s.at = chars.LineEnd(s.text, s.at)
		return CommentToken, InvalidSymbol
	case strings.HasPrefix(rest, "/*"):
		s.blockComment()
		return InvalidToken, InvalidSymbol
	case strings.HasPrefix(rest, "=>"):
		s.at += 2
		return InvalidToken, Symbols["->"]
	case r == '?':
		s.at++
		return SymbolToken, Symbols["hole"]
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
	if closers := ForeignQuotes[r]; closers != "" {
		s.quoted(closers)
		return InvalidToken, stringSymbol
	}
	s.at += size
	return InvalidToken, InvalidSymbol
}

// ForeignQuotes has the characters that may end a string that wrongly starts with another.
var ForeignQuotes = map[rune]string{
	'“': `“”"`, '”': `“”"`, '„': `“”"`,
	'‘': "‘’'", '’': "‘’'", '\'': "‘’'",
	'`': "`", '«': "»",
}

// IsClosedString reports whether a token that starts with a quote, ours or a foreign one, has its closing quote.
func IsClosedString(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	s := Scanner{text: text}
	return s.quoted(cmp.Or(ForeignQuotes[first], `"`))
}

// quoted moves past a string, and reports whether it was closed on its line.
func (s *Scanner) quoted(closers string) bool {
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
func (s *Scanner) blockComment() {
	s.at += len("/*")
	for ; s.at < len(s.text); s.at++ {
		rest := s.text[s.at:]
		if strings.HasPrefix(rest, "*/") {
			s.at += 2
			return
		}
		if chars.IsLineEnd(rest[0]) {
			const longest = len("\nconfig ")
			word, _, spaced := strings.Cut(rest[1:min(len(rest), longest)], " ")
			if spaced && IsDeclKeyword(word) {
				return
			}
		}
	}
}

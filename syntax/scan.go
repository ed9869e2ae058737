package syntax

import (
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
	lastEnd int
	place   place
	depth   int // of the brackets among parameters, or in an import
}

func isSpace(r rune) bool {
	return r == ' ' || '\t' <= r && r <= '\r' || r >= utf8.RuneSelf && (r == '\uFEFF' || unicode.Is(unicode.Zs, r))
}

func isNameStart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) && r != 'λ' && r != 'μ' && r != 'ν'
}

func isNamePart(r rune) bool {
	return unicode.IsLetter(r) || r == '_' || r == '\'' || unicode.IsDigit(r) || r >= utf8.RuneSelf && unicode.IsMark(r)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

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

var spaces, nameParts, digits = newCharClass(isSpace), newCharClass(isNamePart), newCharClass(isDigit)

func newCharClass(has func(rune) bool) *charClass {
	class := &charClass{has: has}
	for r := range rune(utf8.RuneSelf) {
		class.ascii[r] = has(r)
	}
	return class
}

func (s *scanner) skip(class *charClass) {
	text, at := s.text, s.at
	for at < len(text) {
		if b := text[at]; class.ascii[b] {
			at++
		} else if b < utf8.RuneSelf {
			break
		} else if r, size := utf8.DecodeRuneInString(text[at:]); class.has(r) {
			at += size
		} else {
			break
		}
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

func (s *scanner) scan() (TokenKind, cst.Symbol) {
	start, rest := s.at, s.text[s.at:]
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case isNameStart(r):
		s.skip(nameParts)
		if symbol, ok := reservedWords.lookup(s.text[start:s.at]); ok {
			return KeywordToken, symbol
		} else if unicode.IsUpper(r) {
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

// quoted moves past a string, and reports whether it was closed on its line.
func (s *scanner) quoted(closers string) bool {
	_, size := utf8.DecodeRuneInString(s.text[s.at:])
	s.at += size
	for escaped := false; s.at < len(s.text); {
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
	for s.at += 2; s.at < len(s.text); s.at++ {
		rest := s.text[s.at:]
		if strings.HasPrefix(rest, "*/") {
			s.at += 2
			return
		}
		if isLineEnd(rest[0]) {
			if word, _, ok := strings.Cut(rest[1:min(len(rest), len("\nconfig "))], " "); ok && isDeclKeyword(word) {
				return
			}
		}
	}
}

func isLineEnd(b byte) bool { return b == '\n' || b == '\r' }

// lineEnd returns where the line that holds offset ends, before its line break.
func lineEnd(text string, offset int) int {
	for offset < len(text) && !isLineEnd(text[offset]) {
		offset++
	}
	return offset
}

// lineBreaks counts the line breaks in text, taking CRLF as one.
func lineBreaks(text string) int {
	return strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
}

// isContextual reports whether a word is a keyword in some places, and a name in all others.
func isContextual(word string) bool {
	return isConfigKeyword(word) || word == "as" || word == "after" || word == "import"
}

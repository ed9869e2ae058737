package source

import (
	"bytes"
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/internal/chars"
)

// CalculusOf returns the calculus that a file's extension names, in upper or lower case.
func CalculusOf(path string) (syntax.Calculus, bool) {
	for _, c := range []syntax.Calculus{syntax.Channels, syntax.Actors} {
		if strings.EqualFold(filepath.Ext(path), "."+c.String()) {
			return c, true
		}
	}
	return 0, false
}

// charsets has the character set that each byte-order mark announces.
var charsets = map[string]encoding.Encoding{
	"\xEF\xBB\xBF": unicode.UTF8,
	"\xFF\xFE":     unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	"\xFE\xFF":     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
}

// An Encoding is the way a file was saved. The zero value is UTF-8 with no BOM, and LF.
type Encoding struct {
	mark    string
	lineEnd string
}

func (e Encoding) charset() encoding.Encoding { return cmp.Or(charsets[e.mark], unicode.UTF8) }

// Decode reads UTF-8, or UTF-16 with a BOM. The text has no BOM, and its lines end in LF.
// An error says on which line the data stops being such text.
func Decode(data []byte) (string, Encoding, error) {
	var saved Encoding
	for mark := range charsets {
		if bytes.HasPrefix(data, []byte(mark)) {
			saved.mark = mark
		}
	}
	text := saved.decode(data)

	// Text has no zeros, and is saved as the bytes that it came from: the decoder replaces what is not valid.
	beforeZero, _, _ := strings.Cut(text, "\x00")
	again := saved.Encode(beforeZero)
	if !bytes.Equal(again, data) {
		valid, _ := chars.Common(string(again), string(data))
		line := NewLines(saved.decode(data[:valid])).Count()
		return "", Encoding{}, fmt.Errorf("line %d: this is not valid text; save the file as UTF-8", line)
	}
	saved.lineEnd = LineEnd(text)
	return WithLineEnds(text, "\n"), saved, nil
}

func (e Encoding) decode(data []byte) string {
	text, _ := e.charset().NewDecoder().Bytes(data[len(e.mark):]) // it never fails, but writes U+FFFD
	return string(text)
}

// Encode returns text in the encoding, with its BOM and its line ends.
func (e Encoding) Encode(text string) []byte {
	if e.lineEnd != "" {
		text = WithLineEnds(text, e.lineEnd)
	}
	data, _ := e.charset().NewEncoder().Bytes([]byte(text)) // every character has a form in Unicode
	return append([]byte(e.mark), data...)
}

// LineEnd returns the commonest line end in text: "\r\n", "\r" or, by default, "\n".
func LineEnd(text string) string {
	crlf := strings.Count(text, "\r\n")
	lf := strings.Count(text, "\n") - crlf
	cr := strings.Count(text, "\r") - crlf
	switch {
	case crlf > lf && crlf >= cr:
		return "\r\n"
	case cr > lf:
		return "\r"
	}
	return "\n"
}

// WithLineEnds returns text with every LF, CRLF and CR replaced by lineEnd.
func WithLineEnds(text, lineEnd string) string {
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	return strings.ReplaceAll(text, "\n", lineEnd)
}

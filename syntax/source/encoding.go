package source

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/metaphor/metaphor/syntax"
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

// The byte-order marks.
const (
	markUTF8    = "\xEF\xBB\xBF"
	markUTF16LE = "\xFF\xFE"
	markUTF16BE = "\xFE\xFF"
	markUTF32LE = "\xFF\xFE\x00\x00"
	markUTF32BE = "\x00\x00\xFE\xFF"
)

// An Encoding is the way a file was saved. The zero value is UTF-8 with no BOM, and LF.
type Encoding struct {
	mark    string
	lineEnd string
}

// Decode reads UTF-8, or UTF-16 with a BOM. The text has no BOM, and its lines end in LF.
// An error says on which line the data stops being such text, and why.
func Decode(data []byte) (string, Encoding, error) {
	var encoding Encoding
	for _, mark := range []string{markUTF32LE, markUTF32BE, markUTF8, markUTF16LE, markUTF16BE} {
		if rest, ok := bytes.CutPrefix(data, []byte(mark)); ok {
			data, encoding.mark = rest, mark
			break
		}
	}
	var text, problem string // if there is a problem, text is what precedes it
	switch encoding.mark {
	case markUTF32LE, markUTF32BE:
		problem = "the encoding is UTF-32, which is not supported"
	case markUTF16LE:
		text, problem = decodeUTF16(data, binary.LittleEndian)
	case markUTF16BE:
		text, problem = decodeUTF16(data, binary.BigEndian)
	default:
		text, problem = decodeUTF8(string(data))
	}
	if problem != "" {
		return "", Encoding{}, fmt.Errorf("line %d: %s; save the file as UTF-8", NewLines(text).Count(), problem)
	}
	encoding.lineEnd = LineEnd(text)
	return WithLineEnds(text, "\n"), encoding, nil
}

func decodeUTF8(data string) (text, problem string) {
	// Unmarked UTF-16 has a zero beside each ASCII character, and may well be valid UTF-8.
	if zero := strings.IndexByte(data, 0); zero >= 0 {
		if strings.Count(data, "\x00")*4 >= len(data) && !strings.Contains(data, "\x00\x00\x00") {
			return data[:zero], "the encoding looks like UTF-16 with no byte-order mark"
		}
		return data[:zero], "a zero byte means that this is not UTF-8 text"
	}
	if utf8.ValidString(data) {
		return data, ""
	}
	for at, r := range data {
		if r == utf8.RuneError && !strings.HasPrefix(data[at:], string(utf8.RuneError)) {
			text = data[:at]
			break
		}
	}
	return text, fmt.Sprintf("byte 0x%02X is not UTF-8, so the encoding may be Windows-1252, Latin-1 or another code page",
		data[len(text)])
}

func decodeUTF16(data []byte, order binary.ByteOrder) (text, problem string) {
	var decoded strings.Builder
	decoded.Grow(len(data) / 2)
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			data = data[2:]
			if r = utf16.DecodeRune(r, rune(order.Uint16(data))); r == utf8.RuneError {
				return decoded.String(), "this UTF-16 text has half of a surrogate pair"
			}
		}
		decoded.WriteRune(r)
	}
	if len(data) > 0 {
		problem = "this UTF-16 text ends in the middle of a character"
	}
	return decoded.String(), problem
}

// Encode returns text in the encoding, with its BOM and its line ends.
func (e Encoding) Encode(text string) []byte {
	if e.lineEnd != "" {
		text = WithLineEnds(text, e.lineEnd)
	}
	data := []byte(e.mark)
	var order binary.AppendByteOrder
	switch e.mark {
	case markUTF16LE:
		order = binary.LittleEndian
	case markUTF16BE:
		order = binary.BigEndian
	default:
		return append(data, text...)
	}
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}

// LineEnd returns the commonest line end in text: "\r\n", "\r" or, by default, "\n".
func LineEnd(text string) string {
	crlf := strings.Count(text, "\r\n")
	lf, cr := strings.Count(text, "\n")-crlf, strings.Count(text, "\r")-crlf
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

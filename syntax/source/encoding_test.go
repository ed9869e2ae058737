package source

import (
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

func TestDecodeThenEncodeKeepsTheBytes(t *testing.T) {
	for name, data := range map[string]string{
		"UTF-8":          "λ\n😀\n",
		"BOM":            "\xEF\xBB\xBFλ\n😀\n",
		"CRLF":           "λ\r\n😀\r\n",
		"CR":             "λ\r😀\r",
		"UTF-16LE, CRLF": "\xFF\xFE\xBB\x03\r\x00\n\x00\x3D\xD8\x00\xDE\r\x00\n\x00",
		"UTF-16BE":       "\xFE\xFF\x03\xBB\x00\n\xD8\x3D\xDE\x00\x00\n",
	} {
		text, encoding, err := Decode([]byte(data))
		if err != nil || text != "λ\n😀\n" {
			t.Errorf("%s: got %q, %v", name, text, err)
		}
		if again := string(encoding.Encode(text)); again != data {
			t.Errorf("%s: encoded as %q", name, again)
		}
	}
}

func TestDecodeNamesTheEncodingAndTheLine(t *testing.T) {
	for data, want := range map[string]string{
		"a\r\n\uFFFD\rcaf\xE9":             "line 3: byte 0xE9 is not UTF-8, so the encoding may be Windows-1252",
		"a\x00b\x00":                       "line 1: the encoding looks like UTF-16 with no byte-order mark",
		"some text\n\x00":                  "line 2: a zero byte",
		"\xFF\xFE\x00\x00a\x00\x00\x00":    "line 1: the encoding is UTF-32",
		"\xFF\xFE\n\x00a":                  "line 2: this UTF-16 text ends in the middle",
		"\xFF\xFE\x3D\xD8":                 "line 1: this UTF-16 text ends in the middle",
		"\xFE\xFF\x00\n\xD8\x3D\x00a\x00b": "line 2: this UTF-16 text has half of a surrogate pair",
	} {
		if _, _, err := Decode([]byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestMixedLineEndsFollowTheMajority(t *testing.T) {
	for text, want := range map[string]string{"": "\n", "\n\r\n\r\n": "\r\n", "\r\n\n\n": "\n", "\r\r\r\n": "\r"} {
		if got := LineEnd(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestCalculusOf(t *testing.T) {
	for path, want := range map[string]syntax.Calculus{"a.lch": syntax.Channels, "b.lch/A.LACT": syntax.Actors} {
		if got, ok := CalculusOf(path); !ok || got != want {
			t.Errorf("%s: got %v, %v", path, got, ok)
		}
	}
	if _, ok := CalculusOf("lch"); ok {
		t.Error("a name with no extension has a calculus")
	}
}

package source

import (
	"fmt"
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

func TestDecodeNamesTheLineThatIsNotText(t *testing.T) {
	for data, line := range map[string]int{
		"a\r\n\uFFFD\rcaf\xE9":             3, // Latin-1
		"\xEF\xBB\xBF\n\xEF\xBF":           2,
		"a\x00b\x00":                       1, // UTF-16 with no mark
		"some text\n\x00":                  2,
		"\xFF\xFE\x00\x00a\x00\x00\x00":    1, // UTF-32
		"\x00\x00\xFE\xFF\x00\x00\x00a":    1,
		"\xFF\xFE\n\x00a":                  2, // half of a character
		"\xFF\xFE\x3D\xD8":                 1,
		"\xFE\xFF\x00\n\xD8\x3D\x00a\x00b": 2, // half of a surrogate pair
	} {
		want := fmt.Sprintf("line %d: this is not valid text; save the file as UTF-8", line)
		if _, _, err := Decode([]byte(data)); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", data, err, want)
		}
	}
}

func TestAMarkAloneIsAnEmptyText(t *testing.T) {
	for mark := range charsets {
		if text, _, err := Decode([]byte(mark)); text != "" || err != nil {
			t.Errorf("%q: got %q, %v", mark, text, err)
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

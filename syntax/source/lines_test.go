package source

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
)

func TestPosition(t *testing.T) {
	lines := NewLines("aλ😀b\r\nc\rd\n")
	for _, test := range []struct {
		offset       int
		unit         Unit
		line, column int
	}{
		{7, UTF8, 0, 7}, {7, UTF16, 0, 4}, {7, CodePoints, 0, 3},
		{5, UTF16, 0, 2}, // inside the emoji
		{9, UTF16, 0, 5}, // inside the CRLF
		{10, UTF16, 1, 0}, {12, UTF16, 2, 0}, {14, UTF16, 3, 0},
		{-1, UTF16, 0, 0}, {99, UTF16, 3, 0},
	} {
		if line, column := lines.Position(test.offset, test.unit); line != test.line || column != test.column {
			t.Errorf("%+v: got %d:%d", test, line, column)
		}
	}
}

func TestOffsetClamps(t *testing.T) {
	lines := NewLines("a😀b\r\nc")
	for _, test := range []struct{ line, column, offset int }{
		{0, 2, 1}, {0, 3, 5}, {0, 1 << 40, 6}, {0, -1, 0}, {-1, 3, 0}, {1, 9, 9}, {7, 0, 9},
	} {
		if got := lines.Offset(test.line, test.column, UTF16); got != test.offset {
			t.Errorf("%+v: got %d", test, got)
		}
	}
}

func randomText(random *rand.Rand, size int, pieces ...string) string {
	var text strings.Builder
	for range size {
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	return text.String()
}

func TestLongLinesAgreeWithCounting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var rows []string
	for _, size := range []int{3, 900, 0, 1500} {
		rows = append(rows, randomText(random, size, "a", "λ", "→", "😀", "\xff"))
	}
	lines := NewLines(strings.Join(rows, "\r\n"))
	start := 0
	for line, row := range rows {
		for at := range row + " " {
			runes := []rune(row[:at])
			for unit, column := range map[Unit]int{UTF8: at, UTF16: len(utf16.Encode(runes)), CodePoints: len(runes)} {
				if l, c := lines.Position(start+at, unit); l != line || c != column {
					t.Fatalf("unit %d: offset %d is at %d:%d, want %d:%d", unit, start+at, l, c, line, column)
				}
				if got := lines.Offset(line, column, unit); got != start+at {
					t.Fatalf("unit %d: %d:%d is at %d, want %d", unit, line, column, got, start+at)
				}
			}
		}
		start += len(row) + 2
		if got := lines.Offset(line, len(row)+1, CodePoints); got != start-2 {
			t.Errorf("the end of line %d is at %d, want %d", line, got, start-2)
		}
	}
}

func TestReplaceEqualsRescanning(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	lines := NewLines("")
	for range 20000 {
		old, oldStarts := lines, slices.Clone(lines.starts)
		start := random.IntN(len(old.text) + 1)
		end := start + random.IntN(len(old.text)-start+1)
		text := randomText(random, random.IntN(5), "a", "\r", "\n")
		lines = old.Replace(start, end, text)
		want := NewLines(old.text[:start] + text + old.text[end:])
		if lines.Text() != want.Text() || !slices.Equal(lines.starts, want.starts) || !slices.Equal(old.starts, oldStarts) {
			t.Fatalf("%q with %d to %d replaced by %q: starts %v, want %v", old.text, start, end, text, lines.starts, want.starts)
		}
	}
}

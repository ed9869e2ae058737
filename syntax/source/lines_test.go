package source

import (
	"math/rand/v2"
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
	for _, size := range []int{0, 6 * blockSize} {
		text := randomText(random, size, "a", "\r", "\n")
		lines := NewLines(text)
		for round := range 600 {
			near := int(lines.blocks[random.IntN(len(lines.blocks))].start)
			start := min(max(near+random.IntN(7)-3, 0), len(text))
			end := min(start+random.IntN(4), len(text))
			inserted := randomText(random, random.IntN(5), "a", "\r", "\n")
			if round%50 == 0 && size > 0 {
				end, inserted = min(start+random.IntN(3*blockSize), len(text)), text[:random.IntN(min(3*blockSize, len(text))+1)]
			}
			lines, text = lines.Replace(start, end, inserted), text[:start]+inserted+text[end:]
			if lines.Text() != text {
				t.Fatalf("round %d: the text is wrong", round)
			}
			agreeNear(t, lines, newBlock(text), start, start+len(inserted), random.IntN(len(text)+1), len(text))
		}
	}
}

func agreeNear(t *testing.T, got *Lines, want *block, offsets ...int) {
	for _, near := range offsets {
		for offset := near - 2; offset <= near+2; offset++ {
			line, column := want.position(offset, UTF8)
			start, end := want.bounds(line)
			l, c := got.Position(offset, UTF8)
			if s, e := got.Bounds(line); l != line || c != column || s != start || e != end || got.Line(line) != want.text[start:end] ||
				got.Offset(line+1, 1, UTF8) != want.offset(line+1, 1, UTF8) || got.Count() != len(want.starts) {
				t.Fatalf("offset %d is at %d:%d in %d to %d, want %d:%d in %d to %d", offset, l, c, s, e, line, column, start, end)
			}
		}
	}
}

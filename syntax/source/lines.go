// Package source decodes files as people save them, and converts between byte offsets and
// lines and columns.
package source

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// A Unit is what a column counts.
type Unit uint8

const (
	UTF8       Unit = iota // bytes
	UTF16                  // UTF-16 code units, as in LSP by default
	CodePoints             // as in the command's messages
)

// Lines is a text with an index of its lines, which end in LF, CRLF or CR.
// It is immutable, and safe for concurrent use. Lines and columns count from 0.
type Lines struct {
	text   string
	starts []int32

	// Milestones spare a scan from the start of the line, which would be quadratic over
	// the positions of a very long one. Only such a line causes them to be computed.
	once       sync.Once
	milestones []milestone
}

// A milestone is the length of a prefix of the text in each unit.
type milestone [3]int32

// stride is the distance between milestones in bytes, give or take a character.
const stride = 512

// NewLines indexes text.
func NewLines(text string) *Lines {
	starts := make([]int32, 1, strings.Count(text, "\n")+1)
	return &Lines{text: text, starts: appendStarts(starts, text, 1, len(text))}
}

// appendStarts appends the offsets from first to last inclusive at which a line starts.
func appendStarts(starts []int32, text string, first, last int) []int32 {
	for at := max(first, 1); at <= last; at++ {
		if c := text[at-1]; c == '\n' || c == '\r' && (at == len(text) || text[at] != '\n') {
			starts = append(starts, int32(at))
		}
	}
	return starts
}

// Text returns the whole text.
func (l *Lines) Text() string { return l.text }

// Count returns the number of lines. The end of the text after a final line end counts as one.
func (l *Lines) Count() int { return len(l.starts) }

// Bounds returns the offsets of a line's start and of its end, before the LF, CRLF or CR.
func (l *Lines) Bounds(line int) (start, end int) {
	line = min(max(line, 0), len(l.starts)-1)
	start, end = int(l.starts[line]), len(l.text)
	if line+1 < len(l.starts) {
		end = int(l.starts[line+1]) - 1
		if end > start && l.text[end-1] == '\r' {
			end--
		}
	}
	return start, end
}

// Line returns the text of a line, without its line end.
func (l *Lines) Line(line int) string {
	start, end := l.Bounds(line)
	return l.text[start:end]
}

// Replace returns the text with the bytes from start to end replaced. It scans only the new ones.
func (l *Lines) Replace(start, end int, text string) *Lines {
	start = min(max(start, 0), len(l.text))
	end = min(max(end, start), len(l.text))
	edited := l.text[:start] + text + l.text[end:]

	// Whether a line starts at an offset depends on the byte on each side of it.
	before, after := l.starts[:l.lineAt(start-1)+1], l.starts[l.lineAt(end)+1:]
	starts := make([]int32, 0, len(before)+strings.Count(text, "\n")+1+len(after))
	starts = appendStarts(append(starts, before...), edited, start, start+len(text))
	growth := int32(len(edited) - len(l.text))
	for _, at := range after {
		starts = append(starts, at+growth)
	}
	return &Lines{text: edited, starts: starts}
}

func (l *Lines) lineAt(offset int) int {
	return sort.Search(len(l.starts)-1, func(i int) bool { return int(l.starts[i+1]) > offset })
}

// Position returns the line and column of an offset from the start of the text. One outside it is
// clamped, and one inside a character or a CRLF stands for its start.
func (l *Lines) Position(offset int, unit Unit) (line, column int) {
	line = l.lineAt(offset)
	start, end := l.Bounds(line)
	offset = l.characterStart(min(max(offset, start), end))
	if offset-start <= stride {
		return line, length(l.text[start:offset], unit)
	}
	return line, l.unitsBefore(offset, unit) - l.unitsBefore(start, unit)
}

// Offset is the inverse of Position. A column past the end of its line stands for that end,
// a line past the last for the end of the text, and a column inside a character for its start.
func (l *Lines) Offset(line, column int, unit Unit) int {
	if line < 0 {
		return 0
	}
	if line >= len(l.starts) {
		return len(l.text)
	}
	at, end := l.Bounds(line)
	if column = min(column, end-at); column > stride {
		goal := l.unitsBefore(at, unit) + column
		if near := l.milestoneBefore(goal, unit); int(near[UTF8]) > at {
			at, column = int(near[UTF8]), goal-int(near[unit])
		}
	}
	for at < end {
		_, size := utf8.DecodeRuneInString(l.text[at:])
		if column -= length(l.text[at:at+size], unit); column < 0 {
			break
		}
		at += size
	}
	return min(at, end)
}

// characterStart returns the start of the character that holds offset. A stray byte is a character.
func (l *Lines) characterStart(offset int) int {
	if offset == len(l.text) || utf8.RuneStart(l.text[offset]) {
		return offset
	}
	for at := offset - 1; at >= 0 && at > offset-utf8.UTFMax; at-- {
		if _, size := utf8.DecodeRuneInString(l.text[at:]); at+size > offset {
			return at
		}
	}
	return offset
}

func (l *Lines) unitsBefore(offset int, unit Unit) int {
	near := l.milestoneBefore(offset, UTF8)
	return int(near[unit]) + length(l.text[near[UTF8]:offset], unit)
}

// milestoneBefore returns the last milestone that is at most count units into the text.
func (l *Lines) milestoneBefore(count int, unit Unit) milestone {
	l.once.Do(func() {
		var m milestone
		l.milestones = append(l.milestones, m)
		for next := stride; next < len(l.text); next += stride {
			piece := l.text[m[UTF8]:l.characterStart(next)]
			for u := range m {
				m[u] += int32(length(piece, Unit(u)))
			}
			l.milestones = append(l.milestones, m)
		}
	})
	past := sort.Search(len(l.milestones), func(i int) bool { return int(l.milestones[i][unit]) > count })
	return l.milestones[past-1]
}

func length(text string, unit Unit) int {
	if unit == UTF8 {
		return len(text)
	}
	count := 0
	for _, r := range text {
		count++
		if unit == UTF16 && r > 0xFFFF {
			count++
		}
	}
	return count
}

package source

import (
	"sort"
	"strings"
	"sync"
	"unicode/utf8"
)

// A block is some whole lines of a text, with their index. Its offsets and lines count from its own start.
type block struct {
	text   string
	starts []int32

	// Checkpoints spare a scan from the start of the line, which would be quadratic over
	// the positions of a very long one. Only such a line causes them to be computed.
	once        sync.Once
	checkpoints []checkpoint
}

// A checkpoint is the length of a prefix of the text in each unit.
type checkpoint [3]int32

// stride is the distance between checkpoints in bytes, give or take a character.
const stride = 512

func newBlock(text string) *block {
	starts := make([]int32, 1, strings.Count(text, "\n")+1)
	for at := 1; at <= len(text); at++ {
		if c := text[at-1]; c == '\n' || c == '\r' && (at == len(text) || text[at] != '\n') {
			starts = append(starts, int32(at))
		}
	}
	return &block{text: text, starts: starts}
}

func (b *block) bounds(line int) (start, end int) {
	line = min(max(line, 0), len(b.starts)-1)
	start = int(b.starts[line])
	end = len(b.text)
	if line+1 < len(b.starts) {
		end = int(b.starts[line+1]) - 1
		if end > start && b.text[end-1] == '\r' {
			end--
		}
	}
	return start, end
}

func (b *block) lineAt(offset int) int {
	return sort.Search(len(b.starts)-1, func(i int) bool { return int(b.starts[i+1]) > offset })
}

func (b *block) position(offset int, unit Unit) (line, column int) {
	line = b.lineAt(offset)
	start, end := b.bounds(line)
	offset = b.characterStart(min(max(offset, start), end))
	if offset-start <= stride {
		return line, length(b.text[start:offset], unit)
	}
	return line, b.unitsBefore(offset, unit) - b.unitsBefore(start, unit)
}

func (b *block) offset(line, column int, unit Unit) int {
	if line < 0 {
		return 0
	}
	if line >= len(b.starts) {
		return len(b.text)
	}
	at, end := b.bounds(line)
	column = min(column, end-at)
	if column > stride {
		goal := b.unitsBefore(at, unit) + column
		if near := b.checkpointBefore(goal, unit); int(near[UTF8]) > at {
			at = int(near[UTF8])
			column = goal - int(near[unit])
		}
	}
	for at < end {
		_, size := utf8.DecodeRuneInString(b.text[at:])
		column -= length(b.text[at:at+size], unit)
		if column < 0 {
			break
		}
		at += size
	}
	return min(at, end)
}

// characterStart returns the start of the character that holds offset. A stray byte is a character.
func (b *block) characterStart(offset int) int {
	if offset == len(b.text) || utf8.RuneStart(b.text[offset]) {
		return offset
	}
	for at := offset - 1; at >= 0 && at > offset-utf8.UTFMax; at-- {
		if _, size := utf8.DecodeRuneInString(b.text[at:]); at+size > offset {
			return at
		}
	}
	return offset
}

func (b *block) unitsBefore(offset int, unit Unit) int {
	near := b.checkpointBefore(offset, UTF8)
	return int(near[unit]) + length(b.text[near[UTF8]:offset], unit)
}

// checkpointBefore returns the last checkpoint that is at most count units into the text.
func (b *block) checkpointBefore(count int, unit Unit) checkpoint {
	b.once.Do(func() {
		var m checkpoint
		b.checkpoints = append(b.checkpoints, m)
		for next := stride; next < len(b.text); next += stride {
			piece := b.text[m[UTF8]:b.characterStart(next)]
			for u := range m {
				m[u] += int32(length(piece, Unit(u)))
			}
			b.checkpoints = append(b.checkpoints, m)
		}
	})
	past := sort.Search(len(b.checkpoints), func(i int) bool { return int(b.checkpoints[i][unit]) > count })
	return b.checkpoints[past-1]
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

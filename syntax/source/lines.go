// Package source decodes files as people save them, and converts between byte offsets and
// lines and columns.
package source

import (
	"sort"
	"strings"
	"sync"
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
	blocks []placedBlock // versions of a text share those that no edit touched
	once   sync.Once
	text   string // empty until it is asked for, if there was an edit
}

// A placedBlock has the offset and the line at which a block starts in one version.
type placedBlock struct {
	*block
	start, line int32
}

// blockSize is the least length of a block that was cut from a longer text.
const blockSize = 4 << 10

// NewLines indexes text.
func NewLines(text string) *Lines {
	return &Lines{blocks: appendBlocks(nil, text, placedBlock{}), text: text}
}

// appendBlocks cuts text into blocks, the first of them at a given place.
func appendBlocks(blocks []placedBlock, text string, at placedBlock) []placedBlock {
	for {
		size := len(text)
		if size > 2*blockSize {
			if end := strings.IndexByte(text[blockSize:size-blockSize], '\n'); end >= 0 {
				size = blockSize + end + 1
			}
		}
		at.block = newBlock(text[:size])
		blocks = append(blocks, at)
		text = text[size:]
		if text == "" {
			return blocks
		}
		at = at.end()
	}
}

// end returns the place of what follows b.
func (b placedBlock) end() placedBlock {
	return placedBlock{start: b.start + int32(len(b.text)), line: b.line + int32(len(b.starts)-1)}
}

func joined(blocks []placedBlock) string {
	texts := make([]string, len(blocks))
	for i, b := range blocks {
		texts[i] = b.text
	}
	return strings.Join(texts, "")
}

// Text returns the whole text. After an edit, the first call has to put it together.
func (l *Lines) Text() string {
	l.once.Do(func() {
		if l.text == "" {
			l.text = joined(l.blocks)
		}
	})
	return l.text
}

func (l *Lines) end() placedBlock { return l.blocks[len(l.blocks)-1].end() }

// Count returns the number of lines. The end of the text after a final line end counts as one.
func (l *Lines) Count() int { return int(l.end().line) + 1 }

func (l *Lines) indexAt(offset int) int {
	return sort.Search(len(l.blocks)-1, func(i int) bool { return int(l.blocks[i+1].start) > offset })
}

// blockOf returns the block that has a line, and the line's number in it.
func (l *Lines) blockOf(line int) (placedBlock, int) {
	b := l.blocks[sort.Search(len(l.blocks)-1, func(i int) bool { return int(l.blocks[i+1].line) > line })]
	return b, line - int(b.line)
}

// Bounds returns the offsets of a line's start and of its end, before the LF, CRLF or CR.
func (l *Lines) Bounds(line int) (start, end int) {
	b, line := l.blockOf(line)
	start, end = b.bounds(line)
	return int(b.start) + start, int(b.start) + end
}

// Line returns the text of a line, without its line end.
func (l *Lines) Line(line int) string {
	b, line := l.blockOf(line)
	start, end := b.bounds(line)
	return b.text[start:end]
}

// Position returns the line and column of an offset from the start of the text. One outside it is
// clamped, and one inside a character or a CRLF stands for its start.
func (l *Lines) Position(offset int, unit Unit) (line, column int) {
	b := l.blocks[l.indexAt(offset)]
	line, column = b.position(offset-int(b.start), unit)
	return int(b.line) + line, column
}

// Offset is the inverse of Position. A column past the end of its line stands for that end,
// a line past the last for the end of the text, and a column inside a character for its start.
func (l *Lines) Offset(line, column int, unit Unit) int {
	b, line := l.blockOf(line)
	return int(b.start) + b.offset(line, column, unit)
}

// Replace returns the text with the bytes from start to end replaced. It copies and scans only those near them.
func (l *Lines) Replace(start, end int, text string) *Lines {
	size := int(l.end().start)
	start = min(max(start, 0), size)
	end = min(max(end, start), size)

	// Whether a line starts at an offset depends on the byte on each side of it.
	first := l.indexAt(start - 1)
	last := l.indexAt(end)
	old := joined(l.blocks[first : last+1])
	offset := int(l.blocks[first].start)
	blocks := append(make([]placedBlock, 0, len(l.blocks)+1), l.blocks[:first]...)
	blocks = appendBlocks(blocks, old[:start-offset]+text+old[end-offset:], l.blocks[first])
	was := l.blocks[last].end()
	now := blocks[len(blocks)-1].end()
	for _, b := range l.blocks[last+1:] {
		blocks = append(blocks, placedBlock{b.block, b.start + now.start - was.start, b.line + now.line - was.line})
	}
	return &Lines{blocks: blocks}
}

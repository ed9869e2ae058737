package ast

import (
	"strings"

	"github.com/metaphor/metaphor/syntax/internal/chars"
)

// An Item is a chunk at its place in one version of a file.
type Item struct {
	Offset int // where the chunk starts in the file; see [Item.Place]
	*Chunk
}

// Place returns where one of the item's nodes, or a span in its chunk, is in the file.
func (item Item) Place(n Node) Span { return n.Pos().Shift(item.Offset) }

// A Chunk is one declaration, with the lines above it, the rest of its last line, and the
// comments indented under that.
// Versions of a file share the chunks that did not change, so a *Chunk is a good cache key.
// All spans in it count from the start of Text.
type Chunk struct {
	Text     string
	Decl     Decl         // nil if the chunk has only comments, or text that begins no declaration
	Comments []Span       // each from its "//" to just before the line end
	Errors   []Diagnostic // if there are any, Decl is a best guess and may hold [Bad] nodes
}

// Doc returns the comments directly above the declaration, without their slashes.
func (c *Chunk) Doc() string {
	if c.Decl == nil {
		return ""
	}
	var lines []string
	for _, comment := range c.CommentsAbove(c.Decl.Pos().Start) {
		line := strings.TrimPrefix(strings.TrimLeft(c.Text[comment.Start:comment.End], "/"), " ")
		lines = append(lines, strings.TrimRightFunc(line, chars.IsSpace))
	}
	return strings.Join(lines, "\n")
}

// CommentsAbove returns the comments on the lines directly above an offset.
func (c *Chunk) CommentsAbove(below int) []Span {
	end := 0
	for end < len(c.Comments) && c.Comments[end].End <= below {
		end++
	}
	start := end
	for start > 0 && chars.LineBreaks(c.Text[c.Comments[start-1].End:below]) == 1 {
		start--
		below = c.Comments[start].Start
	}
	return c.Comments[start:end]
}

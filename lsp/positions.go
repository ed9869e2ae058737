package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

func (snap *snapshot) offset(p protocol.Position) int {
	return snap.lines.Offset(int(p.Line), int(p.Character), snap.client.unit)
}

func (snap *snapshot) span(r protocol.Range) syntax.Span {
	start := snap.offset(r.Start)
	end := snap.offset(r.End)
	return syntax.Span{Start: min(start, end), End: max(start, end)}
}

func (snap *snapshot) position(offset int) protocol.Position {
	return snap.client.position(snap.lines, offset)
}

// rangeOf stops a cancelled request, since every long answer is a list of ranges.
func (snap *snapshot) rangeOf(s syntax.Span) protocol.Range {
	cancel.Check(snap.ctx)
	return snap.client.rangeOf(snap.lines, s)
}

func (snap *snapshot) location(s syntax.Span) protocol.Location {
	return protocol.Location{URI: snap.uri, Range: snap.rangeOf(s)}
}

// locationIn takes a span of a module, or of this file for nil.
func (snap *snapshot) locationIn(module *check.Result, s syntax.Span) protocol.Location {
	return snap.in(module).location(s)
}

func (c *client) position(lines *source.Lines, offset int) protocol.Position {
	line, column := lines.Position(offset, c.unit)
	return protocol.Position{Line: uint32(line), Character: uint32(column)}
}

func (c *client) rangeOf(lines *source.Lines, s syntax.Span) protocol.Range {
	return protocol.Range{Start: c.position(lines, s.Start), End: c.position(lines, s.End)}
}

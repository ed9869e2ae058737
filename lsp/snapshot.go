package lsp

import (
	"net/url"
	"path"
	"strings"
	"sync"
	"sync/atomic"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A snapshot is one version of a document. It is checked when something first needs that,
// so a burst of edits costs little more than the last of them.
type snapshot struct {
	server  *server
	client  *client
	uri     uri.URI // as the client spells it
	version int32
	closed  bool // the text is from the disk
	lines   *source.Lines
	history *history

	checked  atomic.Pointer[check.Result]
	warnings atomic.Pointer[[]searchWarning] // from the background search, once it has ended
}

// A history is shared by the versions of a document, so that each builds on the last one checked.
type history struct {
	calculus syntax.Calculus
	mu       sync.Mutex
	latest   *check.Result
}

func (snap *snapshot) edited(lines *source.Lines, version int32) *snapshot {
	return &snapshot{
		server: snap.server, client: snap.client, uri: snap.uri, version: version, lines: lines, history: snap.history,
	}
}

// editorVersion is nil for a file that is not open, which the protocol gives no version.
func (snap *snapshot) editorVersion() *int32 {
	if snap.closed {
		return nil
	}
	return &snap.version
}

// result returns the checked file.
func (snap *snapshot) result() *check.Result {
	if result := snap.checked.Load(); result != nil {
		return result
	}
	h := snap.history
	h.mu.Lock()
	defer h.mu.Unlock()
	if snap.checked.Load() == nil {
		old := &syntax.File{Calculus: h.calculus}
		if h.latest != nil {
			old = h.latest.File
		}
		h.latest = check.File(old.Reparse(snap.lines.Text()), h.latest)
		snap.checked.Store(h.latest)
	}
	return snap.checked.Load()
}

// isView reports whether this is a translation that a plugin shows, rather than someone's own text.
func (snap *snapshot) isView() bool { return strings.HasPrefix(string(snap.uri), "metaphor-view:") }

func (snap *snapshot) offset(p protocol.Position) int {
	return snap.lines.Offset(int(p.Line), int(p.Character), snap.client.unit)
}

func (snap *snapshot) span(r protocol.Range) syntax.Span {
	start, end := snap.offset(r.Start), snap.offset(r.End)
	return syntax.Span{Start: min(start, end), End: max(start, end)}
}

func (snap *snapshot) position(offset int) protocol.Position {
	return snap.client.position(snap.lines, offset)
}

func (snap *snapshot) rangeOf(s syntax.Span) protocol.Range {
	return snap.client.rangeOf(snap.lines, s)
}

func (snap *snapshot) location(s syntax.Span) protocol.Location {
	return protocol.Location{URI: snap.uri, Range: snap.rangeOf(s)}
}

func (c *client) position(lines *source.Lines, offset int) protocol.Position {
	line, column := lines.Position(offset, c.unit)
	return protocol.Position{Line: uint32(line), Character: uint32(column)}
}

func (c *client) rangeOf(lines *source.Lines, s syntax.Span) protocol.Range {
	return protocol.Range{Start: c.position(lines, s.Start), End: c.position(lines, s.End)}
}

// baseName returns the last part of a URI's path, unescaped.
func baseName(u uri.URI) string {
	_, rest, _ := strings.Cut(string(u), ":")
	if end := strings.IndexAny(rest, "?#"); end >= 0 {
		rest = rest[:end]
	}
	if plain, err := url.PathUnescape(rest); err == nil {
		rest = plain
	}
	return path.Base(strings.ReplaceAll(rest, `\`, "/"))
}

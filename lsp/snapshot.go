package lsp

import (
	"context"
	"net/url"
	"path"
	"strings"
	"sync/atomic"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/lsp/internal/ide"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A snapshot is one version of a document. It is checked when something first needs that,
// so a burst of edits costs little more than the last of them.
type snapshot struct {
	*findings
	server  *server
	client  *client
	uri     uri.URI // as the client spells it
	version int32
	closed  bool // the text is from the disk
	lines   *source.Lines
	history *history
	ctx     context.Context // of the request that holds this copy; once it ends, using the copy panics with ide.Cancelled
}

// findings are shared by the copies of a snapshot.
type findings struct {
	checked  atomic.Pointer[check.Result]
	warnings atomic.Pointer[[]searchWarning] // from the background search, once it has ended
}

// A history is shared by the versions of a document, so that each builds on the last one checked.
type history struct {
	calculus syntax.Calculus
	turn     chan struct{} // a lock that one can stop waiting for; it guards latest
	latest   *check.Result
}

func (s *server) newSnapshot(spelled, text string, calculus syntax.Calculus) *snapshot {
	empty := check.File(&syntax.File{Calculus: calculus}, nil)
	return &snapshot{
		findings: &findings{}, server: s, client: s.client, uri: uri.URI(spelled), lines: source.NewLines(text),
		history: &history{calculus: calculus, turn: make(chan struct{}, 1), latest: empty}, ctx: context.Background(),
	}
}

func (snap *snapshot) edited(lines *source.Lines, version int32) *snapshot {
	next := *snap
	next.findings, next.lines, next.version = &findings{}, lines, version
	return &next
}

// during returns a copy for one request.
func (snap *snapshot) during(ctx context.Context) *snapshot {
	held := *snap
	held.ctx = ctx
	return &held
}

// editorVersion is nil for a file that is not open, which the protocol gives no version.
func (snap *snapshot) editorVersion() *int32 {
	if snap.closed {
		return nil
	}
	return &snap.version
}

// result returns the checked file. A check that has begun outlives a cancelled request,
// since others wait for it, and the next version builds on it.
func (snap *snapshot) result() *check.Result {
	if result := snap.checked.Load(); result != nil {
		return result
	}
	done := make(chan struct{})
	select {
	case snap.history.turn <- struct{}{}:
		snap.server.background("checking", func() {
			defer close(done)
			defer func() { <-snap.history.turn }()
			snap.check()
		})
	case <-snap.ctx.Done():
	}
	select {
	case <-done:
	case <-snap.ctx.Done():
	}
	if ide.Poll(snap.ctx); snap.checked.Load() == nil {
		panic("the check failed")
	}
	return snap.checked.Load()
}

// check needs the history's turn.
func (snap *snapshot) check() {
	if snap.checked.Load() != nil {
		return
	}
	h, ctx := snap.history, context.Background()
	if snap.closed { // it was read for one request alone
		ctx = snap.ctx
	}
	if result, err := ide.Recheck(ctx, h.latest, snap.lines.Text()); err == nil {
		h.latest = result
		snap.checked.Store(result)
	}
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

// rangeOf polls, since every long answer is a list of ranges.
func (snap *snapshot) rangeOf(s syntax.Span) protocol.Range {
	ide.Poll(snap.ctx)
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

package lsp

import (
	"context"
	"net/url"
	"path"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/cancel"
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
	world   *world          // in which its imports are found
	others  *sync.Map       // the snapshot of each *check.Result that a request has asked about
	ctx     context.Context // of the request that holds this copy; once it ends, using the copy stops the request
}

// findings are shared by the copies of a snapshot.
type findings struct {
	checked  atomic.Pointer[check.Result]
	warnings atomic.Pointer[[]searchWarning] // from the background search, once it has ended
}

// A history is shared by the versions of a document, so that each builds on the last one checked.
type history struct {
	calculus syntax.Calculus
	path     string // empty if the document is not a source file
	std      string // its name, if it is a module of the library
	turn     turn   // guards the rest
	latest   *check.Result
}

func found(r *check.Result) *findings {
	f := &findings{}
	f.checked.Store(r)
	return f
}

// newSnapshot leaves it to the caller to give it a world.
func (s *server) newSnapshot(spelled, text string, calculus syntax.Calculus) *snapshot {
	h := &history{calculus: calculus, turn: newTurn()}
	h.latest = check.File(&syntax.File{Calculus: calculus}, nil)
	if name, own, ok := stdModule(spelled); ok {
		h.std, text = name, own
	} else if path, ok := pathOf(spelled); ok {
		if _, isSource := source.CalculusOf(path); isSource {
			h.path = filepath.Clean(path)
		}
	}
	return &snapshot{
		findings: &findings{}, server: s, client: s.client, uri: uri.URI(spelled), lines: source.NewLines(text),
		history: h, ctx: context.Background(),
	}
}

// snapshotOf returns the document of a module that was checked in a world.
func (s *server) snapshotOf(w *world, module *check.Result) *snapshot {
	text, open := w.named()[module.Name]
	switch {
	case open && text.lines.Text() == module.File.Text: // the editor has this very text
	case isStdPath(module.Name):
		text = openText{uri: s.stdURI(module)}
	default:
		text = openText{uri: w.uriOf(module.Name)}
		open = false
	}
	snap := s.newSnapshot(string(text.uri), module.File.Text, module.File.Calculus)
	snap.findings = found(module)
	snap.world = w
	snap.version = text.version
	snap.closed = !open
	return snap
}

// in returns the document of a module that this one reaches, or that uses it. For nil it is this one.
func (snap *snapshot) in(module *check.Result) *snapshot {
	if module == nil || module.Name == snap.result().Name {
		return snap
	}
	if snap.others == nil {
		snap = snap.during(snap.ctx)
	}
	other, known := snap.others.Load(module)
	if !known {
		other, _ = snap.others.LoadOrStore(module, snap.server.snapshotOf(snap.world, module).during(snap.ctx))
	}
	return other.(*snapshot)
}

// standsAlone reports whether the document is known to be the same in every world.
func (snap *snapshot) standsAlone() bool {
	r := snap.checked.Load()
	return r != nil && (len(r.File.Imports()) == 0 || snap.isStd())
}

// seenFrom returns the same version with the imports of another world.
func (snap *snapshot) seenFrom(w *world) *snapshot {
	if snap.world == w {
		return snap
	}
	next := *snap
	next.world = w
	if !snap.standsAlone() {
		next.findings = &findings{}
		next.warnings.Store(snap.warnings.Load()) // they are still on show
	}
	return &next
}

func (snap *snapshot) edited(lines *source.Lines, version int32) *snapshot {
	next := *snap
	next.findings = &findings{}
	next.lines = lines
	next.version = version
	return &next
}

// during returns a copy for one request.
func (snap *snapshot) during(ctx context.Context) *snapshot {
	held := *snap
	held.ctx = ctx
	held.others = &sync.Map{}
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
	err := snap.history.turn.take(snap.ctx)
	if err != nil {
		cancel.With(err)
	}
	done := make(chan struct{})
	snap.server.background("checking", func() {
		defer close(done)
		defer snap.history.turn.release()
		snap.check()
	})
	select {
	case <-done:
	case <-snap.ctx.Done():
	}
	cancel.Check(snap.ctx)
	if snap.checked.Load() == nil {
		panic("the check failed")
	}
	return snap.checked.Load()
}

// check needs the history's turn.
func (snap *snapshot) check() {
	if snap.checked.Load() != nil {
		return
	}
	ctx := context.Background()
	if snap.closed { // it was read for one request alone
		ctx = snap.ctx
	}
	if result, err := snap.recheck(ctx); err == nil {
		snap.history.latest = result
		snap.checked.Store(result)
	}
}

func (snap *snapshot) recheck(ctx context.Context) (*check.Result, error) {
	h := snap.history
	modules := snap.server.modules
	if snap.isStd() {
		return modules.imported(ctx, snap.world, snap.world.nameOf(snap.text()), h.std, h.calculus)
	}
	f, err := h.latest.File.ReparseContext(ctx, snap.lines.Text())
	if err != nil {
		return nil, err
	}
	name := snap.world.nameOf(snap.text())
	if len(f.Imports()) == 0 { // it need not wait for the loader
		return check.Module{Name: name}.File(ctx, f, h.latest)
	}
	return modules.check(ctx, snap.world, name, f)
}

const viewScheme = "metaphor-view:"

// isView reports whether this is only for reading, rather than someone's own text:
// a translation that a plugin shows, or a module of the library.
func (snap *snapshot) isView() bool {
	return snap.isStd() || strings.HasPrefix(string(snap.uri), viewScheme)
}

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

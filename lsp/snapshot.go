package lsp

import (
	"context"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/internal/run/suite"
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
	overlay *overlay        // in which its imports are found
	others  *sync.Map       // the snapshot of each *check.Result that a request has asked about
	ctx     context.Context // of the request that holds this copy; once it ends, using the copy stops the request
}

// findings are shared by the copies of a snapshot.
type findings struct {
	checked  atomic.Pointer[check.Result]
	warnings atomic.Pointer[[]searchWarning] // from the background search, once it has ended
	listed   atomic.Pointer[[]suite.Test]    // see [snapshot.allTests]
}

// A history is shared by the versions of a document, so that each builds on the last one checked.
type history struct {
	calculus syntax.Calculus
	path     string    // empty if the document is not a source file
	std      string    // its name, if it is a module of the library
	lock     semaphore // guards the rest
	latest   *check.Result
}

func newFindings(r *check.Result) *findings {
	f := &findings{}
	f.checked.Store(r)
	return f
}

// newSnapshot leaves it to the caller to give it an overlay.
func (s *server) newSnapshot(spelled, text string, calculus syntax.Calculus) *snapshot {
	h := &history{calculus: calculus, lock: newSemaphore()}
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

// snapshotOf returns the document of a module that was checked in an overlay.
func (s *server) snapshotOf(o *overlay, module *check.Result) *snapshot {
	text, open := o.named()[module.Name]
	switch {
	case open && text.lines.Text() == module.File.Text: // the editor has this very text
	case isStdPath(module.Name):
		text = openText{uri: s.stdURI(module)}
	default:
		text = openText{uri: o.uriOf(module.Name)}
		open = false
	}
	snap := s.newSnapshot(string(text.uri), module.File.Text, module.File.Calculus)
	snap.findings = newFindings(module)
	snap.overlay = o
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
		other, _ = snap.others.LoadOrStore(module, snap.server.snapshotOf(snap.overlay, module).during(snap.ctx))
	}
	return other.(*snapshot)
}

// standsAlone reports whether the document is known to be the same in every overlay.
func (snap *snapshot) standsAlone() bool {
	r := snap.checked.Load()
	return r != nil && (len(r.File.Imports()) == 0 || snap.isStd())
}

// seenFrom returns the same version with the imports of another overlay.
func (snap *snapshot) seenFrom(o *overlay) *snapshot {
	if snap.overlay == o {
		return snap
	}
	next := *snap
	next.overlay = o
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
	err := snap.history.lock.acquire(snap.ctx)
	if err != nil {
		cancel.With(err)
	}
	done := make(chan struct{})
	snap.server.background("checking", func() {
		defer close(done)
		defer snap.history.lock.release()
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

// check needs the history's lock.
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
		return modules.imported(ctx, snap.overlay, snap.overlay.nameOf(snap.text()), h.std, h.calculus)
	}
	f, err := h.latest.File.ReparseContext(ctx, snap.lines.Text())
	if err != nil {
		return nil, err
	}
	name := snap.overlay.nameOf(snap.text())
	if len(f.Imports()) == 0 { // it need not wait for the loader
		return check.Module{Name: name}.File(ctx, f, h.latest)
	}
	return modules.check(ctx, snap.overlay, name, f)
}

const viewScheme = "metaphor-view:"

// isView reports whether this is only for reading, rather than someone's own text:
// a translation that a plugin shows, or a module of the library.
func (snap *snapshot) isView() bool {
	return snap.isStd() || strings.HasPrefix(string(snap.uri), viewScheme)
}

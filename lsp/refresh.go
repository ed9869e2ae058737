package lsp

import (
	"context"
	"reflect"
	"runtime/debug"
	"slices"
	"time"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
)

const (
	// headStart lets an edited document's own diagnostics leave before its importers take a processor.
	headStart = 2 * time.Millisecond
	// closedPause is how long nothing must change before the files that are not open are looked at.
	closedPause = 100 * time.Millisecond
	// longCheck is the time in which checking makes enough garbage to be worth returning to the system.
	longCheck = 100 * time.Millisecond
)

// setOverlay makes an overlay the present one, and has the other files follow what changed in it.
// The edited version, if there is one, is checked before them. It needs the lock.
func (s *server) setOverlay(o *overlay, edited *snapshot) {
	s.overlay = o
	if s.stopRefresh != nil {
		s.stopRefresh()
	}
	ctx, stop := context.WithCancel(s.life)
	s.stopRefresh = stop
	s.background("following imports", func() {
		var superseded error
		defer s.recoverPanic("following imports", &superseded)
		began := time.Now()
		pause(ctx, min(headStart, s.closedPause))
		if edited != nil {
			edited.during(ctx).result()
		}
		s.refreshOpen(ctx, o)
		pause(ctx, s.closedPause)
		if s.importersChanged.Swap(false) {
			s.requestRefreshes()
		}
		s.refreshClosed(ctx, o)
		// An idle server would not collect for minutes. In a large workspace that is half as much memory again.
		if time.Since(began) > s.closedPause+longCheck && ctx.Err() == nil {
			debug.FreeOSMemory()
		}
	})
}

// pause waits, and stops the work if ctx ends.
func pause(ctx context.Context, length time.Duration) {
	select {
	case <-time.After(length):
	case <-ctx.Done():
	}
	cancel.Check(ctx)
}

// requestRefreshes has the client renew what it shows in documents that it has not seen change.
func (s *server) requestRefreshes() {
	for capability, method := range map[string]string{
		"inlayHint":      "workspace/inlayHint/refresh",
		"semanticTokens": "workspace/semanticTokens/refresh",
		"diagnostics":    "workspace/diagnostic/refresh",
	} {
		needed := capability != "diagnostics" || s.client.onlyPulls()
		if needed && s.client.supports("workspace", capability, "refreshSupport") {
			s.background(method, func() { s.request(method, nil) })
		}
	}
}

// rescanDisk is for when files may have changed on disk.
func (s *server) rescanDisk() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.setOverlay(s.freshOverlay(), nil)
}

// freshOverlay returns the same texts over a new view of the disk. It needs the lock.
func (s *server) freshOverlay() *overlay {
	return newOverlay(&diskView{folders: s.workspace.folders(), events: s.overlay.events}, s.overlay.texts)
}

// refreshOpen brings the open documents that have imports into an overlay.
func (s *server) refreshOpen(ctx context.Context, o *overlay) {
	for key := range o.texts {
		s.mu.Lock()
		doc := s.documents[key]
		if s.overlay != o {
			s.mu.Unlock()
			return
		}
		old := doc.current
		s.mu.Unlock()
		if old.overlay == o || old.standsAlone() {
			continue
		}
		before := old.during(ctx).result()
		if old.standsAlone() {
			continue
		}
		r, err := s.modules.check(ctx, o, o.nameOf(old.text()), before.File)
		if err == nil && s.advance(doc, o, r) {
			s.importersChanged.Store(true)
			s.notify("metaphor/importsChanged", map[string]string{"uri": string(old.uri)})
		}
	}
}

// advance gives a document its result in a later overlay, and reports whether that is another.
func (s *server) advance(doc *document, o *overlay, r *check.Result) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.overlay != o {
		return false
	}
	old := doc.current
	next := *old
	before := old.checked.Load()
	next.overlay = o
	doc.current = &next
	if sameSources(before, r, map[*check.Result]bool{}) {
		return false
	}
	next.findings = newFindings(r)
	s.scheduleSearch(doc)
	warnings := old.warnings.Load()
	showsWarnings := warnings != nil && len(*warnings) > 0
	if showsWarnings || !sameDiagnostics(before, r) {
		s.republish(doc)
	}
	return true
}

func sameDiagnostics(a, b *check.Result) bool {
	return slices.EqualFunc(a.Diagnostics, b.Diagnostics, func(a, b syntax.Diagnostic) bool { return reflect.DeepEqual(a, b) })
}

// sameSources reports whether two results come from the same texts, those of their imports too.
func sameSources(a, b *check.Result, seen map[*check.Result]bool) bool {
	if a == nil || b == nil || a == b || seen[b] {
		return (a == nil) == (b == nil)
	}
	seen[b] = true
	return a.Name == b.Name && a.File.Text == b.File.Text && sameDiagnostics(a, b) &&
		slices.EqualFunc(a.File.Imports(), b.File.Imports(), func(m, n *syntax.Import) bool {
			return sameSources(a.Imported(m), b.Imported(n), seen)
		})
}

// withImports returns a file and the files that it imports, directly or not, but for those seen already.
func withImports(root *check.Result, seen map[string]bool) (found []*check.Result) {
	for todo := []*check.Result{root}; len(todo) > 0; todo = todo[1:] {
		if r := todo[0]; r != nil && !seen[r.Name] {
			found = append(found, r)
			seen[r.Name] = true
			todo = append(todo, converted(r.File.Imports(), r.Imported)...)
		}
	}
	return found
}

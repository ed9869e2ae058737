package lsp

import (
	"context"
	"maps"
	"reflect"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
)

const (
	// headStart lets an edited document's own diagnostics leave before its importers take a processor.
	headStart = 2 * time.Millisecond
	// closedPause is how long nothing must change before the files that are not open are looked at.
	closedPause = 100 * time.Millisecond
)

// enter makes a world the present one, and has the other files follow what changed in it.
// The edited version, if there is one, is checked before them. It needs the lock.
func (s *server) enter(w *world, edited *snapshot) {
	s.world = w
	if s.stopRefresh != nil {
		s.stopRefresh()
	}
	ctx, stop := context.WithCancel(s.life)
	s.stopRefresh = stop
	s.background("following imports", func() {
		var superseded error
		defer s.survive("following imports", &superseded)
		pause(ctx, min(headStart, s.closedPause))
		if edited != nil {
			edited.during(ctx).result()
		}
		s.refreshOpen(ctx, w)
		pause(ctx, s.closedPause)
		if s.importersChanged.Swap(false) {
			s.askToAskAgain()
		}
		s.refreshClosed(ctx, w)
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

// askToAskAgain has the client renew what it shows in documents that it has not seen change.
func (s *server) askToAskAgain() {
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

// lookAgain is for when files may have changed on disk.
func (s *server) lookAgain() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.enter(s.nextEra(), nil)
}

// nextEra needs the lock.
func (s *server) nextEra() *world {
	return newWorld(&era{folders: s.workspace.folders(), events: s.world.events}, s.world.texts)
}

// refreshOpen brings the open documents that have imports into a world.
func (s *server) refreshOpen(ctx context.Context, w *world) {
	for key := range w.texts {
		s.mu.Lock()
		doc := s.documents[key]
		if s.world != w {
			s.mu.Unlock()
			return
		}
		old := doc.current
		s.mu.Unlock()
		if old.world == w || old.standsAlone() {
			continue
		}
		before := old.during(ctx).result()
		if old.standsAlone() {
			continue
		}
		r, err := s.modules.check(ctx, w, w.nameOf(old.text()), before.File)
		if err == nil && s.advance(doc, w, r) {
			s.importersChanged.Store(true)
			s.notify("metaphor/importsChanged", map[string]string{"uri": string(old.uri)})
		}
	}
}

// advance gives a document its result in a later world, and reports whether that is another.
func (s *server) advance(doc *document, w *world, r *check.Result) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.world != w {
		return false
	}
	old := doc.current
	next := *old
	before := old.checked.Load()
	next.world = w
	doc.current = &next
	if sameSources(before, r, map[*check.Result]bool{}) {
		return false
	}
	next.findings = found(r)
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

// refreshClosed publishes the diagnostics of the closed files that bear on the open ones:
// those that import them, directly or not, and all that either kind imports.
func (s *server) refreshClosed(ctx context.Context, w *world) {
	open := w.named()
	if len(open) == 0 {
		s.patrol.assign(nil)
		s.publishClosed(w, nil)
		return
	}
	imports := s.imports(ctx, w)
	reports := map[string]*document{}
	seen := map[string]bool{}
	var imported []string
	for i, name := range w.withImporters(imports, slices.Sorted(maps.Keys(open))) {
		if len(imports[name]) == 0 {
			continue
		}
		root, err := s.modules.check(ctx, w, name, nil)
		cancel.Check(ctx)
		if err != nil {
			continue
		}
		for _, r := range reach(root, seen) {
			shown := r.Diagnostics
			isClosedRoot := i >= len(open)
			if isClosedRoot { // or one slip in a module would fill the list of problems
				shown = withoutNotesAtImports(r)
			} else {
				imported = append(imported, w.importsOnDisk(r)...)
			}
			if _, isOpen := open[r.Name]; !isOpen && len(shown) > 0 && !isStdPath(r.Name) {
				snap := s.snapshotOf(w, r).during(ctx)
				reports[documentKey(string(snap.uri))] = &document{uri: snap.uri, onDisk: converted(shown, snap.diagnostic)}
			}
		}
	}
	s.patrol.assign(imported)
	s.publishClosed(w, reports)
}

// reach returns a file and the files that it imports, directly or not, but for those seen already.
func reach(root *check.Result, seen map[string]bool) (found []*check.Result) {
	for todo := []*check.Result{root}; len(todo) > 0; todo = todo[1:] {
		if r := todo[0]; r != nil && !seen[r.Name] {
			found = append(found, r)
			seen[r.Name] = true
			todo = append(todo, converted(r.File.Imports(), r.Imported)...)
		}
	}
	return found
}

// withoutNotesAtImports leaves out the diagnostics that only say that a module has errors.
func withoutNotesAtImports(r *check.Result) []syntax.Diagnostic {
	return slices.DeleteFunc(slices.Clone(r.Diagnostics), func(d syntax.Diagnostic) bool { return d.Code == "broken-module" })
}

func (s *server) publishClosed(w *world, reports map[string]*document) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.world != w {
		return
	}
	for key, report := range reports {
		if s.documents[key] == nil {
			s.documents[key] = &document{uri: report.uri}
		}
	}
	for key, doc := range s.documents {
		var diagnostics []protocol.Diagnostic
		if report := reports[key]; report != nil {
			diagnostics = report.onDisk
		}
		if doc.current == nil && !reflect.DeepEqual(doc.onDisk, diagnostics) {
			doc.onDisk = diagnostics
			s.republish(doc)
		}
	}
}

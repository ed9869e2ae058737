package lsp

import (
	"context"
	"maps"
	"reflect"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
)

// refreshClosed publishes the diagnostics of the closed files that bear on the open ones:
// those that import them, directly or not, and all that either kind imports.
func (s *server) refreshClosed(ctx context.Context, o *overlay) {
	open := o.named()
	if len(open) == 0 {
		s.poller.assign(nil)
		s.publishClosed(o, nil)
		return
	}
	imports := s.imports(ctx, o)
	reports := map[string]*document{}
	seen := map[string]bool{}
	var imported []string
	for i, name := range o.withImporters(imports, slices.Sorted(maps.Keys(open))) {
		if len(imports[name]) == 0 {
			continue
		}
		root, err := s.modules.check(ctx, o, name, nil)
		cancel.Check(ctx)
		if err != nil {
			continue
		}
		for _, r := range withImports(root, seen) {
			shown := r.Diagnostics
			isClosedRoot := i >= len(open)
			if isClosedRoot { // or one slip in a module would fill the list of problems
				shown = withoutNotesAtImports(r)
			} else {
				imported = append(imported, o.importsOnDisk(r)...)
			}
			if _, isOpen := open[r.Name]; !isOpen && len(shown) > 0 && !isStdPath(r.Name) {
				snap := s.snapshotOf(o, r).during(ctx)
				reports[documentKey(string(snap.uri))] = &document{uri: snap.uri, onDisk: converted(shown, snap.diagnostic)}
			}
		}
	}
	s.poller.assign(imported)
	s.publishClosed(o, reports)
}

// withoutNotesAtImports leaves out the diagnostics that only say that a module has errors.
func withoutNotesAtImports(r *check.Result) []syntax.Diagnostic {
	return slices.DeleteFunc(slices.Clone(r.Diagnostics), func(d syntax.Diagnostic) bool { return d.Code == "broken-module" })
}

func (s *server) publishClosed(o *overlay, reports map[string]*document) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.overlay != o {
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

package lsp

import (
	"context"
	"maps"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/lsp/internal/ide"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

const maxWorkspaceSymbols = 500

// A closedFile is what was last read of a source that is not open.
type closedFile struct {
	stamp
	path    string // as it was found
	symbols []protocol.SymbolInformation
}

func routeWorkspaceSymbols(s *server, raw []byte) (answer, error) {
	params, err := decode[protocol.WorkspaceSymbolParams](raw)
	open := s.snapshots()
	s.mu.Lock()
	defer s.mu.Unlock()
	now := s.freshOverlay().diskView
	return func(ctx context.Context) (any, error) { return s.workspaceSymbols(ctx, now, open, params.Query) }, err
}

func (s *server) workspaceSymbols(ctx context.Context, now *diskView, open []*snapshot, query string) (any, error) {
	type match struct {
		rank   int
		symbol *protocol.SymbolInformation
	}
	var matches []match
	search := func(symbols []protocol.SymbolInformation) {
		for i, symbol := range symbols {
			cancel.Check(ctx)
			if rank, ok := ide.FuzzyRank(query, symbol.Name); ok {
				matches = append(matches, match{rank, &symbols[i]})
			}
		}
	}
	isOpen := map[string]bool{}
	for _, snap := range open {
		if path, ok := snap.path(); ok {
			isOpen[now.follow(path).path] = true
		}
		search(s.client.flatSymbols(ctx, snap.uri, snap.lines, snap.during(ctx).result().File))
	}
	closed := s.workspace.closedFiles(ctx, s.client, now, isOpen)
	for _, path := range slices.Sorted(maps.Keys(closed)) {
		search(closed[path].symbols)
	}
	slices.SortStableFunc(matches, func(a, b match) int { return a.rank - b.rank })
	best := matches[:min(len(matches), maxWorkspaceSymbols)]
	return converted(best, func(m match) *protocol.SymbolInformation { return m.symbol }), ctx.Err()
}

// closedFiles walks the folders, and parses the sources that changed since it last did.
// What cannot be read has no symbols.
func (w *workspace) closedFiles(ctx context.Context, c *client, now *diskView, isOpen map[string]bool) map[string]closedFile {
	w.reading.Lock()
	defer w.reading.Unlock()
	found := map[string]closedFile{}
	for path := range now.sources(ctx) {
		target := now.follow(path).path
		if _, seen := found[target]; !isOpen[target] && (!seen || path == target) {
			found[target] = w.files[target].refreshed(ctx, c, path, now.stampOf(target))
			w.files[target] = found[target] // the next keystroke cancels a search, and should not start from nothing
		}
	}
	w.files = maps.Clone(found)
	return found
}

func (old closedFile) refreshed(ctx context.Context, c *client, path string, now stamp) closedFile {
	cancel.Check(ctx)
	if path == old.path && old.vouchesFor(now) {
		return old
	}
	text, err := readSource(path)
	if err != nil {
		return closedFile{}
	}
	calculus, _ := source.CalculusOf(path)
	f, err := (&syntax.File{Calculus: calculus}).ReparseContext(ctx, text)
	if err != nil {
		return old
	}
	return closedFile{now, path, c.flatSymbols(ctx, uri.File(path), source.NewLines(text), f)}
}

package lsp

import (
	"context"
	"io/fs"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/lsp/internal/ide"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

const (
	maxWorkspaceSymbols = 500
	// maxWalked bounds what is done at each pause or key in a folder that turns out to be someone's whole disk.
	maxWalked = 100_000
)

// A workspace knows the client's folders, and the symbols of the files in them that are not open.
type workspace struct {
	mu    sync.Mutex
	roots map[string]bool // the folders, by path

	reading sync.Mutex            // is never taken by the reader, which must not wait for a disk
	files   map[string]closedFile // by resolved path
}

type closedFile struct {
	stamp
	path    string // as it was found
	symbols []protocol.SymbolInformation
}

// begin takes the folders from the newest of the three parameters of initialize that has any.
func (w *workspace) begin(params map[string]any) {
	w.roots = map[string]bool{}
	w.files = map[string]closedFile{}
	w.change(nil, params["workspaceFolders"])
	if len(w.roots) == 0 {
		w.change(nil, []any{map[string]any{"uri": params["rootUri"]}})
	}
	if path, _ := params["rootPath"].(string); len(w.roots) == 0 && filepath.IsAbs(path) {
		w.roots[filepath.Clean(path)] = true
	}
}

func (s *server) didChangeWorkspaceFolders(params any) error {
	s.workspace.change(at(params, "event", "removed"), at(params, "event", "added"))
	s.lookAgain()
	return nil
}

func (w *workspace) change(removed, added any) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, path := range folderPaths(removed) {
		delete(w.roots, path)
	}
	for _, path := range folderPaths(added) {
		w.roots[path] = true
	}
}

// folderPaths returns those of a list of the protocol's folders that are on disk.
func folderPaths(list any) (paths []string) {
	folders, _ := list.([]any)
	for _, folder := range folders {
		spelled, _ := at(folder, "uri").(string)
		if path, ok := pathOf(spelled); ok && spelled != "" {
			paths = append(paths, filepath.Clean(path))
		}
	}
	return paths
}

func (w *workspace) folders() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Sorted(maps.Keys(w.roots))
}

func routeWorkspaceSymbols(s *server, raw []byte) (answer, error) {
	params, err := decode[protocol.WorkspaceSymbolParams](raw)
	open := s.snapshots()
	s.mu.Lock()
	defer s.mu.Unlock()
	now := s.nextEra().era
	return func(ctx context.Context) (any, error) { return s.workspaceSymbols(ctx, now, open, params.Query) }, err
}

func (s *server) workspaceSymbols(ctx context.Context, now *era, open []*snapshot, query string) (any, error) {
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
func (w *workspace) closedFiles(ctx context.Context, c *client, now *era, isOpen map[string]bool) map[string]closedFile {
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

// sources yields the paths of the sources in the workspace's folders.
func (e *era) sources(ctx context.Context) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, folder := range e.folders {
			walked := 0
			readDir := func(path string) ([]fs.DirEntry, error) {
				cancel.Check(ctx)
				if walked > maxWalked && !e.walkAll {
					return nil, nil
				}
				entries, err := os.ReadDir(path)
				walked += len(entries)
				return entries, err
			}
			for path, err := range files.Sources(folder, readDir) {
				if err == nil && !yield(path) {
					return
				}
			}
		}
	}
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

package lsp

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/ide"
	"github.com/metaphor/metaphor/internal/source"
	"github.com/metaphor/metaphor/syntax"
)

const (
	maxWorkspaceSymbols = 500
	// maxWalked bounds the search of a folder that turns out to be someone's whole disk.
	maxWalked = 100_000
	// maxSourceSize is the parser's limit, beyond which reading a file is of no use.
	maxSourceSize = 16 << 20
)

// A workspace knows the client's folders, and the symbols of the files in them that are not open.
type workspace struct {
	mu      sync.Mutex
	changed map[uri.URI]bool // the folders added (true) or removed since initialize

	reading sync.Mutex // is never taken by the reader, which must not wait for a disk
	files   map[string]closedFile
}

type closedFile struct {
	size     int64
	modified time.Time
	symbols  []protocol.SymbolInformation
}

func (s *server) didChangeWorkspaceFolders(raw []byte) error {
	params, err := decode[protocol.DidChangeWorkspaceFoldersParams](raw)
	if err != nil {
		return err
	}
	w := &s.workspace
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.changed == nil {
		w.changed = map[uri.URI]bool{}
	}
	for _, folder := range params.Event.Removed {
		w.changed[folder.URI] = false
	}
	for _, folder := range params.Event.Added {
		w.changed[folder.URI] = true
	}
	return nil
}

func (w *workspace) folders(c *client) (paths []string) {
	present := map[uri.URI]bool{}
	initial, _ := c.params.WorkspaceFolders.Get()
	for _, folder := range initial {
		present[folder.URI] = true
	}
	if root := c.params.RootURI; len(initial) == 0 && root != nil { //nolint:staticcheck // all that older clients send
		present[*root] = true
	}
	w.mu.Lock()
	maps.Copy(present, w.changed)
	w.mu.Unlock()
	for folder, ok := range present {
		if ok && folder.IsFile() {
			paths = append(paths, folder.FsPath())
		}
	}
	return paths
}

func workspaceSymbols(ctx context.Context, s *server, open []*snapshot, params *protocol.WorkspaceSymbolParams) (any, error) {
	type match struct {
		rank   int
		symbol *protocol.SymbolInformation
	}
	var matches []match
	search := func(symbols []protocol.SymbolInformation) {
		for i, symbol := range symbols {
			if rank, ok := ide.FuzzyRank(params.Query, symbol.Name); ok {
				matches = append(matches, match{rank, &symbols[i]})
			}
		}
	}
	isOpen := map[string]bool{}
	for _, snap := range open {
		isOpen[documentKey(string(snap.uri))] = true
		search(s.client.flatSymbols(snap.uri, snap.lines, snap.result().File))
	}
	closed := s.workspace.closedFiles(ctx, s.client, isOpen)
	for _, path := range slices.Sorted(maps.Keys(closed)) {
		search(closed[path].symbols)
	}
	slices.SortStableFunc(matches, func(a, b match) int { return a.rank - b.rank })
	best := matches[:min(len(matches), maxWorkspaceSymbols)]
	return converted(best, func(m match) *protocol.SymbolInformation { return m.symbol }), ctx.Err()
}

// closedFiles walks the folders, and parses the sources that changed since it last did.
// What cannot be read has no symbols.
func (w *workspace) closedFiles(ctx context.Context, c *client, isOpen map[string]bool) map[string]closedFile {
	w.reading.Lock()
	defer w.reading.Unlock()
	files := map[string]closedFile{}
	for _, folder := range w.folders(c) {
		root, walked := folder+string(filepath.Separator), 0 // with the separator, a link to a folder is followed
		_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			calculus, isSource := source.CalculusOf(path)
			switch walked++; {
			case ctx.Err() != nil || walked > maxWalked:
				return filepath.SkipAll
			case err != nil:
			case entry.IsDir() && path != root && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"):
				return filepath.SkipDir
			case isSource && !isOpen[string(uri.File(path))]:
				files[path] = w.files[path].refreshed(c, path, calculus)
			}
			return nil
		})
	}
	if ctx.Err() != nil { // the next keystroke cancels a search, and should not start from nothing
		for path, file := range w.files {
			if _, seen := files[path]; !seen {
				files[path] = file
			}
		}
	}
	w.files = files
	return files
}

func (old closedFile) refreshed(c *client, path string, calculus syntax.Calculus) closedFile {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > maxSourceSize {
		return closedFile{}
	}
	if info.Size() == old.size && info.ModTime().Equal(old.modified) {
		return old
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return closedFile{}
	}
	fresh := closedFile{size: info.Size(), modified: info.ModTime()}
	if text, _, err := source.Decode(data); err == nil {
		fresh.symbols = c.flatSymbols(uri.File(path), source.NewLines(text), syntax.Parse(text, calculus))
	}
	return fresh
}

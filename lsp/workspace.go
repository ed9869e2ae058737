package lsp

import (
	"maps"
	"path/filepath"
	"slices"
	"sync"
)

// A workspace knows the client's folders, and the symbols of the files in them that are not open.
type workspace struct {
	mu    sync.Mutex
	roots map[string]bool // the folders, by path

	reading sync.Mutex            // is never taken by the reader, which must not wait for a disk
	files   map[string]closedFile // by resolved path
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
	s.rescanDisk()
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

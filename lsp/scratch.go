package lsp

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"go.lsp.dev/uri"
)

// A scratchFolder holds the files that show results in a client with no plugin.
// It is private to the user, and made only when needed.
type scratchFolder struct {
	mu      sync.Mutex
	root    string
	removed bool
	folders map[uri.URI]string // one to a document, as two may have the same name
}

var errStopping = errors.New("the server is stopping")

// path returns the place for a file that is named after a document and has this ending.
func (f *scratchFolder) path(document uri.URI, ending string) (path string, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.removed {
		return "", errStopping
	}
	if _, missing := os.Stat(f.root); missing != nil { // at first, or after a clean-up of old files
		if f.root, err = os.MkdirTemp("", "metaphor-"); err != nil {
			return "", err
		}
		f.folders = map[uri.URI]string{}
	}
	if f.folders[document] == "" {
		f.folders[document] = filepath.Join(f.root, strconv.Itoa(len(f.folders)+1))
	}
	return filepath.Join(f.folders[document], stem(document)+ending), os.MkdirAll(f.folders[document], 0o700)
}

// write replaces a file all at once, since the editor may be reading it.
func (f *scratchFolder) write(path, text string) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.removed {
		return errStopping
	}
	draft := filepath.Join(f.root, "draft")
	if err := os.WriteFile(draft, []byte(text), 0o600); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

func (f *scratchFolder) remove() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.removed = true
	return os.RemoveAll(f.root)
}

// stem returns a document's name without its extension, fit to begin a file name on any system.
func stem(document uri.URI) string {
	name := baseName(document)
	letters := []rune(strings.TrimSuffix(name, filepath.Ext(name)))
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, string(letters[:min(len(letters), 50)]))
	if name == "" {
		return "untitled"
	}
	return name
}

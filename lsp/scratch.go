package lsp

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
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
	folders int // made so far
	files   map[scratchFile]string
}

// A scratchFile is one kind of result for one document.
type scratchFile struct {
	document uri.URI
	ending   string
}

var errStopping = errors.New("the server is stopping")

// scratchPath goes by the shape of a path, since an editor may start another server for a file outside its project.
var scratchPath = regexp.MustCompile(`/metaphor-\d+/\d+/[^/]+$`)

func (snap *snapshot) isScratch() bool { return scratchPath.MatchString(string(snap.uri)) }

// path returns a file's place. Each has a folder to itself, as two may have the same name.
func (f *scratchFolder) path(file scratchFile) (path string, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.prepare(); err != nil {
		return "", err
	}
	if f.files[file] == "" {
		f.folders++
		f.files[file] = filepath.Join(f.root, strconv.Itoa(f.folders), stem(file.document)+file.ending)
	}
	return f.files[file], os.MkdirAll(filepath.Dir(f.files[file]), 0o700)
}

// prepare needs the lock.
func (f *scratchFolder) prepare() (err error) {
	if f.removed {
		return errStopping
	}
	if _, missing := os.Stat(f.root); missing != nil { // at first, or after a clean-up of old files
		f.files = map[scratchFile]string{}
		f.root, err = os.MkdirTemp("", "metaphor-")
	}
	return err
}

// readOnly returns the place of a file whose text never changes.
func (f *scratchFolder) readOnly(name, text string) (string, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if err := f.prepare(); err != nil {
		return "", err
	}
	path := filepath.Join(f.root, name)
	if holds(path, text) {
		return path, nil
	}
	_ = os.Remove(path) // someone may have forced a change on it
	return path, errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o400))
}

// move deletes a file, and returns a place for it that no editor has seen. The old folder
// stays, since an editor may be running programs in it.
func (f *scratchFolder) move(file scratchFile) (string, error) {
	f.mu.Lock()
	_ = os.Remove(f.files[file]) // at worst it goes with the rest
	delete(f.files, file)
	f.mu.Unlock()
	return f.path(file)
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
	if os.RemoveAll(f.root) == nil {
		return nil
	}
	// On Windows that takes a recent way of deleting, which not every system has.
	var paths []string
	err := filepath.WalkDir(f.root, func(path string, _ fs.DirEntry, err error) error {
		paths = append(paths, path)
		return err
	})
	for _, path := range slices.Backward(paths) {
		err = errors.Join(err, os.Remove(path))
	}
	return err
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

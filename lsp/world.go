package lsp

import (
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A world is what imports lead to at one moment: the texts in the editor, over the disk. It is immutable.
type world struct {
	*era
	texts map[string]openText // by documentKey
	// named has the same texts by the names of their modules. Of two documents for one file, it has one.
	named func() map[string]openText
}

// An openText is a version of a document, without what is known of it.
type openText struct {
	uri      uri.URI
	path     string // empty if it is not a source file
	calculus syntax.Calculus
	version  int32
	lines    *source.Lines
}

// An era lasts until there is a reason to think that files have changed. In it, each link is followed once.
type era struct {
	folders []string     // of the workspace
	walkAll bool         // whether the folders are walked to their end, however large
	events  *eventCounts // the same in every era
	places  sync.Map     // a place for each path
	speller files.Speller
}

// A place is where a path leads, or would lead if the file were there.
type place struct {
	path    string
	missing error
}

func newWorld(e *era, texts map[string]openText) *world {
	w := &world{era: e, texts: texts}
	w.named = sync.OnceValue(func() map[string]openText {
		named := make(map[string]openText, len(texts))
		for _, text := range texts {
			name := e.nameOf(text)
			if other, taken := named[name]; !taken || text.outranks(other, name) {
				named[name] = text
			}
		}
		return named
	})
	return w
}

// outranks chooses between two documents for the file of some name: the one that is open under that very path wins,
// and else the first by URI.
func (text openText) outranks(other openText, name string) bool {
	return other.path != name && (text.path == name || text.uri < other.uri)
}

// exhaustive returns the same texts over a new look at the whole workspace, for an answer that must miss no file.
func (w *world) exhaustive() *world {
	return newWorld(&era{folders: w.folders, walkAll: true, events: w.events}, w.texts)
}

// with returns the world in which a document has this version, or is closed if that is nil.
func (w *world) with(key string, snap *snapshot) *world {
	texts := maps.Clone(w.texts)
	delete(texts, key)
	if snap != nil {
		texts[key] = snap.text()
	}
	return newWorld(w.era, texts)
}

func (snap *snapshot) text() openText {
	return openText{snap.uri, snap.history.path, snap.history.calculus, snap.version, snap.lines}
}

// nameOf returns the name of a document's module. One that is not a source file gets a name that
// no import can spell: in its own folder if it has one, and else in the workspace's.
func (e *era) nameOf(text openText) string {
	if text.path != "" {
		return e.follow(text.path).path
	}
	folder, _ := os.Getwd()
	if path, ok := pathOf(string(text.uri)); ok && !strings.HasSuffix(path, string(filepath.Separator)) {
		folder = filepath.Dir(path)
	} else if len(e.folders) > 0 {
		folder = e.folders[0]
	}
	return filepath.Join(e.follow(folder).path, "-"+url.QueryEscape(string(text.uri))+"."+text.calculus.String())
}

// follow resolves the symbolic links and the letter case of a path, as far as it exists.
func (e *era) follow(path string) place {
	if known, ok := e.places.Load(path); ok {
		return known.(place)
	}
	found := place{path: path}
	if folder := filepath.Dir(path); folder != path {
		found.path = e.speller.Spell(filepath.Join(e.follow(folder).path, filepath.Base(path)), os.Lstat, os.ReadDir)
	} else if filepath.VolumeName(path) != "" {
		found.path = strings.ToLower(path) // a drive or a share, as pathOf has a drive
	}
	info, err := os.Lstat(found.path)
	found.missing = err
	if err == nil && info.Mode()&fs.ModeSymlink != 0 {
		target, err := filepath.EvalSymlinks(found.path)
		found.missing = err
		if err == nil && target != found.path {
			found = e.follow(target)
		}
	}
	e.places.Store(path, found)
	return found
}

// uriOf spells a resolved path as the client would, which may know its folder by a link.
func (e *era) uriOf(path string) uri.URI {
	for _, folder := range e.folders {
		if rest, ok := below(e.follow(folder).path, path); ok {
			return uri.File(filepath.Join(folder, rest))
		}
	}
	return uri.File(path)
}

// below returns the rest of a path that is root, or is inside it.
func below(root, path string) (string, bool) {
	rest, ok := strings.CutPrefix(path, root)
	return rest, ok && (rest == "" || os.IsPathSeparator(rest[0]))
}

// list returns the names in a folder, with those of documents that are yet to be saved there.
func (w *world) list(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	names := converted(entries, fs.DirEntry.Name)
	for name, text := range w.named() {
		if text.path != "" && filepath.Dir(name) == w.follow(folder).path {
			names = append(names, filepath.Base(name))
			err = nil
		}
	}
	slices.Sort(names)
	return slices.Compact(names), err
}

// canonical returns the name of the module at a path.
func (w *world) canonical(path string) (string, error) {
	found := w.follow(path)
	if _, open := w.named()[found.path]; found.missing != nil && !open {
		return "", found.missing
	}
	return found.path, nil
}

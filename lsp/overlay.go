package lsp

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// An overlay is what imports lead to at one moment: the texts in the editor, over the disk. It is immutable.
type overlay struct {
	*diskView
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

func newOverlay(d *diskView, texts map[string]openText) *overlay {
	o := &overlay{diskView: d, texts: texts}
	o.named = sync.OnceValue(func() map[string]openText {
		named := make(map[string]openText, len(texts))
		for _, text := range texts {
			name := d.nameOf(text)
			if other, taken := named[name]; !taken || text.outranks(other, name) {
				named[name] = text
			}
		}
		return named
	})
	return o
}

// outranks chooses between two documents for the file of some name: the one that is open under that very path wins,
// and else the first by URI.
func (text openText) outranks(other openText, name string) bool {
	return other.path != name && (text.path == name || text.uri < other.uri)
}

// exhaustive returns the same texts over a new look at the whole workspace, for an answer that must miss no file.
func (o *overlay) exhaustive() *overlay {
	return newOverlay(&diskView{folders: o.folders, walkAll: true, events: o.events}, o.texts)
}

// with returns the overlay in which a document has this version, or is closed if that is nil.
func (o *overlay) with(key string, snap *snapshot) *overlay {
	texts := maps.Clone(o.texts)
	delete(texts, key)
	if snap != nil {
		texts[key] = snap.text()
	}
	return newOverlay(o.diskView, texts)
}

func (snap *snapshot) text() openText {
	return openText{snap.uri, snap.history.path, snap.history.calculus, snap.version, snap.lines}
}

// list returns the names in a folder, with those of documents that are yet to be saved there.
func (o *overlay) list(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	names := converted(entries, fs.DirEntry.Name)
	for name, text := range o.named() {
		if text.path != "" && filepath.Dir(name) == o.follow(folder).path {
			names = append(names, filepath.Base(name))
			err = nil
		}
	}
	slices.Sort(names)
	return slices.Compact(names), err
}

// canonical returns the name of the module at a path.
func (o *overlay) canonical(path string) (string, error) {
	found := o.follow(path)
	if _, open := o.named()[found.path]; found.missing != nil && !open {
		return "", found.missing
	}
	return found.path, nil
}

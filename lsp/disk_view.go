package lsp

import (
	"context"
	"io/fs"
	"iter"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/internal/files"
)

// A diskView is what has been seen of the disk. It lasts until there is a reason to think that files have changed.
// In it, each link is followed once.
type diskView struct {
	folders []string     // of the workspace
	walkAll bool         // whether the folders are walked to their end, however large
	events  *eventCounts // the same in every view
	paths   sync.Map     // a resolvedPath for each path
	speller files.Speller
}

// A resolvedPath is where a path leads, or would lead if the file were there.
type resolvedPath struct {
	path    string
	missing error
}

// nameOf returns the name of a document's module. One that is not a source file gets a name that
// no import can spell: in its own folder if it has one, and else in the workspace's.
func (d *diskView) nameOf(text openText) string {
	if text.path != "" {
		return d.follow(text.path).path
	}
	folder, _ := os.Getwd()
	if path, ok := pathOf(string(text.uri)); ok && !strings.HasSuffix(path, string(filepath.Separator)) {
		folder = filepath.Dir(path)
	} else if len(d.folders) > 0 {
		folder = d.folders[0]
	}
	return filepath.Join(d.follow(folder).path, "-"+url.QueryEscape(string(text.uri))+"."+text.calculus.String())
}

// follow resolves the symbolic links and the letter case of a path, as far as it exists.
func (d *diskView) follow(path string) resolvedPath {
	if known, ok := d.paths.Load(path); ok {
		return known.(resolvedPath)
	}
	found := resolvedPath{path: path}
	if folder := filepath.Dir(path); folder != path {
		found.path = d.speller.Spell(filepath.Join(d.follow(folder).path, filepath.Base(path)), os.Lstat, os.ReadDir)
	} else if filepath.VolumeName(path) != "" {
		found.path = strings.ToLower(path) // a drive or a share, as pathOf has a drive
	}
	info, err := os.Lstat(found.path)
	found.missing = err
	if err == nil && info.Mode()&fs.ModeSymlink != 0 {
		target, err := filepath.EvalSymlinks(found.path)
		found.missing = err
		if err == nil && target != found.path {
			found = d.follow(target)
		}
	}
	d.paths.Store(path, found)
	return found
}

// uriOf spells a resolved path as the client would, which may know its folder by a link.
func (d *diskView) uriOf(path string) uri.URI {
	for _, folder := range d.folders {
		if rest, ok := below(d.follow(folder).path, path); ok {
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

// maxWalked bounds what is done at each pause or key in a folder that turns out to be someone's whole disk.
const maxWalked = 100_000

// sources yields the paths of the sources in the workspace's folders.
func (d *diskView) sources(ctx context.Context) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, folder := range d.folders {
			walked := 0
			readDir := func(path string) ([]fs.DirEntry, error) {
				cancel.Check(ctx)
				if walked > maxWalked && !d.walkAll {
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

package files

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// An edge is an import, and where it leads.
type edge struct {
	written string
	tried   string  // the path that it spells
	to      *module // nil if std has no such module
	err     error   // why the path leads nowhere
}

// loaded reports whether the import has a module with a text.
func (e edge) loaded() bool { return e.to != nil && e.err == nil && e.to.file != nil }

func (l *Loader) resolve(from *module, written string) edge {
	e := edge{written: written, tried: written}
	if !strings.HasPrefix(written, "std/") {
		e.tried = filepath.Join(filepath.Dir(from.name), filepath.FromSlash(written)+"."+from.calculus.String())
	} else if !IsStd(written) {
		return e
	}
	e.to, e.err = l.moduleAt(e.tried, from.calculus)
	if e.err == nil && e.to.name != e.tried && l.isMiscased(from, written) {
		e.err = fs.ErrNotExist // as on a disk where case matters, so that a program means the same on all
	}
	return e
}

// isMiscased reports whether a part of an import's path is on disk only in other letter case.
func (l *Loader) isMiscased(from *module, written string) bool {
	folder := filepath.Dir(from.name)
	for part := range strings.SplitSeq(written+"."+from.calculus.String(), "/") {
		names := l.list(folder)
		if !slices.Contains(names, part) && slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, part) }) {
			return true
		}
		folder = filepath.Join(folder, part)
	}
	return false
}

// moduleAt returns a module even with an error, so that a file which is created later has its importers.
func (l *Loader) moduleAt(path string, c syntax.Calculus) (*module, error) {
	if m := l.modules[key{path, c}]; m != nil && m.read && m.file != nil {
		return m, nil
	}
	name, err := l.locate(path)
	k := key{name, c}
	if l.modules[k] == nil {
		l.modules[k] = &module{key: k, importers: map[*module]bool{}}
	}
	return l.modules[k], err
}

// locate returns the canonical path, or with an error the one that a file would have if it were created there.
func (l *Loader) locate(path string) (string, error) {
	if IsStd(path) {
		return path, nil
	}
	name, err := l.reader.Canonical(path)
	if err != nil {
		name = l.inCanonicalFolder(path)
	}
	return name, err
}

// inCanonicalFolder follows the links in all but the last part of a path.
func (l *Loader) inCanonicalFolder(path string) string {
	path = filepath.Clean(path)
	folder := filepath.Dir(path)
	if folder == path || IsStd(path) {
		return path
	}
	folder, _ = l.locate(folder)
	return filepath.Join(folder, filepath.Base(path))
}

// dropIfUnused forgets a missing file that nothing imports, such as each prefix of a path that is being typed.
func (l *Loader) dropIfUnused(m *module) {
	if m.file == nil && len(m.importers) == 0 && len(m.imports) == 0 {
		delete(l.modules, m.key)
	}
}

// shown returns a path as a message in the module spells it: from its folder.
func (m *module) shown(path string) string {
	if relative, err := filepath.Rel(filepath.Dir(m.name), path); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

package files

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A Reader gives a [Loader] its files. The error for a missing one wraps [io/fs.ErrNotExist], and
// any other is shown to the user.
type Reader interface {
	// Canonical returns the one absolute path, without links and in the disk's letter case, of a file or folder.
	Canonical(path string) (string, error)
	// Read returns the decoded text of a file.
	Read(path string) (string, error)
	// List returns the names of the files and folders in a folder.
	List(folder string) ([]string, error)
}

// A Loader checks files with their modules, and keeps the results until it hears of a change.
// It is safe for concurrent use.
type Loader struct {
	reader Reader

	queue   sync.Mutex
	changes map[string]bool

	busy     chan struct{} // a lock on all that follows, which a cancelled caller need not wait for
	modules  map[key]*module
	unsure   map[*module]bool    // see [Loader.Unsure]
	listings map[string][]string // of folders, until the next change
}

// A key has a calculus since a module of std may serve both, and a link may have another extension.
type key struct {
	name     string
	calculus syntax.Calculus
}

var calculi = []syntax.Calculus{syntax.Channels, syntax.Actors}

// A module is a file that was checked or that an import names. It need not exist.
type module struct {
	key
	file *syntax.File // nil if there is none, or it cannot be read
	err  error        // why that is
	read bool         // file and err are what the reader would give; if not, no importer is current

	imports   []edge
	importers map[*module]bool

	result    *check.Result
	alternate *check.Result // for a caller's own tree of the same text
	found     outcomes      // what result was checked with
	cyclic    bool
	current   bool // result is up to date, and so is that of every module that it reaches
}

// NewLoader returns a loader that has read nothing yet.
func NewLoader(r Reader) *Loader {
	return &Loader{
		reader: r, changes: map[string]bool{}, busy: make(chan struct{}, 1),
		modules: map[key]*module{}, unsure: map[*module]bool{}, listings: map[string][]string{},
	}
}

// IsStd reports whether a name, such as that of a [check.Result], is a module of the standard library.
func IsStd(name string) bool {
	return strings.HasPrefix(name, "std/") &&
		slices.ContainsFunc(calculi, func(c syntax.Calculus) bool { return slices.Contains(std.Names(c), name) })
}

// Check returns the checked file at path. It and all that it reaches are up to date.
//
// If f is nil, the file is read. Otherwise f is the File of the result, and nothing need be at path.
// Files that import this one always see the reader's text, so an outdated f misleads no later call.
func (l *Loader) Check(ctx context.Context, path string, f *syntax.File) (*check.Result, error) {
	select {
	case l.busy <- struct{}{}:
		defer func() { <-l.busy }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	l.applyChanges()
	calculus, err := calculusOf(path, f)
	if err != nil {
		return nil, err
	}
	m, err := l.moduleAt(path, calculus)
	defer l.dropIfUnused(m)
	switch {
	case f == nil && err != nil:
		l.forget(m)
		return nil, err
	case f != nil && (!m.read || m.file == nil || m.file.Text != f.Text):
		return l.checkGiven(ctx, m, f)
	}
	if err := l.read(ctx, m); err != nil {
		return nil, err
	}
	if err := l.refresh(ctx, m); err != nil {
		return nil, err
	}
	switch {
	case m.file == nil:
		return nil, m.err
	case f == nil || f == m.file:
		return m.result, nil
	}
	return m.checkAlternate(ctx, f)
}

// forget empties the module of a file that is gone, so that it is nobody's importer.
func (l *Loader) forget(m *module) {
	m.outdate()
	m.file = nil
	m.result = nil
	m.alternate = nil
	m.found = nil
	m.read = false
	l.connect(m)
	delete(l.unsure, m)
}

func calculusOf(path string, f *syntax.File) (syntax.Calculus, error) {
	if f != nil {
		return f.Calculus, nil
	}
	for _, c := range calculi {
		if slices.Contains(std.Names(c), path) {
			return c, nil
		}
	}
	if c, ok := source.CalculusOf(path); ok {
		return c, nil
	}
	return 0, fmt.Errorf("%s: the extension is neither .lch nor .lact", path)
}

// checkGiven checks a text that the reader may not have. It stands until an importer needs the file.
func (l *Loader) checkGiven(ctx context.Context, m *module, f *syntax.File) (*check.Result, error) {
	m.read = false
	if m.file != f {
		m.file = f
		m.err = nil
		m.outdate()
	}
	defer func() {
		if m.cyclic { // its importers were checked with it
			m.outdate()
		}
	}()
	if err := l.refresh(ctx, m); err != nil {
		return nil, err
	}
	return m.result, nil
}

// checkAlternate leaves m as it is, since another tree of its text is no reason to check its importers again.
func (m *module) checkAlternate(ctx context.Context, f *syntax.File) (*check.Result, error) {
	if m.alternate == nil || m.alternate.File != f {
		alternate, err := check.Module{Name: m.name, Importer: m.found}.File(ctx, f, m.result)
		if err != nil {
			return nil, err
		}
		m.alternate = alternate
	}
	return m.alternate, nil
}

// Changed says that the text of a file changed, or that a file or folder was created or deleted.
// It does not wait for a check that is under way.
func (l *Loader) Changed(path string) {
	l.queue.Lock()
	defer l.queue.Unlock()
	l.changes[path] = true
}

// Importers returns, of the files loaded so far, those that import path or tried to, in order.
func (l *Loader) Importers(path string) []string {
	l.busy <- struct{}{}
	defer func() { <-l.busy }()
	importers := map[*module]bool{}
	for _, m := range l.named(path) {
		maps.Copy(importers, m.importers)
	}
	spelled := l.inCanonicalFolder(path)
	for m := range l.unsure { // path may be a link that leads elsewhere by now
		if slices.ContainsFunc(m.imports, func(e edge) bool { return e.tried == spelled }) {
			importers[m] = true
		}
	}
	return namesOf(importers)
}

// Unsure returns, in order, the files loaded so far with an import that has no text or goes through
// a link. Creating or deleting any file may change their diagnostics, if only in a suggestion.
func (l *Loader) Unsure() []string {
	l.busy <- struct{}{}
	defer func() { <-l.busy }()
	return namesOf(l.unsure)
}

func namesOf(modules map[*module]bool) (names []string) {
	for m := range modules {
		names = append(names, m.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (l *Loader) applyChanges() {
	l.queue.Lock()
	changes := slices.Collect(maps.Keys(l.changes))
	l.changes = map[string]bool{}
	l.queue.Unlock()
	if len(changes) == 0 {
		return
	}
	clear(l.listings)
	for m := range l.unsure {
		m.outdate()
	}
	for _, path := range changes {
		changed := l.named(path)
		if _, isSource := source.CalculusOf(path); !isSource {
			changed = append(changed, l.below(l.inCanonicalFolder(path))...)
		}
		for _, m := range changed {
			m.read = false
			m.outdate()
		}
	}
}

// named returns the modules that are at path, or where it leads.
func (l *Loader) named(path string) (found []*module) {
	target, _ := l.locate(path)
	for _, name := range slices.Compact([]string{target, l.inCanonicalFolder(path), path}) {
		for _, c := range calculi {
			if m := l.modules[key{name, c}]; m != nil {
				found = append(found, m)
			}
		}
	}
	return found
}

func (l *Loader) below(folder string) (found []*module) {
	prefix := strings.TrimSuffix(folder, string(filepath.Separator)) + string(filepath.Separator)
	for _, m := range l.modules {
		if strings.HasPrefix(m.name, prefix) {
			found = append(found, m)
		}
	}
	return found
}

// outdate marks m and all that reach it. It stops at one that is marked, so a burst of edits pays once.
func (m *module) outdate() {
	for todo := []*module{m}; len(todo) > 0; {
		m = todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if m.current {
			m.current = false
			todo = slices.AppendSeq(todo, maps.Keys(m.importers))
		}
	}
}

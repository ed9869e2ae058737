package lsp

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/syntax"
)

// modules is the loader's file system. It shows one overlay at a time, and remembers what the loader has read,
// so that it can tell the loader what differs in the next.
type modules struct {
	lock    semaphore // guards the rest
	loader  *files.Loader
	overlay *overlay

	mu      sync.Mutex // for the loader, which may ask from several goroutines
	texts   map[string]diskText
	targets map[string]string   // what Canonical said
	lists   map[string][]string // what List said
}

func newModules(o *overlay) *modules {
	m := &modules{
		lock:    newSemaphore(),
		overlay: o,
		texts:   map[string]diskText{},
		targets: map[string]string{},
		lists:   map[string][]string{},
	}
	m.loader = files.NewLoader(m)
	return m
}

// check checks a module in an overlay. Its text is f, or is read if that is nil.
func (m *modules) check(ctx context.Context, o *overlay, name string, f *syntax.File) (*check.Result, error) {
	if err := m.lock.acquire(ctx); err != nil {
		return nil, err
	}
	defer m.lock.release()
	m.enter(o)
	return m.loader.Check(ctx, name, f)
}

// imported returns what a path would lead to in a module's imports.
func (m *modules) imported(ctx context.Context, o *overlay, importer, path string, calculus syntax.Calculus) (*check.Result, error) {
	name := filepath.Join(filepath.Dir(importer), "-."+calculus.String()) // no import can spell it
	r, err := m.check(ctx, o, name, syntax.Parse("import "+path, calculus))
	if err != nil {
		return nil, err
	}
	if imports := r.File.Imports(); len(imports) == 1 && r.Imported(imports[0]) != nil {
		return r.Imported(imports[0]), nil
	}
	return nil, fmt.Errorf("there is no module %s", path)
}

// importModule returns the module that a path would name in this file's imports.
func (snap *snapshot) importModule(path string) (*check.Result, error) {
	importer := snap.overlay.nameOf(snap.text())
	module, err := snap.server.modules.imported(snap.ctx, snap.overlay, importer, path, snap.history.calculus)
	cancel.Check(snap.ctx)
	return module, err
}

// enter shows the loader another overlay.
func (m *modules) enter(o *overlay) {
	old := m.overlay
	m.overlay = o
	if old == o {
		return
	}
	if old.diskView == o.diskView && len(old.texts) == len(o.texts) && m.followEdits(old) {
		return
	}
	m.comparePaths()
	for name := range m.texts {
		m.compare(name)
	}
}

// followEdits reports whether edits are all that happened since an old overlay.
func (m *modules) followEdits(old *overlay) bool {
	for key, text := range m.overlay.texts {
		before, wasOpen := old.texts[key]
		if !wasOpen {
			return false
		}
		if before.lines != text.lines {
			m.compare(m.overlay.nameOf(text))
		}
	}
	return true
}

// compare tells the loader if a module that it has read now reads differently.
func (m *modules) compare(name string) {
	if told, asked := m.texts[name]; asked {
		if text, err := m.Read(name); text != told.text || fmt.Sprint(err) != fmt.Sprint(told.err) {
			m.loader.Changed(name)
		}
	}
}

// comparePaths tells the loader of the paths that now lead elsewhere, and of the files that have come or gone.
func (m *modules) comparePaths() {
	for path, told := range m.targets {
		m.targets[path] = fmt.Sprint(m.overlay.canonical(path))
		if m.targets[path] != told {
			m.loader.Changed(path)
		}
	}
	for folder, told := range m.lists {
		names, _ := m.List(folder)
		for _, name := range slices.Concat(told, names) {
			_, was := slices.BinarySearch(told, name)
			if _, is := slices.BinarySearch(names, name); was != is {
				m.loader.Changed(filepath.Join(folder, name))
			}
		}
	}
}

// Canonical is for the loader.
func (m *modules) Canonical(path string) (string, error) {
	name, err := m.overlay.canonical(path)
	m.mu.Lock()
	defer m.mu.Unlock()
	if _, asked := m.targets[path]; !asked {
		m.targets[path] = fmt.Sprint(name, err)
	}
	return name, err
}

// List is for the loader.
func (m *modules) List(folder string) ([]string, error) {
	names, err := m.overlay.list(folder)
	m.mu.Lock()
	defer m.mu.Unlock()
	m.lists[folder] = names
	return slices.Clone(names), err
}

// Read is for the loader.
func (m *modules) Read(name string) (string, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if text, open := m.overlay.named()[name]; open {
		m.texts[name] = diskText{text: text.lines.Text()}
	} else if m.texts[name].diskView != m.overlay.diskView {
		m.texts[name] = m.texts[name].reread(name, m.overlay.diskView)
	}
	return m.texts[name].text, m.texts[name].err
}

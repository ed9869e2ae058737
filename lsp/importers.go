package lsp

import (
	"context"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// An importIndex knows what the workspace's files on disk import, without checking any.
type importIndex struct {
	lock     semaphore // guards the rest
	diskView *diskView // in which all were last looked at
	headers  map[string]header
	current  map[string][]string // the paths that each module imports; never changed, only replaced
}

type header struct {
	stamp
	imports []string
}

var firstDeclaration = regexp.MustCompile(`(?m)^(def|type|alias|config)\s`)

// importsIn parses no more of a text than it must.
func importsIn(text string) []*syntax.Import {
	if end := firstDeclaration.FindStringIndex(text); end != nil {
		text = text[:end[0]]
	}
	if !strings.Contains(text, "import") {
		return nil
	}
	imports := slices.Clone(syntax.Parse(text, syntax.Channels).Imports())
	return slices.DeleteFunc(imports, func(n *syntax.Import) bool { return n.Path == nil })
}

func importPaths(text string) []string {
	return converted(importsIn(text), func(n *syntax.Import) string { return strings.Clone(n.Path.Name) })
}

// onDisk returns the paths that each source in the workspace's folders imports.
func (x *importIndex) onDisk(ctx context.Context, d *diskView) map[string][]string {
	err := x.lock.acquire(ctx)
	if err != nil {
		cancel.With(err)
	}
	defer x.lock.release()
	if x.diskView == d {
		return x.current
	}
	current := map[string][]string{}
	for path := range d.sources(ctx) {
		cancel.Check(ctx)
		name := d.follow(path).path
		if now := d.stampOf(name); !x.headers[name].vouchesFor(now) {
			text, _ := readSource(name) // what cannot be read imports nothing
			x.headers[name] = header{now, importPaths(text)}
		}
		current[name] = x.headers[name].imports
	}
	maps.DeleteFunc(x.headers, func(name string, _ header) bool { return current[name] == nil })
	x.diskView, x.current = d, current
	return current
}

// imports returns the paths that each file of the workspace imports, open or not.
func (s *server) imports(ctx context.Context, o *overlay) map[string][]string {
	all := maps.Clone(s.index.onDisk(ctx, o.diskView))
	for name, text := range o.named() {
		cancel.Check(ctx)
		all[name] = importPaths(text.lines.Text())
	}
	return all
}

func isStdPath(path string) bool { return strings.HasPrefix(path, "std/") }

// targetOf returns the file that an import names, before links are followed. One of std has its extension too.
func targetOf(importer, path string) string {
	if calculus, _ := source.CalculusOf(importer); isStdPath(path) {
		return path + "." + calculus.String()
	}
	return filepath.Join(filepath.Dir(importer), filepath.FromSlash(path)+filepath.Ext(importer))
}

// withImporters returns some files, then those that import them, directly or not.
func (o *overlay) withImporters(imports map[string][]string, names []string) []string {
	importers := map[string][]string{}
	for importer, paths := range imports {
		for _, path := range paths {
			target := targetOf(importer, path)
			if !isStdPath(path) {
				target = o.follow(target).path
			}
			importers[target] = append(importers[target], importer)
		}
	}
	found := slices.Clone(names)
	seen := map[string]bool{}
	for _, name := range names {
		seen[name] = true
	}
	for i := 0; i < len(found); i++ {
		slices.Sort(importers[found[i]])
		for _, importer := range importers[found[i]] {
			if !seen[importer] {
				found = append(found, importer)
				seen[importer] = true
			}
		}
	}
	return found
}

// users returns a module, or this file for nil, and then every file of the workspace that imports it,
// directly or not. It looks at the disk again, since edits may be made from its answer.
func (snap *snapshot) users(module *check.Result) []*check.Result {
	own := snap.result()
	if module == nil {
		module = own
	}
	if snap.isView() && !snap.isStd() && !isStdPath(module.Name) {
		return []*check.Result{module}
	}
	s := snap.server
	calculus := module.File.Calculus
	o := snap.overlay.exhaustive()
	imports := s.imports(snap.ctx, o)
	name := module.Name
	if isStdPath(name) {
		name += "." + calculus.String()
	}
	if own.Name != name && !snap.isView() {
		imports[own.Name] = importPaths(own.File.Text) // it may be closed, and outside the folders
	}
	var users []*check.Result
	for _, name := range o.withImporters(imports, []string{name}) {
		r := module
		var err error
		switch {
		case name == own.Name:
			r = own
		case !isStdPath(name):
			r, err = s.modules.check(snap.ctx, o, name, nil)
		}
		cancel.Check(snap.ctx)
		if err == nil {
			users = append(users, r)
		}
	}
	return users
}

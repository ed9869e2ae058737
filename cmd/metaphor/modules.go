package main

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax/source"
)

// canonical returns the name that the loader of modules has for an input. Standard input is in the current folder.
func (in *input) canonical() string {
	if path, err := (disk{}).Canonical(in.path); err == nil && in.path != standardInput {
		return path
	}
	folder, _ := disk{}.Canonical(".") // if it is gone, so are the modules
	return filepath.Join(folder, displayName(standardInput))
}

// check checks an input and what it imports, and keeps the result in it.
func (l *loader) check(ctx context.Context, in *input) (err error) {
	f := in.parse()
	if len(f.Imports()) == 0 { // so nothing need be kept of it
		in.checked, err = check.Module{Name: in.canonical()}.File(ctx, f, nil)
		return err
	}
	if l.modules == nil {
		l.modules = files.NewLoader(disk{})
	}
	in.checked, err = l.modules.Check(ctx, in.canonical(), f)
	return err
}

// pathOf returns the path of a module that an input reaches, in the way that the input's own was written.
func (in *input) pathOf(module string) string {
	path := origin.Path(in.checked, in.name, module)
	if found, _ := (disk{}).Canonical(path); found != module && !files.IsStd(module) {
		return module // a link is in the way
	}
	return path
}

// module returns a module that an input reaches, as an input for showing its diagnostics.
func (in *input) module(r *check.Result) *input {
	path := in.pathOf(r.Name)
	return &input{path: path, name: path, lines: source.NewLines(r.File.Text), checked: r}
}

// reached returns r and the modules that it leads to by way of those that are wanted,
// each once and after those that it imports.
func reached(r *check.Result, wanted func(*check.Result) bool) (all []*check.Result) {
	type visit struct {
		*check.Result
		next int // of its imports
	}
	seen := map[string]bool{r.Name: true}
	path := []visit{{r, 0}}
	for len(path) > 0 {
		top := &path[len(path)-1]
		imports := top.File.Imports()
		if top.next == len(imports) {
			all = append(all, top.Result)
			path = path[:len(path)-1]
			continue
		}
		module := top.Imported(imports[top.next])
		top.next++
		if module != nil && !seen[module.Name] && wanted(module) {
			seen[module.Name] = true
			path = append(path, visit{module, 0})
		}
	}
	return all
}

// imports reports whether a file is among the modules that an input reaches.
func (in *input) imports(file fs.FileInfo) bool {
	isOnDisk := func(r *check.Result) bool { return !files.IsStd(r.Name) }
	return slices.ContainsFunc(reached(in.checked, isOnDisk), func(r *check.Result) bool {
		info, err := os.Stat(r.Name)
		return err == nil && os.SameFile(file, info)
	})
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/syntax/source"
)

// A disk is where the loader of modules finds files.
type disk struct{}

func (disk) Canonical(path string) (string, error) {
	_, err := os.Stat(path) // which has plainer words for a link that loops
	// Abs would undo a ".." that follows a link, and the current folder may itself be one.
	for _, change := range []func(string) (string, error){filepath.EvalSymlinks, filepath.Abs, filepath.EvalSymlinks} {
		if err == nil {
			path, err = change(path)
		}
	}
	if err != nil {
		return "", reasonOf(err)
	}
	return spelledAsOnDisk(path), nil
}

var speller files.Speller

func spelledAsOnDisk(path string) string {
	folder := filepath.Dir(path)
	if folder == path {
		return path
	}
	return speller.Spell(filepath.Join(spelledAsOnDisk(folder), filepath.Base(path)), os.Lstat, os.ReadDir)
}

func (disk) Read(path string) (string, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return "", reasonOf(err)
	case info.IsDir():
		return "", errors.New("it is a folder")
	case !info.Mode().IsRegular(): // opening a named pipe would block
		return "", errors.New("it is not an ordinary file")
	}
	file, err := os.Open(path)
	if err != nil {
		return "", reasonOf(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return "", reasonOf(err)
	} else if len(data) > maxFileSize {
		return "", fmt.Errorf("it is over the size limit of %d MiB", maxFileSize>>20)
	}
	text, _, err := source.Decode(data)
	return text, err
}

func (disk) List(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, reasonOf(err)
}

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
	for path := []visit{{r, 0}}; len(path) > 0; {
		top := &path[len(path)-1]
		imports := top.File.Imports()
		if top.next == len(imports) {
			all, path = append(all, top.Result), path[:len(path)-1]
			continue
		}
		module := top.Imported(imports[top.next])
		if top.next++; module != nil && !seen[module.Name] && wanted(module) {
			seen[module.Name], path = true, append(path, visit{module, 0})
		}
	}
	return all
}

// imports reports whether a file is among the modules that an input reaches.
func (in *input) imports(file fs.FileInfo) bool {
	return slices.ContainsFunc(reached(in.checked, func(r *check.Result) bool { return !files.IsStd(r.Name) }), func(r *check.Result) bool {
		info, err := os.Stat(r.Name)
		return err == nil && os.SameFile(file, info)
	})
}

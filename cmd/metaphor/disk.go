package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/metaphor/metaphor/internal/files"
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
	info, err := os.Stat(path)
	switch {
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
	}
	if len(data) > maxFileSize {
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

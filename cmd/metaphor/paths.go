package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/internal/present/report"
)

// This file finds the sources that the arguments of a command name.

// eachSource calls work on every file that paths name, going on after a failure, and ends with
// the worst status.
func (c *console) eachSource(ctx context.Context, paths []string, work func(path string) error) error {
	worst := report.Fine
	done := map[string]bool{}
	for _, path := range expandWildcards(paths) {
		found, problems := sourcesAt(path)
		for _, problem := range problems {
			worst = worse(worst, c.report(problem))
		}
		for _, file := range found {
			key := filepath.Clean(file)
			if done[key] {
				continue
			}
			done[key] = true
			err := work(file)
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			worst = worse(worst, c.report(err))
		}
	}
	return exit(worst)
}

// sourcesAt returns the sources below a folder, or else the path itself.
func sourcesAt(root string) (found []string, problems []error) {
	if info, err := os.Stat(root); root == standardInput || err != nil || !info.IsDir() {
		return []string{root}, nil
	}
	for path, err := range files.Sources(root, os.ReadDir) {
		if err != nil {
			problems = append(problems, fileFailure("read", path, err))
			continue
		}
		info, err := os.Stat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist): // a broken link is kept, to be reported
			found = append(found, path)
		case err != nil:
			problems = append(problems, fileFailure("read", path, err))
		case info.Mode().IsRegular(): // opening a named pipe would block
			found = append(found, path)
		}
	}
	if len(found)+len(problems) == 0 {
		problems = append(problems, failf(report.Usage, "there are no .lch or .lact files in %s", root))
	}
	return found, problems
}

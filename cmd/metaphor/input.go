package main

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

const (
	standardInput = "-"
	maxFileSize   = 16 << 20
)

// An input is a source file, decoded.
type input struct {
	path     string // as given
	name     string // for messages
	data     []byte
	encoding source.Encoding
	lines    *source.Lines
	calculus syntax.Calculus
	checked  *check.Result // by [loader.check]
}

func (in *input) parse() *syntax.File { return syntax.Parse(in.lines.Text(), in.calculus) }

// A loader reads and checks inputs.
type loader struct {
	lang    string // the --lang flag
	modules *files.Loader
	told    map[string]bool // the files whose errors have been shown, by their canonical names
}

func displayName(path string) string {
	if path == standardInput {
		return "<stdin>"
	}
	return path
}

func (l *loader) read(path string) (*input, error) {
	in := &input{path: path, name: displayName(path)}
	file := os.Stdin
	if path != standardInput {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, fileFailure("read", path, err)
		}
		defer func() { _ = file.Close() }() // it was only read
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return nil, failf(report.Usage, "%s is a folder; name a .lch or .lact file", path)
		}
	}

	var known bool
	if in.calculus, known = source.CalculusOf(path); !known {
		if in.calculus, known = source.CalculusOf("." + l.lang); !known {
			return nil, failf(report.Usage, "%s is not a .lch or .lact file; say which it is with --lang lch or --lang lact", in.name)
		}
	}

	var err error
	if in.data, err = io.ReadAll(io.LimitReader(file, maxFileSize+1)); err != nil {
		return nil, fileFailure("read", in.name, err)
	}
	if len(in.data) > maxFileSize {
		return nil, failf(report.Limited, "%s is over the size limit of %d MiB", in.name, maxFileSize>>20)
	}
	text, encoding, err := source.Decode(in.data)
	if err != nil {
		return nil, fileFailure("read", in.name, err)
	}
	in.lines, in.encoding = source.NewLines(text), encoding
	return in, nil
}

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
			if key := filepath.Clean(file); !done[key] {
				done[key] = true
				err := work(file)
				if ctx.Err() != nil {
					return context.Cause(ctx)
				}
				worst = worse(worst, c.report(err))
			}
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
		// Opening a named pipe would block. A broken link is kept, to be reported.
		if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && info.Mode().IsRegular() {
			found = append(found, path)
		} else if err != nil {
			problems = append(problems, fileFailure("read", path, err))
		}
	}
	if len(found)+len(problems) == 0 {
		problems = append(problems, failf(report.Usage, "there are no .lch or .lact files in %s", root))
	}
	return found, problems
}

// show draws diagnostics on standard error.
func (c *console) show(in *input, diagnostics []syntax.Diagnostic) {
	colour := wantsColour(os.Stderr)
	for _, d := range diagnostics {
		c.notef("%s\n", render.Diagnostic(in.name, in.lines, d, colour))
	}
}

// verdict returns the error that a file's diagnostics end a command with, if any.
func verdict(diagnostics []syntax.Diagnostic) error {
	worst := report.Fine
	for _, d := range diagnostics {
		switch {
		case d.Warning:
		case d.Code == "limit":
			worst = worse(worst, report.Limited)
		default:
			worst = worse(worst, report.Wrong)
		}
	}
	return exit(worst)
}

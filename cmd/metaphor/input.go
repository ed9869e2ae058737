package main

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/files"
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
	entry   string // the --entry flag
	modules *files.Loader
	told    map[string]bool // the files whose errors have been shown, by their canonical names
}

func displayName(path string) string {
	if path == standardInput {
		return "<stdin>"
	}
	return path
}

// read reads a file that the command line names, or standard input.
func (l *loader) read(path string) (*input, error) {
	file := os.Stdin
	if path != standardInput {
		opened, err := os.Open(path)
		if err != nil {
			return nil, fileFailure("read", path, err)
		}
		defer func() { _ = opened.Close() }() // it was only read
		if info, err := opened.Stat(); err == nil && info.IsDir() {
			return nil, failf(report.Usage, "%s is a folder; name a .lch or .lact file", path)
		}
		file = opened
	}

	name := displayName(path)
	calculus, known := source.CalculusOf(path)
	if !known {
		calculus, known = source.CalculusOf("." + l.lang)
	}
	if !known {
		return nil, unknownCalculus(name)
	}

	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if err != nil {
		return nil, fileFailure("read", name, err)
	}
	if len(data) > maxFileSize {
		return nil, failf(report.Limited, "%s is over the size limit of %d MiB", name, maxFileSize>>20)
	}
	text, encoding, err := source.Decode(data)
	if err != nil {
		return nil, fileFailure("read", name, err)
	}
	return &input{path: path, name: name, data: data, encoding: encoding, lines: source.NewLines(text), calculus: calculus}, nil
}

// unknownCalculus refuses a file whose extension is not ours. For Go or Erlang, --lang would be the wrong advice.
func unknownCalculus(name string) error {
	language, isOutput := map[string]string{".go": "Go", ".erl": "Erlang"}[strings.ToLower(filepath.Ext(name))]
	if isOutput {
		return failf(report.Usage, "%s is %s source, which Metaphor does not read; write a model of it in a .lch or .lact file", name, language)
	}
	return failf(report.Usage, "%s is not a .lch or .lact file; say which it is with --lang lch or --lang lact", name)
}

// is reports whether an input was read from a file.
func (in *input) is(file fs.FileInfo) bool {
	own, err := os.Stat(in.path)
	if in.path == standardInput {
		own, err = os.Stdin.Stat()
	}
	return err == nil && os.SameFile(file, own)
}

package main

import (
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"
)

// released matches what an archive has of the repository. Neovim's plugin builds its parser from the grammar's C files.
var released = []string{
	"LICENSE", "README.md", "docs", "examples/*.lch", "examples/*.lact",
	"editors/emacs/metaphor.el", "editors/helix/languages.toml", "editors/helix/queries", "editors/neovim",
	"syntax/queries", "syntax/src/parser.c", "syntax/internal/cst/parser.c", "syntax/internal/cst/tree_sitter",
}

// contents are files by their paths, which have slashes.
type contents map[string][]byte

// gather reads the files in and below what the patterns match, but for tests.
func gather(from fs.FS, patterns []string) (contents, error) {
	files := contents{}
	add := func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && entry.Name() == "test":
			err = fs.SkipDir
		case !entry.IsDir():
			files[name], err = fs.ReadFile(from, name)
		}
		return err
	}
	for _, pattern := range patterns {
		matches, _ := fs.Glob(from, pattern)
		if len(matches) == 0 {
			return nil, fmt.Errorf("nothing matches %s", pattern)
		}
		for _, match := range matches {
			if err := fs.WalkDir(from, match, add); err != nil {
				return nil, err
			}
		}
	}
	return files, nil
}

// has reports whether a path is a file or a folder.
func (files contents) has(name string) bool {
	for file := range files {
		if file == name || strings.HasPrefix(file, name+"/") {
			return true
		}
	}
	return false
}

// codeOrLink matches code too, since `f[T](x)` in it is no link. A link has its text and its path.
var codeOrLink = regexp.MustCompile("(?s)```.*?```|`[^`]*`|" + `\[([^\[\]]*)\]\(([^():#]+)(?:#[^()]*)?\)`)

// unlinkAbsent turns each link to a file that is not here into words that say where it is.
func (files contents) unlinkAbsent() {
	for page, text := range files {
		if path.Ext(page) != ".md" {
			continue
		}
		files[page] = codeOrLink.ReplaceAllFunc(text, func(found []byte) []byte {
			link := codeOrLink.FindSubmatch(found)
			words := string(link[1])
			target := path.Join(path.Dir(page), string(link[2]))
			switch {
			case link[2] == nil || files.has(target):
				return found
			case strings.HasSuffix(target, strings.Trim(words, "`")):
				return fmt.Appendf(nil, "the repository's `%s`", target)
			}
			return fmt.Appendf(nil, "%s (the repository's `%s`)", words, target)
		})
	}
}

package main

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// kept has the licences of C code in the binary that comes to us without them, as their owners publish them.
//
//go:embed notices
var kept embed.FS

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents|thirdpartynotices)`)

// notices returns the licences of all that is linked into the platform's binary.
func (p platform) notices() ([]byte, error) {
	goRoot, err := output(".", nil, "go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	modules, err := output(".", p.env(), "go", "list", "-deps", "-f",
		"{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}", p.program())
	if err != nil {
		return nil, err
	}
	text := []byte("Metaphor's own licence is in LICENSE. It is built with the work of others, under the terms below.\n")
	lines := strings.Split("Go's runtime and standard library\t"+goRoot+"\n"+modules, "\n")
	slices.Sort(lines)
	for _, line := range slices.Compact(lines) {
		title, folder, _ := strings.Cut(line, "\t")
		text, err = appendLicences(text, title, folder)
		if err != nil {
			return nil, err
		}
	}
	for _, part := range []struct {
		file, title string
		linked      bool
	}{
		{"tree-sitter", "Tree-sitter", true},
		{"ICU", "ICU's macros for UTF-8 and UTF-16, in Tree-sitter", true},
		{"Zig", "Zig's compiler runtime", p.zig != ""},
		{"mingw-w64", "The mingw-w64 runtime", p.os == "windows"},
		{"wasi-libc", "The C library for WASI", p == browser},
	} {
		licence, err := fs.ReadFile(kept, "notices/"+part.file+".txt")
		if err != nil {
			return nil, err
		}
		if part.linked {
			text = appendNotice(text, part.title, licence)
		}
	}
	return text, nil
}

// bundledNotices returns the licences of the packages that the scripts of a folder are bundled with.
func bundledNotices(folder string) (text []byte, err error) {
	listing, err := output(folder, nil, "npm", "ls", "--omit=dev", "--all", "--parseable", "--long")
	if err != nil {
		return nil, err
	}
	for _, line := range strings.Split(listing, "\n")[1:] { // the first is our own
		colon := strings.LastIndex(line, ":")
		text, err = appendLicences(text, line[colon+1:], line[:colon])
		if err != nil {
			return nil, err
		}
	}
	return text, nil
}

// appendLicences fails if the folder has none, so that nothing is released without its terms.
func appendLicences(text []byte, title, folder string) ([]byte, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool {
		return entry.IsDir() || !licenceName.MatchString(entry.Name())
	})
	if len(entries) == 0 {
		return nil, fmt.Errorf("%s has no licence in %s", title, folder)
	}
	for _, entry := range entries {
		licence, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		text = appendNotice(text, title+" ("+entry.Name()+")", licence)
	}
	return text, nil
}

func appendNotice(text []byte, title string, licence []byte) []byte {
	rule := strings.Repeat("=", 80)
	return fmt.Appendf(text, "\n%s\n%s\n%s\n\n%s\n", rule, title, rule, strings.TrimSpace(string(licence)))
}

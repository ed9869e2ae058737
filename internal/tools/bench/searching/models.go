//go:build unix

package main

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

//go:embed testdata
var sources embed.FS

// A model is a program. Unless it is a port, it has a Promela twin of the same name.
type model struct {
	name, file string
	constant   string // the definition that sets the program's size, as N does the twin's; none if the size is fixed
	size       int
	outcomes   []string // sorted
	large      bool
	port       bool // it retells a program in Go or Erlang, and rests on the library
}

var models = []model{
	{name: "chameneos-4", file: "chameneos.lact", constant: "creatures", size: 4, outcomes: []string{"12"}}, // one that SPIN finishes
	{name: "chameneos-6", file: "chameneos.lact", constant: "creatures", size: 6, outcomes: []string{"12"}},
	{name: "chameneos-7", file: "chameneos.lact", constant: "creatures", size: 7, outcomes: []string{"12"}, large: true},
	{name: "commit-14", file: "commit.lact", constant: "size", size: 14, outcomes: allAbort(14)},
	{name: "commit-16", file: "commit.lact", constant: "size", size: 16, outcomes: allAbort(16), large: true},
	{name: "philosophers", file: "philosophers.lch", outcomes: []string{"()"}},
	{name: "pipeline", file: "pipeline.lch", outcomes: []string{"4", "9"}},
	{name: "etcd7443", file: "etcd7443.lch", outcomes: []string{"", "()", "()"}, port: true}, // from GoKer; main can be stuck
	{name: "limiter", file: "limiter.lch", outcomes: slices.Repeat([]string{"()"}, 5), port: true},
	{name: "shared-table", file: "shared-table.lact", outcomes: []string{"()"}, port: true}, // from Concuerror's tests
}

func allAbort(cohorts int) []string {
	return []string{"[" + strings.Repeat("false, ", cohorts-1) + "false]"}
}

func (m model) twin() string { return strings.TrimSuffix(m.file, filepath.Ext(m.file)) + ".pml" }

// write puts the program and its twin in a folder, both at the model's size.
func (m model) write(folder string) error {
	if m.port {
		all, _ := fs.Sub(sources, "testdata") // the name is valid
		return os.CopyFS(folder, all)
	}
	for file, sizeLine := range map[string]string{m.file: "\ndef " + m.constant + " = ", m.twin(): "\n#define N "} {
		text, err := sources.ReadFile("testdata/" + file)
		if err != nil {
			return err
		}
		if m.constant != "" {
			before, after, found := strings.Cut(string(text), sizeLine)
			if !found {
				return fmt.Errorf("%s has no line that starts with %q", file, sizeLine[1:])
			}
			text = fmt.Append(nil, before, sizeLine, m.size, strings.TrimLeft(after, "0123456789"))
		}
		if err := os.WriteFile(filepath.Join(folder, file), text, 0o666); err != nil {
			return err
		}
	}
	return nil
}

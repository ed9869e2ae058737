package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/metaphor/metaphor/internal/testing/cases"
)

func TestTheExamplesAndTheLibraryPass(t *testing.T) {
	folder := t.TempDir()
	programs := map[string]string{}
	for _, from := range []string{"examples", "std/testdata"} {
		for _, c := range cases.Load(os.DirFS("../.."), from) {
			programs[from+"/"+c.Name] = c.Text
		}
	}
	programs["std/testdata/data.lact"] = programs["std/testdata/data.lch"]
	programs["std/testdata/pick.lact"] = programs["std/testdata/pick.lch"]
	for _, name := range []string{"actor", "context", "sync", "time"} {
		archive, err := txtar.ParseFile("../../std/testdata/" + name + ".txtar")
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range archive.Files {
			if filepath.Ext(f.Name) != ".go" {
				programs[name+"/"+f.Name] = string(f.Data)
			}
		}
	}
	for name, text := range programs {
		save(t, filepath.Join(folder, name), text)
	}

	got := finish(t, metaphor(t, folder, "test", "."))
	if got.status != 0 {
		t.Fatalf("status %d:\n%s%s", got.status, got.stdout, got.stderr)
	}
	for name := range programs {
		if !strings.Contains(got.stdout, fmt.Sprintf("(%s:", filepath.FromSlash(name))) {
			t.Errorf("%s has no test", name)
		}
	}
}

package std_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/internal/run/suite"
	"github.com/metaphor/metaphor/internal/run/verify"
	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
)

var calculi = []syntax.Calculus{syntax.Channels, syntax.Actors}

type noFiles struct{}

func (noFiles) Canonical(path string) (string, error) { return path, nil }
func (noFiles) Read(string) (string, error)           { return "", fs.ErrNotExist }
func (noFiles) List(string) ([]string, error)         { return nil, nil }

// checked also fails the test on a warning.
func checked(t *testing.T, text string, c syntax.Calculus) *check.Result {
	t.Helper()
	r, err := files.NewLoader(noFiles{}).Check(t.Context(), "/test", syntax.Parse(text, c))
	if err != nil {
		t.Fatal(err)
	}
	if len(r.Diagnostics) > 0 {
		t.Fatalf("%+v", r.Diagnostics)
	}
	return r
}

func TestModulesAreTidy(t *testing.T) {
	for _, c := range calculi {
		for _, name := range std.Names(c) {
			text, _ := std.Source(name, c)
			r := checked(t, text, c)
			if formatted, _ := syntax.Print(r.File, 0); formatted != text {
				t.Errorf("%s is not formatted: run `metaphor fmt -w std`", name)
			}
			for _, s := range r.Exports() {
				if r.File.Items[s.Item].Doc() == "" {
					t.Errorf("%s: %s has no comment", name, s.Name)
				}
			}
		}
	}
	if _, ok := std.Source("std/sync", syntax.Actors); ok {
		t.Error("λact has std/sync")
	}
}

func archive(t *testing.T, name string) fs.FS {
	t.Helper()
	parsed, err := txtar.ParseFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	all := fstest.MapFS{}
	for _, f := range parsed.Files {
		all[f.Name] = &fstest.MapFile{Data: f.Data}
	}
	return all
}

// The outcomes themselves are for `metaphor test`, which cmd/metaphor runs on testdata.
func TestTranslationsHaveTheSameOutcomes(t *testing.T) {
	programs := cases.Load(os.DirFS("testdata"), ".")
	for _, c := range programs {
		if c.Name == "data.lch" || c.Name == "pick.lch" {
			programs = append(programs, cases.Case{Name: strings.TrimSuffix(c.Name, "lch") + "lact", Calculus: syntax.Actors, Text: c.Text})
		}
	}
	for _, module := range []string{"actor", "context", "sync", "time"} {
		programs = append(programs, cases.Load(archive(t, module+".txtar"), ".")...)
	}
	for _, c := range programs {
		r := checked(t, c.Text, c.Calculus)
		for _, test := range suite.Tests(r) {
			t.Run(c.Name+"/"+test.Name, func(t *testing.T) { verifyTest(t, r, test) })
		}
	}
}

func verifyTest(t *testing.T, r *check.Result, test suite.Test) {
	t.Helper()
	var options explore.Options
	if test.TimeoutsLast {
		options.Timeouts = explore.TimeoutsLast
	}
	program, err := check.LinkEntry(t.Context(), r, test.Name)
	if err != nil {
		t.Fatal(err)
	}
	verified, err := verify.File(t.Context(), program, options, nil)
	if err != nil || len(verified.Comparisons) == 0 {
		t.Fatal(err)
	}
	for _, comparison := range verified.Comparisons {
		if comparison.Verdict != verify.Same {
			t.Errorf("%s: %v", comparison.Target, comparison.Verdict)
		}
	}
}

func TestGoHasOneOfOurOutcomes(t *testing.T) {
	for _, module := range []string{"context", "sync", "time"} {
		t.Run(module, func(t *testing.T) { compareWithGo(t, archive(t, module+".txtar")) })
	}
}

func compareWithGo(t *testing.T, programs fs.FS) {
	folder := t.TempDir()
	text := func(name string) string {
		data, err := fs.ReadFile(programs, name)
		if err != nil {
			t.Fatal(err)
		}
		return string(data)
	}
	source := text("prelude.go") + "func main() {\nswitch os.Args[1] {\n"
	for _, c := range cases.Load(programs, ".") {
		source += "case \"" + c.Name + "\":\n" + text(strings.TrimSuffix(c.Name, "lch")+"go")
	}
	if err := os.WriteFile(filepath.Join(folder, "main.go"), []byte(source+"}\n}\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	build := exec.CommandContext(t.Context(), "go", "build", "-o", "rules.exe", "main.go")
	build.Dir = folder
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	for _, c := range cases.Load(programs, ".") {
		var stderr strings.Builder
		run := exec.CommandContext(t.Context(), filepath.Join(folder, "rules.exe"), c.Name)
		run.Stderr = &stderr
		out, err := run.Output()
		if got := outcomeOf(string(out), stderr.String(), err); !slices.Contains(c.Outcomes(), got) {
			t.Errorf("%s: Go has %s\n%s", c.Name, got, &stderr)
		}
	}
}

// outcomeOf words the end of a Go program as an outcome. One that recovers prints "failed".
func outcomeOf(stdout, stderr string, err error) string {
	outcome := "()"
	if err != nil {
		outcome = "stuck"
	}
	if strings.Contains(stdout, "failed") || err != nil && !strings.Contains(stderr, "all goroutines are asleep") {
		outcome += " with a fault"
	}
	if stdout != "" {
		outcome = `prints ["` + strings.ReplaceAll(strings.TrimSpace(stdout), "\n", `", "`) + `"] ` + outcome
	}
	return outcome
}

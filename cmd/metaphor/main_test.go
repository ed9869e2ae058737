package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/metaphor/metaphor/internal/testing/cases"
)

var update = flag.Bool("update", false, "rewrite the expected output in testdata/script")

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"metaphor": main}) }

// TestScripts runs testdata/script/*.txtar. Besides testscript's own commands, a script has
// `status N ARGS…`, which runs metaphor and wants that exit status, and $CASES, a folder that
// holds internal/testing/cases' run/ and reject/.
func TestScripts(t *testing.T) {
	root := t.TempDir()
	for folder, programs := range map[string][]cases.Case{"run": cases.Run(), "reject": cases.Reject()} {
		for _, program := range programs {
			save(t, filepath.Join(root, folder, program.Name), program.Text)
		}
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		UpdateScripts:       *update,
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("CASES", root)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": wantStatus},
	})
}

func wantStatus(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) == 0 {
		ts.Fatalf("usage: status N ARGS…")
	}
	got := 0
	if exited, err := (*exec.ExitError)(nil), ts.Exec("metaphor", args[1:]...); errors.As(err, &exited) {
		got = exited.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the exit status is %d, want %s", got, args[0])
	}
}

func save(t testing.TB, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

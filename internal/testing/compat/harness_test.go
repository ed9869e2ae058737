package compat

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var record = flag.String("record", "", "add the promises of the release that is checked out in this `folder`")

// The checkout under test, and its command.
var root, binary string

func TestMain(m *testing.M) {
	flag.Parse()
	root = cmp.Or(*record, "../../..")
	folder, err := os.MkdirTemp("", "metaphor-compat-")
	if err == nil {
		binary = filepath.Join(folder, "metaphor")
		_, err = goCommand("build", "-o", binary, "./cmd/metaphor")
	}
	status := 1
	if err == nil {
		status = m.Run()
	}
	if err = errors.Join(err, os.RemoveAll(folder)); err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(status)
}

func goCommand(args ...string) (string, error) {
	var problems bytes.Buffer
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Stderr = root, &problems
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%w\n%s", err, &problems)
	}
	return string(out), nil
}

// dependOnTheSource shows Go's test cache the files that the build read, which it cannot see by itself.
func dependOnTheSource(t *testing.T) {
	listing, err := goCommand("list", "-deps", "-f", "{{if not .Standard}}{{.Dir}}{{end}}", "./cmd/metaphor")
	must(t, err)
	for folder := range strings.Lines(listing) {
		if folder = strings.TrimSpace(folder); folder != "" {
			_, err := os.ReadDir(folder)
			must(t, err)
		}
	}
}

// metaphor runs the command in a folder, and returns its standard output and its status.
func metaphor(t *testing.T, folder string, args ...string) (string, int) {
	t.Helper()
	cmd := exec.Command(binary, args...)
	cmd.Dir = folder
	out, err := cmd.Output()
	if _, ran := errors.AsType[*exec.ExitError](err); !ran {
		must(t, err)
	}
	return string(out), cmd.ProcessState.ExitCode()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// keeps fails for each line of a file in testdata that is not among the present ones.
func keeps(t *testing.T, file string, present []string) {
	t.Helper()
	path := filepath.Join("testdata", file)
	text, err := os.ReadFile(path)
	promised := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' })
	if *record != "" {
		promised = slices.Compact(slices.Sorted(slices.Values(append(promised, present...))))
		err = os.WriteFile(path, []byte(strings.Join(promised, "\n")+"\n"), 0o666)
	}
	must(t, err)
	for _, promise := range promised {
		if !slices.Contains(present, promise) {
			t.Errorf("a release had this, and it is gone or changed: %s", promise)
		}
	}
}

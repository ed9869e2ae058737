package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestAPanicIsReportedAsOurBug(t *testing.T) {
	for _, traceback := range []string{"", "single"} {
		t.Setenv("GOTRACEBACK", traceback)
		root := &cobra.Command{Run: func(_ *cobra.Command, args []string) { _ = args[3] }}
		root.SetArgs([]string{})
		_, err := execute(t.Context(), root)
		got, ok := errors.AsType[*failure](err)
		if !ok || got.status != 70 {
			t.Fatalf("got %#v, want a failure with status 70", err)
		}
		if !strings.Contains(got.message, "index out of range") || !strings.Contains(got.message, "a bug in Metaphor") {
			t.Errorf("the message is %q", got.message)
		}
		if strings.Contains(got.message, "status_test.go") != (traceback != "") {
			t.Errorf("with GOTRACEBACK=%s the message is %q", traceback, got.message)
		}
	}
}

type panickingReader struct{}

func (panickingReader) Read([]byte) (int, error) { panic("the reader broke") }

// The requests are read by a goroutine of their own, whose panic would end the process with Go's status.
func TestAPanicInTheDebugAdapterIsReportedAsOurBug(t *testing.T) {
	t.Setenv("GOMEMLIMIT", "off") // so that the command sets no limit for the other tests
	toEditor, err := os.Create(filepath.Join(t.TempDir(), "out"))
	if err != nil {
		t.Fatal(err)
	}
	defer func(saved *os.File) {
		os.Stdout = saved
		_ = toEditor.Close()
	}(os.Stdout)
	os.Stdout = toEditor

	root := newRootCommand(newConsole(func(error) {}))
	root.SetArgs([]string{"dap"})
	root.SetIn(panickingReader{})
	_, err = execute(t.Context(), root)
	got, ok := errors.AsType[*failure](err)
	if !ok || got.status != 70 || !strings.Contains(got.message, "the reader broke") {
		t.Fatalf("got %#v, want a failure with status 70", err)
	}
	sent, _ := os.ReadFile(toEditor.Name())
	if !strings.Contains(string(sent), "a bug in Metaphor") || !strings.Contains(string(sent), `"terminated"`) {
		t.Errorf("the editor got %s", sent)
	}
}

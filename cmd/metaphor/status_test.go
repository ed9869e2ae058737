package main

import (
	"errors"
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

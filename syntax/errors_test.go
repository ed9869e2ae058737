package syntax

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var updateErrors = flag.Bool("update-errors", false, "rewrite the messages in testdata/errors.txt")

// TestErrorMessages reads programs separated by blank lines. Lines that start with "»" are the
// expected messages, each with its place and the text that it marks, and the program after each fix.
func TestErrorMessages(t *testing.T) {
	const path = "testdata/errors.txt"
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var entries []string
	for entry := range strings.SplitSeq(string(want), "\n\n") {
		text, _, _ := strings.Cut(entry, "»")
		text = strings.TrimSuffix(text, "\n") + "\n"
		place := func(s Span) string {
			return fmt.Sprintf("line %d, at %q", 1+strings.Count(text[:s.Start], "\n"), text[s.Start:s.End])
		}
		got, errors := text, Parse(text, Actors).Errors()
		if errors == nil {
			t.Errorf("no error in %q", text)
		}
		for _, d := range errors {
			got += fmt.Sprintf("» %s: %s\n", place(d.Span), d.Message)
			for _, r := range d.Related {
				got += fmt.Sprintf("»   %s: %s\n", place(r.Span), r.Message)
			}
			if d.Help != "" {
				got += "»   help: " + strings.ReplaceAll(d.Help, "\n", "\n»     ") + "\n"
			}
			for _, fix := range d.Fixes {
				fixed := text
				for _, edit := range slices.Backward(fix.Edits) {
					fixed = fixed[:edit.Start] + edit.Text + fixed[edit.End:]
				}
				if left := Parse(fixed, Actors).Errors(); len(left) >= len(errors) {
					t.Errorf("%q does not cure %q: %v", fix.Title, text, left)
				}
				got += "»   fix: " + strings.ReplaceAll(strings.TrimSuffix(fixed, "\n"), "\n", "⏎") + "\n"
			}
		}
		entries = append(entries, got)
	}
	if got := strings.Join(entries, "\n"); *updateErrors {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(string(want), got); diff != "" {
		t.Errorf("run with -update-errors if this is right:\n%s", diff)
	}
}

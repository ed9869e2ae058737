// Package alone checks a program that is in no folder, and so can import only the standard library.
package alone

import (
	"context"
	"io/fs"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/syntax"
)

// Check parses and checks a text.
func Check(text string, c syntax.Calculus) *check.Result {
	loader := files.NewLoader(noFiles{})
	r, _ := loader.Check(context.Background(), "/main."+c.String(), syntax.Parse(text, c)) // only cancelling fails it
	return r
}

// MustCheck is like [Check], but fails a test if the text has errors.
func MustCheck(t testing.TB, text string, c syntax.Calculus) *check.Result {
	t.Helper()
	r := Check(text, c)
	if !r.OK() {
		t.Fatalf("%+v in\n%.5000s", r.Diagnostics, text)
	}
	return r
}

type noFiles struct{}

func (noFiles) Canonical(string) (string, error) { return "", fs.ErrNotExist }
func (noFiles) Read(string) (string, error)      { return "", fs.ErrNotExist }
func (noFiles) List(string) ([]string, error)    { return nil, fs.ErrNotExist }

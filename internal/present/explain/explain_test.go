package explain_test

import (
	"context"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/explain"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/syntax"
)

var update = flag.Bool("update", false, "rewrite docs/errors.md")

// codesOf returns the codes that an editor would show for a program.
func codesOf(text, language string) (codes []string) {
	calculus := syntax.Channels
	if language == syntax.Actors.String() {
		calculus = syntax.Actors
	}
	r := check.File(syntax.Parse(text, calculus), nil)
	for _, d := range r.Diagnostics {
		codes = append(codes, d.Code)
	}
	if len(codes) == 0 {
		for _, w := range explore.Warnings(context.Background(), r) {
			codes = append(codes, w.Code)
		}
	}
	return codes
}

func TestExamples(t *testing.T) {
	for _, e := range explain.All() {
		if got := codesOf(e.Wrong, e.Language); !slices.Equal(got, []string{e.Code}) {
			t.Errorf("the example of %s has %q", e.Code, got)
		}
		if got := codesOf(e.Right, e.Language); len(got) > 0 {
			t.Errorf("the fix of %s has %q", e.Code, got)
		}
	}
}

func TestEveryCodeIsExplained(t *testing.T) {
	code := regexp.MustCompile(`(?:Code: +|Code = |Code, d.Message = |\.problem\([^,]+, )"([a-z-]+)"`)
	root, seen := os.DirFS("../../.."), map[string]bool{}
	for _, pattern := range []string{"syntax/*.go", "check/*.go", "lsp/*.go", "internal/*/*.go"} {
		paths, _ := fs.Glob(root, pattern)
		for _, path := range paths {
			text, _ := fs.ReadFile(root, path)
			for _, match := range code.FindAllSubmatch(text, -1) {
				seen[string(match[1])] = seen[string(match[1])] || !strings.HasSuffix(path, "_test.go")
			}
		}
	}
	for _, e := range explain.All() {
		delete(seen, e.Code)
	}
	for name, inProduct := range seen {
		if inProduct {
			t.Errorf("%s is not explained", name)
		}
	}
}

func TestThePageIsCurrent(t *testing.T) {
	const path = "../../../docs/errors.md"
	var page strings.Builder
	page.WriteString("<!-- Generated from internal/present/explain/codes.txtar by `go test ./internal/present/explain -update`. -->\n\n")
	page.WriteString("# Errors and warnings\n\nCodes are stable names. `metaphor explain CODE` prints the same text.\n\n| code | meaning |\n| --- | --- |\n")
	for _, e := range explain.All() {
		fmt.Fprintf(&page, "| [`%s`](#%[1]s) | %s |\n", e.Code, e.Summary)
	}
	for _, e := range explain.All() {
		fmt.Fprintf(&page, "\n## %s\n\n%s\n\n%s\n```%s\n%s```\n\nPut right:\n\n```%[4]s\n%[6]s```\n",
			e.Code, e.Summary, e.Details, e.Language, e.Wrong, e.Right)
	}
	if *update {
		if err := os.WriteFile(path, []byte(page.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if current, _ := os.ReadFile(path); string(current) != page.String() {
		t.Error("docs/errors.md is stale; run `go test ./internal/present/explain -update`")
	}
}

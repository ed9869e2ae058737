package explain_test

import (
	"context"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/explain"
	"github.com/metaphor/metaphor/internal/run/explore"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
)

var update = flag.Bool("update", false, "rewrite docs/errors.md")

// commented finds the standard library, and the modules that an example spells out in its comments.
type commented struct {
	example  string
	calculus syntax.Calculus
}

func (c commented) Import(path string) (*check.Result, error) {
	text, found := std.Source(path, c.calculus)
	if !found {
		_, text, found = strings.Cut(c.example, "// "+path+"."+c.calculus.String()+" holds: ")
		text, _, _ = strings.Cut(text, "\n")
	}
	f := syntax.Parse(text, c.calculus)
	if !found || len(f.Imports()) > 0 { // an example's module can import only the example
		return nil, check.ImportError{Cycle: found}
	}
	return check.Module{Name: path}.File(context.Background(), f, nil)
}

// codesOf returns the codes that an editor would show for a program.
func codesOf(text, language string) (codes []string) {
	calculus := syntax.Channels
	if language == syntax.Actors.String() {
		calculus = syntax.Actors
	}
	r, _ := check.Module{Importer: commented{text, calculus}}.File(context.Background(), syntax.Parse(text, calculus), nil)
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

// A code is a constant whose name starts with "code" or ends with "Code", in one of these files.
var codeFiles = []string{"syntax/internal/ast/codes.go", "check/codes.go", "internal/run/explore/warnings.go"}

// TestExamples shows the converse: that each code which is explained can occur.
func TestEveryCodeIsExplained(t *testing.T) {
	for _, path := range codeFiles {
		file, err := parser.ParseFile(token.NewFileSet(), "../../../"+path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		codes := 0
		for n := range ast.Preorder(file) {
			spec, ok := n.(*ast.ValueSpec)
			if !ok || !strings.HasPrefix(spec.Names[0].Name, "code") && !strings.HasSuffix(spec.Names[0].Name, "Code") {
				continue
			}
			for _, value := range spec.Values {
				code := strings.Trim(value.(*ast.BasicLit).Value, `"`)
				if codes++; !slices.ContainsFunc(explain.All(), func(e explain.Entry) bool { return e.Code == code }) {
					t.Errorf("%s is not explained", code)
				}
			}
		}
		if codes == 0 {
			t.Errorf("%s has no codes", path)
		}
	}
}

func TestThePageIsCurrent(t *testing.T) {
	const path = "../../../docs/errors.md"
	var page strings.Builder
	page.WriteString("<!-- Generated from internal/present/explain/codes.txtar by `go test ./internal/present/explain -update`. -->\n\n")
	page.WriteString("# Errors and warnings\n\nEach message has a code, such as `syntax` in `error[syntax]`. The codes do not change between releases.\n")
	page.WriteString("`metaphor explain CODE` prints the same text as this page.\n\n| code | meaning |\n| --- | --- |\n")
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

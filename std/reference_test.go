package std_test

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/std"
	"github.com/metaphor/metaphor/syntax"
)

var update = flag.Bool("update", false, "rewrite docs/library.md")

const introduction = "# The standard library\n\n" +
	"These modules come with Metaphor. To use one, [import](language.md#modules) it: after `import std/list`, you can call\n" +
	"`list.map([1, 2], f)`. A function's first argument is the thing that it works on. In a type, `A * B -> C` means\n" +
	"a function of two arguments.\n\n" +
	"The modules are written in λch and λact, in [`std`](../std). `go test ./std -update` makes this page from their comments and types.\n"

func TestTheReferenceIsCurrent(t *testing.T) {
	const path = "../docs/library.md"
	page := reference(t)
	if *update {
		if err := os.WriteFile(path, []byte(page), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if written, err := os.ReadFile(path); err != nil || string(written) != page {
		t.Errorf("docs/library.md is stale: run `go test ./std -update` (%v)", err)
	}
}

func reference(t *testing.T) string {
	channels, actors := std.Names(syntax.Channels), std.Names(syntax.Actors)
	index, sections := "\n| module | for |\n| --- | --- |\n", ""
	for _, name := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(channels, actors)))) {
		c, users := syntax.Channels, "both"
		if !slices.Contains(channels, name) {
			c, users = syntax.Actors, "λact"
		} else if !slices.Contains(actors, name) {
			users = "λch"
		}
		text, _ := std.Source(name, c)
		header, _, _ := strings.Cut(text, "\n\n")
		index += fmt.Sprintf("| [`%s`](#%s) | %s |\n", name, strings.ReplaceAll(name, "/", ""), users)
		sections += fmt.Sprintf("\n## %s\n\n%s\n\n| name | type | description |\n| --- | --- | --- |\n%s",
			name, strings.ReplaceAll(header, "// ", ""), rows(checked(t, text, c)))
	}
	return introduction + index + sections
}

func rows(r *check.Result) (table string) {
	cell := strings.NewReplacer("|", `\|`, "\n", " ").Replace
	for i, item := range r.File.Items {
		var name, typ string
		switch decl := item.Decl.(type) {
		case *syntax.TypeDecl:
			name, typ = r.Declared(i)[0].Type.String(), "a type"
			if len(decl.Variants) > 1 { // a lone constructor only wraps the insides
				_, constructors, _ := strings.Cut(item.Text[decl.Start:decl.End], "= ")
				typ = "`" + constructors + "`"
			}
		case *syntax.Def:
			name, typ = decl.Name.Name+parameters(item.Text[decl.Name.End:decl.End]), "`"+r.Declared(i)[0].Type.String()+"`"
		}
		if name != "" && !strings.HasPrefix(name, "_") {
			table += fmt.Sprintf("| `%s` | %s | %s |\n", name, cell(typ), cell(item.Doc()))
		}
	}
	return table
}

// parameters returns "(xs, f)" for a text that starts with "(xs: List(a), f: a -> b)".
func parameters(text string) string {
	if !strings.HasPrefix(text, "(") {
		return ""
	}
	head, _, _ := strings.Cut(text, " =")
	var names []string
	for _, match := range annotated.FindAllStringSubmatch(head, -1) {
		names = append(names, match[1])
	}
	return "(" + strings.Join(names, ", ") + ")"
}

var annotated = regexp.MustCompile(`(\w+): `)

package workload

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

func TestLanguagesHaveTheSameShape(t *testing.T) {
	for _, counter := range []string{actorCounter, channelCounter, goCounter, actorForms, channelForms} {
		if got := strings.Count(counter, "\n"); got != counterLines {
			t.Errorf("%d lines in\n%s", got, counter)
		}
	}
}

func TestProgramsCheck(t *testing.T) {
	for _, calculus := range []syntax.Calculus{syntax.Channels, syntax.Actors} {
		texts := []string{Program(100, calculus) + LongDefinition(5), Forms(100, calculus)}
		if calculus == syntax.Channels {
			texts = append(texts, Chain(10))
		}
		for _, text := range texts {
			if found := check.File(syntax.Parse(text, calculus), nil).Diagnostics; len(found) > 0 {
				t.Errorf("%v: %v", calculus, found)
			}
		}
	}
	files := token.NewFileSet()
	file, err := parser.ParseFile(files, "main.go", Go(100)+LongFunc(5), 0)
	if err == nil {
		_, err = new(types.Config).Check("main", files, []*ast.File{file}, nil)
	}
	if err != nil {
		t.Error(err)
	}
}

// goPackages checks the packages of a GoWorkspace as they are imported.
type goPackages map[string]string

func (texts goPackages) Import(importPath string) (*types.Package, error) {
	files, name := token.NewFileSet(), strings.TrimPrefix(importPath, "example/")
	file, err := parser.ParseFile(files, name, texts[name+"/"+name+".go"], 0)
	if err != nil {
		return nil, err
	}
	return (&types.Config{Importer: texts}).Check(importPath, files, []*ast.File{file}, nil)
}

type actorModules map[string]string

func (texts actorModules) Import(name string) (*check.Result, error) {
	return check.Module{Name: name, Importer: texts}.File(context.Background(), syntax.Parse(texts[name+".lact"], syntax.Actors), nil)
}

func TestWorkspacesCheck(t *testing.T) {
	if r, err := actorModules(Workspace(8)).Import("m1"); err != nil || len(r.Diagnostics) > 0 {
		t.Errorf("got %v, %v", r.Diagnostics, err)
	}
	if _, err := goPackages(GoWorkspace(8)).Import("example/m1"); err != nil {
		t.Error(err)
	}
	for _, texts := range []map[string]string{Workspace(8), GoWorkspace(8)} {
		for path, text := range texts {
			if lines := strings.Count(text, "\n"); len(texts) != 8 || lines != moduleLines {
				t.Errorf("%s, one of %d files, has %d lines", path, len(texts), lines)
			}
		}
	}
}

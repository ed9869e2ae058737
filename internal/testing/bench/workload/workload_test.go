package workload

import (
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
	for _, counter := range []string{actorCounter, channelCounter, goCounter} {
		if got := strings.Count(counter, "\n"); got != counterLines {
			t.Errorf("%d lines in\n%s", got, counter)
		}
	}
}

func TestProgramsCheck(t *testing.T) {
	for _, calculus := range []syntax.Calculus{syntax.Channels, syntax.Actors} {
		text := Program(100, calculus) + LongDefinition(5)
		if found := check.File(syntax.Parse(text, calculus), nil).Diagnostics; len(found) > 0 {
			t.Errorf("%v: %v", calculus, found)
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

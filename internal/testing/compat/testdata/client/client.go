// Package client uses each Go name that the Examples of a release show, in the way that they show it.
// It stands for other people's programs, so it must go on compiling as it is.
package client

import (
	"fmt"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/graph"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
	"github.com/metaphor/metaphor/translate"
)

func Parse(path string, contents []byte) (*syntax.File, error) {
	text, _, err := source.Decode(contents)
	calculus, _ := source.CalculusOf(path)
	file := syntax.Parse(text, calculus)
	for _, d := range file.Errors() {
		line, column := source.NewLines(text).Position(d.Start, source.CodePoints)
		fmt.Println(line+1, column+1, d.Message)
	}
	return file, err
}

func Walk(file *syntax.File) {
	for _, item := range file.Items {
		syntax.Inspect(item.Decl, func(n syntax.Node) bool {
			if prim, ok := n.(*syntax.Prim); ok && prim.Op.Does(syntax.Waits) {
				at := item.Place(prim)
				fmt.Println(file.Text[at.Start:at.End])
			}
			return true
		})
		check.Resolve(item.Decl, func(n check.Name) {
			if !n.Declares && n.Binder != nil {
				fmt.Println(n.Text, item.Place(n.Node).Start, item.Place(n.Binder).Start)
			}
		})
	}
}

func Format(text string) string {
	formatted, _ := syntax.Print(syntax.Parse(text, syntax.Channels), 0)
	return formatted
}

func Check(text string) {
	checked := check.File(syntax.Parse(text, syntax.Actors), nil)
	for _, d := range checked.Diagnostics {
		fmt.Println(d.Start, d.Code, d.Message)
	}
	main, _ := checked.Value("main")
	if t := main.Type; checked.OK() && t.Kind == types.Func {
		mailbox, _ := t.Effects()
		table := types.New(types.List, types.New(types.Product, types.IntType, types.StringType))
		fmt.Println(mailbox, types.Equal(t.Args[0], table))
	}
	out, err := translate.File(checked, translate.Channels)
	if err == nil {
		fmt.Print(out.Text)
	}
}

func Cycles(edges [][]int32) {
	edge := func(from int32, i int) (int32, bool) {
		if i == len(edges[from]) {
			return 0, false
		}
		return edges[from][i], true
	}
	for component := range graph.Components(len(edges), edge) {
		fmt.Println(component)
	}
}

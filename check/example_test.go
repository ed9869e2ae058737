package check_test

import (
	"fmt"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A diagnostic's span counts bytes from the start of the file. Package source turns it into lines and columns.
func ExampleFile() {
	const text = "def double(n) = n * 2\ndef main = double(\"two\")\n"
	checked, lines := check.File(syntax.Parse(text, syntax.Channels), nil), source.NewLines(text)
	for _, d := range checked.Diagnostics {
		line, column := lines.Position(d.Start, source.CodePoints)
		fmt.Printf("%d:%d: %s: %s\n", line+1, column+1, d.Code, d.Message)
	}
	// Output: 2:19: type-mismatch: `"two"` is String, but `double` takes Int
}

func ExampleResult_Value() {
	checked := check.File(syntax.Parse("def forward(from, to) = give (take from) to", syntax.Channels), nil)
	forward, _ := checked.Value("forward")
	fmt.Println(checked.OK(), forward.Type)
	// Output: true ChanRef(a) * ChanRef(a) -> Unit
}

func ExampleResolve() {
	item := syntax.Parse("def f(x) = let x = g(x) in x", syntax.Channels).Items[0]
	check.Resolve(item.Decl, func(n check.Name) {
		switch at := item.Place(n.Node).Start; {
		case n.Declares:
			fmt.Println(at, n.Text, "is declared")
		case n.Binder == nil:
			fmt.Println(at, n.Text, "is not local")
		default:
			fmt.Println(at, n.Text, "is the one at", item.Place(n.Binder).Start)
		}
	})
	// Output:
	// 4 f is declared
	// 6 x is declared
	// 15 x is declared
	// 19 g is not local
	// 21 x is the one at 6
	// 27 x is the one at 15
}

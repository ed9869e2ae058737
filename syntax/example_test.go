package syntax_test

import (
	"fmt"

	"github.com/metaphor/metaphor/syntax"
)

func ExampleParse() {
	file := syntax.Parse("def one = 1\ndef echo(c) = give (take c) c\n", syntax.Channels)
	for _, item := range file.Items {
		syntax.Inspect(item.Decl, func(n syntax.Node) bool {
			if prim, ok := n.(*syntax.Prim); ok {
				at := item.Place(prim) // a node's own span counts from the start of its item
				fmt.Printf("%s, waits: %t\n", file.Text[at.Start:at.End], prim.Op.Does(syntax.Waits))
			}
			return true
		})
	}
	// Output:
	// give (take c) c, waits: true
	// take c, waits: true
}

func ExamplePrint() {
	text, _ := syntax.Print(syntax.Parse("def   double( x )=x*2 // twice", syntax.Channels), 0)
	fmt.Print(text)
	// Output: def double(x) = x * 2 // twice
}

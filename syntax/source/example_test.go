package source_test

import (
	"fmt"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

func ExampleLines_Position() {
	text, _, err := source.Decode([]byte("def one = 1\r\ndef id = λx => x\r\n"))
	if err != nil {
		fmt.Println(err)
		return
	}
	calculus, _ := source.CalculusOf("main.lch")
	lines := source.NewLines(text)
	for _, d := range syntax.Parse(text, calculus).Errors() {
		line, column := lines.Position(d.Start, source.CodePoints)
		fmt.Printf("main.lch:%d:%d: %s\n", line+1, column+1, d.Message)
	}
	// Output: main.lch:2:13: expected `->`, found `=>`
}

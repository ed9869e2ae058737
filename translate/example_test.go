package translate_test

import (
	"fmt"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate"
)

func ExampleFile() {
	result := check.File(syntax.Parse("def main = send 1 self; receive", syntax.Actors), nil)
	out, err := translate.File(result, translate.Channels)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Print(out.Text)
	// Output:
	// def main =
	//   let ch = newCh in
	//   give 1 ch;
	//   take ch
}

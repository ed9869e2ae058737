package types_test

import (
	"fmt"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A type's Kind says what its Args are.
func ExampleType() {
	checked := check.File(syntax.Parse("def report(to) = send (receive + 1) to", syntax.Actors), nil)
	report, _ := checked.Value("report")
	if t := report.Type; t.Kind == types.Func {
		mailbox, _ := t.Effects()
		fmt.Println("takes", t.Args[0], "and receives", mailbox)
	}
	// Output: takes ActorRef(Int) and receives Int
}

func ExampleNew() {
	checked := check.File(syntax.Parse(`def table = [(1, "one")]`, syntax.Channels), nil)
	table, _ := checked.Value("table")
	wanted := types.New(types.List, types.New(types.Product, types.IntType, types.StringType))
	fmt.Println(wanted, types.Equal(table.Type, wanted))
	// Output: List(Int * String) true
}

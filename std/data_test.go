package std_test

import (
	"testing"

	"github.com/metaphor/metaphor/internal/run/compile"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

// The bound on steps is far below the square of the length.
func TestSortingALongList(t *testing.T) {
	program, err := compile.File(checked(t, `import std/list
		def main =
		let key = fun n -> n * 7919 % 1000 in
		let sorted = list.sortBy(list.range(1, 20000), key) in
		let rising = fun (a, b) -> key(a) < key(b) || key(a) == key(b) && a < b in
		(list.length(sorted), list.all(list.zip(0 :: sorted, sorted), rising))`, syntax.Channels))
	if err != nil {
		t.Fatal(err)
	}
	ran, err := machine.Run(t.Context(), program, machine.Options{Limits: machine.Limits{Steps: 3_000_000}})
	if err != nil || ran.Outcome.String() != "(20000, true)" {
		t.Errorf("%+v, %v", ran, err)
	}
}

package syntax

import (
	"math/rand/v2"
	"strings"
	"testing"
)

const padding = 2 << 10

// longDefinition has each kind of sequence, and is so long that tree-sitter reuses its tree after any small edit.
var longDefinition = "// " + strings.Repeat("-", padding) + `
def long(x) =
  let a = 1 in // one
  let b = [1, 22222, "s", receive, (x; y; z)] in(f)(a);⟨L = 1⟩;
  // two
  if a then first; second else
  let c = case let s = 1 in other; take s; receive { Aaaa -> 1 | B | C when x -> p; q; r | D -> λy.y; 2 } in
  let d = receive { | Aaaa -> 1 | after -> 2 | after 1 -> u; v; w } in
  choose { take a as b -> 1 | closed a -> 2 | else -> fun z -> z; z };
  let e = (later; 1)in
  last + 1
`

func TestAnEditInALongDefinitionEqualsAParse(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := append(strings.Fields(longDefinition[padding:]),
		"", "", " ", "\n", "x", "x", "1", "ℓ", "//", "/*", `"`, "\xff", "x; ", " + 1", "let n = 2 in ", "// c\n", ", 3",
		"| E -> 3 ", " receive { A -> 1 }", "fun y -> ", "fun y ", "\ndef g = ", " type T ", " m.def x ", "1 < 2 < ", "99999999999999999999")
	original := Parse(longDefinition, Actors)
	if errors := original.Errors(); errors != nil {
		t.Fatal(errors)
	}
	for range 250 {
		file := original.Reparse(longDefinition + " ")
		for range 3 {
			start := padding + random.IntN(len(file.Text)-padding+1)
			end := min(start+random.IntN(3)*random.IntN(6), len(file.Text))
			file = checkReparse(t, file, file.Text[:start]+pieces[random.IntN(len(pieces))]+file.Text[end:])
		}
	}
}

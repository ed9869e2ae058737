package syntax

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax/internal/cst"
)

// longDefinition has each kind of sequence, and is long enough for a draft.
var longDefinition = "// " + strings.Repeat("-", shortestDraft) + `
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

func TestASplicedEditEqualsAParse(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	pieces := append(strings.Fields(longDefinition[shortestDraft:]),
		"", "", " ", "\n", "x", "x", "1", "ℓ", "//", "/*", `"`, "\xff", "x; ", " + 1", "let n = 2 in ", "// c\n", ", 3",
		"| E -> 3 ", " receive { A -> 1 }", "fun y -> ", "fun y ", "\ndef g = ", " type T ", " m.def x ", "1 < 2 < ", "99999999999999999999")
	original := Parse(longDefinition, Actors)
	if errors := original.Errors(); errors != nil {
		t.Fatal(errors)
	}
	for range 250 {
		file := original.Reparse(longDefinition + " ")
		for range 3 {
			start := shortestDraft + random.IntN(len(file.Text)-shortestDraft+1)
			end := min(start+random.IntN(3)*random.IntN(6), len(file.Text))
			file = checkReparse(t, file, file.Text[:start]+pieces[random.IntN(len(pieces))]+file.Text[end:])
		}
	}
}

func TestWhichEditsAreSpliced(t *testing.T) {
	for _, c := range []struct {
		old, new string
		spliced  bool
	}{
		{"a = 1", "a = 2 + 3", true}, {"// two", "let n = 2 in", true}, {"22222", "22222, 3", true},
		{"when x", "when y", true}, {"after -> 2", "after -> 3", true}, {"closed a", "closed b", true},
		{"last + 1", "last + 12", true}, {"other;", "other receive { A -> 1 };", true}, {"a = 1", "a = (1", false},
		{"a = 1", "a = " + strings.Repeat("-", maxNesting) + "x", false}, {"long(x)", "long(y)", false},
	} {
		p, chunk, d := &chunkParser{typing: true}, &Chunk{Text: longDefinition}, &draft{}
		p.fill(chunk)
		d.keep(p, chunk.Text, chunk.Comments)
		text := strings.Replace(longDefinition, c.old, c.new, 1)
		if _, spliced := d.follow(p, text); spliced != c.spliced || spliced && !slices.Equal(p.nodes[1:], cst.Parse(text, nil)[1:]) {
			t.Errorf("%s to %.40s: spliced is %v, or its tree is wrong", c.old, c.new, spliced)
		}
	}
}

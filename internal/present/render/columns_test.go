package render

import (
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

func TestSideBySide(t *testing.T) {
	left := "// 漢字\ndef main =\n\tspawn f;\n  last\n"
	right := "def helper = 1\n\n// 漢字\ndef main =\n  let c = newCh in\n  fork f(c) with a rather long line;\n  last\n"
	var mappings []syntax.Mapping
	for _, pair := range [][2]string{{"def main", "def main"}, {"spawn f", "let c"}, {"last", "last"}} {
		mappings = append(mappings, syntax.Mapping{Source: spanOf(left, pair[0]), Output: spanOf(right, pair[1])})
	}
	want := `a.lact       │ channels
─────────────┼─────────────────────────────
             │ def helper = 1
             │
// 漢字      │ // 漢字
def main =   │ def main =
    spawn f; │   let c = newCh in
             │   fork f(c) with a rather
             │       long line;
  last       │   last
`
	if got := SideBySide(Column{"a.lact", left}, Column{"channels", right}, mappings, 43, false); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestCrossingLinksLoseNoLine(t *testing.T) {
	left, right := "a\nb\nc\n", "B\nC\nA\n"
	mappings := []syntax.Mapping{
		{Source: spanOf(left, "a"), Output: spanOf(right, "A")},
		{Source: spanOf(left, "b"), Output: spanOf(right, "B")},
		{Source: spanOf(left, "c"), Output: spanOf(right, "C")},
	}
	want := "l  │ r\n───┼───\na  │\nb  │ B\nc  │ C\n   │ A\n"
	if got := SideBySide(Column{"l", left}, Column{"r", right}, mappings, 80, false); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLastLinesStayWithTheirOwnDeclaration(t *testing.T) {
	left, right := "f {\n}\n\ng {\n}\n", "f {\n}\n\nf2 {\n}\n\ng {\n}\n\nh {\n}\n"
	mappings := []syntax.Mapping{
		{Source: spanOf(left, "f"), Output: spanOf(right, "f {")},
		{Source: spanOf(left, "f"), Output: spanOf(right, "f2")},
		{Source: spanOf(left, "g"), Output: spanOf(right, "g")},
	}
	want := "l   │ r\n────┼─────\nf { │ f {\n}   │ }\n    │\n    │ f2 {\n    │ }\n    │\ng { │ g {\n}   │ }\n    │\n    │ h {\n    │ }\n"
	if got := SideBySide(Column{"l", left}, Column{"r", right}, mappings, 80, false); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

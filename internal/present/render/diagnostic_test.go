package render

import (
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// spanOf returns the span of the last occurrence of part.
func spanOf(text, part string) syntax.Span {
	at := strings.LastIndex(text, part)
	return syntax.Span{Start: at, End: at + len(part)}
}

func TestTwoPlacesAndHelp(t *testing.T) {
	text := "\n\n\n\n\n  let n = number() in\n  (n, word())\n"
	d := syntax.Diagnostic{
		Span: spanOf(text, "word()"), Code: "mailbox-mismatch", Label: "this call needs String",
		Message: "`word` receives String, but this actor receives Int",
		Related: []syntax.Related{{Span: spanOf(text, "number()"), Message: "this call makes the mailbox Int"}},
		Help:    "an actor has one mailbox type,\nso declare one",
	}
	want := "error[mailbox-mismatch]: `word` receives String, but this actor receives Int" + `
 --> count.lact:7:7
  |
6 |   let n = number() in
  |           -------- this call makes the mailbox Int
7 |   (n, word())
  |       ^^^^^^ this call needs String
  = help: an actor has one mailbox type,
          so declare one
`
	lines := source.NewLines(text)
	if diff := cmp.Diff(want, Diagnostic("count.lact", lines, d, false)); diff != "" {
		t.Error(diff)
	}
	coloured := Diagnostic("count.lact", lines, d, true)
	if plain := regexp.MustCompile("\x1b\\[[0-9;]*m").ReplaceAllString(coloured, ""); plain != want || plain == coloured {
		t.Errorf("in colour: %q", coloured)
	}
}

func TestExcerpts(t *testing.T) {
	long := strings.Repeat("x", 500)
	for _, test := range []struct{ name, text, mark, related, want string }{
		{"tabs", "\ta\tbad", "bad", "", `
1 |     a   bad
  |         ^^^ here`},
		{"wide and combining characters", "\"漢😀e\u0301\" 字", "字", "", `
1 | "漢😀e` + "\u0301" + `" 字
  |         ^^ here`},
		{"control characters", "\x1b[2J\u202E bad", "bad", "", `
1 | ␛[2J� bad
  |       ^^^ here`},
		{"the end of the file", "def f =", "", "", `
1 | def f =
  |        ^ here`},
		{"two lines", "f(a,\r\n  b)\r\n", "a,\r\n  b)\r\n", "", `
1 | f(a,
  |   ^^
2 |   b)
  |   ^^ here`},
		{"many lines", "a\nb\nc\nd\ne\nf", "a\nb\nc\nd\ne\nf", "", `
1 | a
  | ^
2 | b
  | ^
...
6 | f
  | ^ here`},
		{"one line between", "\n\n\n\n\n\n\na\nb\nc", "c", "a", `
 8 | a
   | - there
 9 | b
10 | c
   | ^ here`},
		{"one line", "a b", "b", "a", `
1 | a b
  | - there
  |   ^ here`},
		{"a long line", "a " + long + " bad " + long, "bad", "a ", `
1 | a ` + long[:118] + `…
  | -- there
1 | …` + long[:39] + ` bad ` + long[:76] + `…
  | ` + spaces(41) + `^^^ here`},
	} {
		d := syntax.Diagnostic{Span: spanOf(test.text, test.mark), Label: "here"}
		if test.related != "" {
			d.Related = []syntax.Related{{Span: spanOf(test.text, test.related), Message: "there"}}
		}
		_, got, _ := strings.Cut(Diagnostic("f", source.NewLines(test.text), d, false), " |")
		if got != test.want+"\n" {
			t.Errorf("%s: got%s\nwant%s", test.name, got, test.want)
		}
	}
}

func TestAnySpansGiveShortSafeText(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	pieces := []string{"\n", "\r\n", "\r", "\t", " ", "λ", "😀", "\x1b", "\xff", strings.Repeat("word ", 100)}
	for range 2000 {
		text := ""
		for range random.IntN(12) {
			text += pieces[random.IntN(len(pieces))]
		}
		span := func() syntax.Span {
			return syntax.Span{Start: random.IntN(len(text)+3) - 1, End: random.IntN(len(text)+3) - 1}
		}
		d := syntax.Diagnostic{Span: span(), Message: "\x1b\n", Label: "\x1b", Help: "\x1b"}
		for range random.IntN(20) {
			d.Related = append(d.Related, syntax.Related{Span: span(), Message: "\r"})
		}
		for line := range strings.Lines(Diagnostic("\x1b", source.NewLines(text), d, false)) {
			if strings.ContainsAny(line, "\x1b\r\t") || Width(line) > 2*maxExcerpt {
				t.Fatalf("%q with %+v has the line %q", text, d, line)
			}
		}
	}
}

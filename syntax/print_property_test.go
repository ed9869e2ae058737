package syntax

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/effort"
	"github.com/metaphor/metaphor/syntax/internal/chars"
)

var printSeeds = flag.Uint64("print.seeds", effort.Of[uint64](100, 400), "how many random programs each property of the printer tries")

// meaning spells a tree without its spans, spellings and parentheses.
func meaning(out *strings.Builder, n Node) {
	n = Unparen(n)
	value := reflect.ValueOf(n).Elem()
	out.WriteString("(" + value.Type().Name())
	for _, name := range []string{"Name", "Value", "Op", "Style", "Main", "Angled", "Closed"} {
		if field := value.FieldByName(name); field.IsValid() && field.Kind() != reflect.Pointer && field.Kind() != reflect.Interface {
			fmt.Fprintf(out, " %#v", field)
		}
	}
	Children(n, func(child Node) { meaning(out, child) })
	out.WriteString(")")
}

func fileMeaning(f *File) string {
	var out strings.Builder
	for _, item := range f.Items {
		if item.Decl != nil {
			meaning(&out, item.Decl)
		}
	}
	return out.String()
}

// wordsAndComments returns the tokens of text. It leaves out the optional bar before a first arm,
// and splits a qualified name, which in "?a.end" is not one.
func wordsAndComments(text string) (words, comments []string) {
	for _, token := range Tokens(text) {
		switch word := text[token.Start:token.End]; {
		case token.Kind == CommentToken:
			comments = append(comments, strings.TrimRightFunc(word, chars.IsSpace))
		case token.Kind <= UpperToken && strings.Contains(word, "."):
			prefix, member, _ := strings.Cut(word, ".")
			words = append(words, prefix, ".", member)
		case word != "|" || !slices.Contains([]string{"{", "=", "≜"}, words[len(words)-1]):
			words = append(words, word)
		}
	}
	return words, comments
}

// checkFormat checks all that the formatter promises about any text.
func checkFormat(t *testing.T, text string, width int) {
	t.Helper()
	file := Parse(text, Actors)
	formatted, mappings := Print(file, width)
	fail := func(format string, args ...any) {
		t.Helper()
		t.Fatalf("%s\n--- at width %d:\n%s\n--- became:\n%s", fmt.Sprintf(format, args...), width, text, formatted)
	}
	if len(file.Errors()) > 0 {
		if formatted != text {
			fail("a file with errors was changed")
		}
		return
	}
	reparsed := Parse(formatted, Actors)
	if errors := reparsed.Errors(); len(errors) > 0 {
		fail("the output does not parse: %+v", errors[0])
	}
	if fileMeaning(file) != fileMeaning(reparsed) {
		fail("the meaning changed")
	}
	words, comments := wordsAndComments(text)
	newWords, newComments := wordsAndComments(formatted)
	if !slices.Equal(comments, newComments) {
		fail("the comments changed")
	}
	if !slices.Equal(words, newWords) {
		fail("the tokens changed")
	}
	if strings.Contains(formatted, " \n") || strings.Contains(formatted, "\n\n\n") || strings.HasPrefix(formatted, "\n") {
		fail("there is spare white space")
	}
	again, newMappings := Print(reparsed, width)
	if again != formatted {
		fail("formatting again gives:\n%s", again)
	}
	if len(mappings) != len(newMappings) {
		fail("there are %d mappings for %d nodes", len(mappings), len(newMappings))
	}
	for i, m := range mappings {
		if m.Output != newMappings[i].Source {
			fail("%q is mapped to %v, but is at %v", text[m.Source.Start:m.Source.End], m.Output, newMappings[i].Source)
		}
	}
}

func randomFile(seed uint64) (file *File, width int) {
	m := treeMaker{rand.New(rand.NewPCG(seed, 1))}
	file = &File{}
	for _, decl := range several(m, 1, 1+m.IntN(4), m.decl) {
		file.Items = append(file.Items, Item{Chunk: &Chunk{Decl: decl}})
	}
	return file, oneOf(m, 20, 50, 0, 1000)
}

func TestBuiltTreesParseBack(t *testing.T) {
	for seed := range *printSeeds * 3 {
		built, width := randomFile(seed)
		text, _ := Print(built, width)
		parsed := Parse(text, Actors)
		if errors := parsed.Errors(); len(errors) > 0 {
			t.Fatalf("seed %d: %+v in\n%s", seed, errors[0], text)
		}
		if got, want := fileMeaning(parsed), fileMeaning(built); got != want {
			t.Fatalf("seed %d:\n%s\nparses as %s\nbut is    %s", seed, text, got, want)
		}
		if again, _ := Print(parsed, width); again != text {
			t.Fatalf("seed %d:\n%s\nis formatted as\n%s", seed, text, again)
		}
	}
}

// respace replaces the gaps between tokens, except the empty one before the "(" of a call.
func respace(text string, newGap func(index int, old string) string) string {
	var out strings.Builder
	end := 0
	for i, token := range append(Tokens(text), Token{Span: Span{Start: len(text), End: len(text)}}) {
		if old := text[end:token.Start]; old != "" || !strings.HasPrefix(text[end:], "(") {
			out.WriteString(newGap(i, old))
		}
		out.WriteString(text[token.Start:token.End])
		end = token.End
	}
	return out.String()
}

func TestCommentAtEveryGap(t *testing.T) {
	for seed := range *printSeeds / 8 {
		built, width := randomFile(seed)
		text, _ := Print(built, width)
		count := len(Tokens(text))
		for where := 0; where <= count && count < 120; where++ {
			for _, comment := range []string{" // note\n", "\n// note\n"} {
				checkFormat(t, respace(text, func(i int, old string) string {
					if i == where {
						return comment
					}
					return old
				}), width)
			}
		}
	}
}

func TestAnySpacing(t *testing.T) {
	for seed := range *printSeeds * 2 {
		built, width := randomFile(seed)
		text, _ := Print(built, width)
		m := treeMaker{rand.New(rand.NewPCG(seed, 2))}
		rarity := oneOf(m, 1, 4, 20)
		checkFormat(t, respace(text, func(i int, old string) string {
			if m.IntN(rarity) > 0 {
				return old
			}
			gap := oneOf(m, " ", "\t\u00A0", "\n", "\r\n\r\n", "\r", " //# \n", "\n//#\n", "\n\n  //#\n\n", " //#\n //##\n\n//###\n")
			return strings.ReplaceAll(gap, "#", fmt.Sprint(i))
		}), width)
	}
}

func FuzzFormat(f *testing.F) {
	for seed := range uint64(20) {
		built, _ := randomFile(seed)
		text, _ := Print(built, 0)
		f.Add(text, uint8(seed*7))
	}
	for _, test := range formatTests {
		f.Add(test.text, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, width uint8) { checkFormat(t, text, int(width)) })
}

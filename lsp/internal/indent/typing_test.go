package indent

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/lsp/internal/scan"
	"github.com/metaphor/metaphor/syntax"
)

// A typist's editor keeps the indentation on a new line, closes brackets if asked to, and applies the edits of [AfterTyping].
type typist struct {
	before, after string // the cursor
	closes        bool
}

func (e *typist) press(key string) {
	switch {
	case key == "\n":
		indentation := indentationAt(e.before, len(e.before))
		if e.closes && scan.OpensBracket(e.before[max(len(e.before)-1, 0):]) {
			e.after = "\n" + indentation + e.after
		}
		e.before += "\n" + indentation
	case e.closes && scan.OpensBracket(key):
		e.before, e.after = e.before+key, scan.CloserOf(key)+e.after
	case scan.ClosesBracket(key) && strings.HasPrefix(e.after, key):
		e.before, e.after = e.before+key, e.after[len(key):]
	default:
		e.before += key
	}
	if slices.Contains(Triggers, key) {
		e.before, e.after = editedAround(e.before, e.after, key, "  ")
	}
}

func editedAround(before, after, typed, step string) (string, string) {
	text, cursor := before+after, len(before)
	for _, edit := range slices.Backward(AfterTyping(text, cursor, typed, step)) {
		text = text[:edit.Start] + edit.Text + text[edit.End:]
		if edit.End <= cursor {
			cursor += len(edit.Text) - (edit.End - edit.Start)
		}
	}
	return text[:cursor], text[cursor:]
}

var leadingSpace = regexp.MustCompile(`(?m)^ +`)

func TestTypingAFormattedProgramGivesItsText(t *testing.T) {
	root := os.DirFS("../../..")
	for _, c := range slices.Concat(
		cases.Load(root, "examples"), cases.Load(root, "std"), cases.Load(root, "translate/testdata/golden"),
		cases.Run(), cases.Concurrency(), cases.Protocols(),
	) {
		formatted, _, err := syntax.PrintContext(t.Context(), syntax.Parse(c.Text, c.Calculus), 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, closes := range []bool{false, true} {
			editor := typist{closes: closes}
			for _, key := range leadingSpace.ReplaceAllString(formatted, "") {
				editor.press(string(key))
			}
			if got := strings.TrimRight(editor.before+editor.after, " "); got != formatted {
				t.Fatalf("%s comes out as\n%s\nwant\n%s", c.Name, got, formatted)
			}
		}
	}
}

func TestEditsAfterOneKey(t *testing.T) {
	for _, c := range []struct{ name, typed, step, text, want string }{
		{"another style is followed", "\n", "  ", "def f =\n     a;\n‸", "def f =\n     a;\n     ‸"},
		{"tabs", "\n", "\t", "def f =\n\tif a then\n‸", "def f =\n\tif a then\n\t\t‸"},
		{"CRLF", "\n", "  ", "def f =\r\n  1\r\n  \r\n  ‸", "def f =\r\n  1\r\n\r\n‸"},
		{"a blank line inside a body", "\n", "  ", "def f =\n  a;\n  \n‸", "def f =\n  a;\n\n  ‸"},
		{"comments and strings hold no tokens", "\n", "  ", "def f =\n  g(\"{\"); // if (\n‸", "def f =\n  g(\"{\"); // if (\n  ‸"},
		{"between braces", "\n", "  ", "def f =\n  case x {\n    ‸\n  }", "def f =\n  case x {\n  ‸\n  }"},
		{"arms stay off the margin", "\n", "  ", "def f = case x {\n  ‸\n}", "def f = case x {\n  ‸\n  }"},
		{"a split line", "\n", "  ", "def f =\n  case x { A -> 1\n      ‸| B -> 2 }", "def f =\n  case x { A -> 1\n  ‸| B -> 2 }"},
		{"a name that starts as a keyword", " ", "  ", "def f =\n  default ‸", "def f =\n  default ‸"},
		{"a space in mid-line", " ", "  ", "def f =\n  case x {\n    | A ‸", "def f =\n  case x {\n    | A ‸"},
		{"the outer brace is needed", "}", "  ", "def f =\n  case x {\n  | A -> case y { B -> 1 }‸\n  }", "def f =\n  case x {\n  | A -> case y { B -> 1 }‸\n  }"},
		{"a bracket that is closed before it is opened", ")", "  ", "def f = g(x)‸)", "def f = g(x)‸)"},
		{"a bracket that was pushed along", ")", "  ", "def f =\n  (a;\n    b)‸)", "def f =\n  (a;\n    b)‸"},
		{"a bracket in a comment", ")", "  ", "def f = (\n1)) // )‸)", "def f = (\n1)) // )‸)"},
	} {
		before, after, _ := strings.Cut(c.text, "‸")
		before, after = editedAround(before, after, c.typed, c.step)
		if got := before + "‸" + after; got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestTypingAnywhereChangesOnlySpaceInAProgram(t *testing.T) {
	for _, c := range cases.Load(os.DirFS("../../.."), "examples")[:3] {
		for offset := range c.Text {
			for _, typed := range Triggers {
				before, after := editedAround(c.Text[:offset], c.Text[offset:], typed, "\t")
				if !slices.Equal(strings.Fields(before+after), strings.Fields(c.Text)) {
					t.Fatalf("%s: %q at %d gives\n%s", c.Name, typed, offset, before+after)
				}
			}
		}
	}
}

// Whatever the text, the edits are in order, and change only space and the bracket that was typed.
func FuzzAfterTyping(f *testing.F) {
	f.Add("def f =\n  case x {\n  | A -> when a then (b;\n", "\n  }", uint8(0))
	f.Add("config new a in\r\n  thread { let x = \"}\" in\r\n  }", " // ⟩\r\n}", uint8(3))
	f.Fuzz(func(t *testing.T, before, after string, key uint8) {
		typed := Triggers[int(key)%len(Triggers)]
		text := before + typed + after
		end := 0
		for _, edit := range AfterTyping(text, len(before+typed), typed, "  ") {
			if edit.Start < end || edit.End < edit.Start || edit.End > len(text) {
				t.Fatalf("%+v is out of order", edit)
			}
			end = edit.End
			removed := strings.TrimSpace(text[edit.Start:edit.End])
			isSpareCloser := removed == typed && scan.ClosesBracket(typed)
			if strings.TrimSpace(edit.Text) != "" || removed != "" && !isSpareCloser {
				t.Fatalf("%q becomes %q", text[edit.Start:edit.End], edit.Text)
			}
		}
	})
}

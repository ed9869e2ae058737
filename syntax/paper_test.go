package syntax

import (
	"strings"
	"testing"
)

func TestThePapersRestrictionIsFormatted(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"config ( ν a ) (ν b:Int) ( buffer a [] ∥ buffer b [] )", "config (νa)(νb: Int)(buffer a [] ∥ buffer b [])"},
		{"config(new a)buffer a []||main { 1 }", "config (new a) buffer a [] || main { 1 }"},
		{"config ν a in (νb)(ν c in buffer c [])", "config ν a in (νb)(ν c in buffer c [])"},
		{"config ((νa)(buffer a []))", "config ((νa)(buffer a []))"},
		{"config (νa) // one\n(νb) // two\n(buffer a [])", "config\n  (νa) // one\n  (νb)( // two\n    buffer a []\n  )"},
	} {
		for _, text := range []string{test.text, test.want} {
			f := Parse(text, Channels)
			if got, _ := Print(f, 0); got != test.want+"\n" {
				t.Errorf("%q became %q, want %q: %v", text, got, test.want, f.Errors())
			}
		}
	}
}

func TestThePapersRestrictionBindsTighterThanParallel(t *testing.T) {
	body := func(text string) Process { return Parse(text, Channels).Items[0].Decl.(*Config).Body }
	if par, ok := body("config (νa)(buffer a []) ∥ main { 1 }").(*Par); !ok || par.Left.(*New).Name.Name != "a" {
		t.Error("(νa) reaches across ∥")
	}
	if _, ok := body("config ν a in (buffer a []) ∥ main { 1 }").(*New); !ok {
		t.Error("ν a in stops at ∥")
	}
}

func TestAnIndentedCommentStaysInItsDeclaration(t *testing.T) {
	for _, test := range []struct{ text, doc, formatted string }{
		{"def f(x) =\n  x + 1\n  // x + 2\ndef g = 1", "", "def f(x) =\n  x + 1\n  // x + 2\n\ndef g = 1\n"},
		{"\uFEFFdef f = 1\r\n\r\n\t// old\r\n// doc\r\ndef g = 1", "doc", "def f = 1\n\n  // old\n\n// doc\ndef g = 1\n"},
		{"type T = A\n  // | B\ndef g = 1\n  // end", "", "type T = A\n  // | B\n\ndef g = 1\n  // end\n"},
		{"def f = 1\n// doc\n  // more\ndef g = 1", "doc\nmore", "def f = 1\n// doc\n// more\ndef g = 1\n"},
		{"  def f = 1\n  // doc\n  def g = 1", "doc", "def f = 1\n// doc\ndef g = 1\n"},
	} {
		for _, text := range []string{test.text, test.formatted} {
			f := Parse(text, Channels)
			if g := f.Items[1]; g.Doc() != test.doc || !strings.Contains(g.Text, "def g") {
				t.Errorf("in %q, g is documented by %q, want %q", text, g.Doc(), test.doc)
			}
			if got, _ := Print(f, 0); got != test.formatted {
				t.Errorf("%q became %q, want %q", text, got, test.formatted)
			}
		}
	}
}

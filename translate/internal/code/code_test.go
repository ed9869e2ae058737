package code

import (
	"errors"
	"reflect"
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

func TestAGroupBreaksOnlyIfItDoesNotFit(t *testing.T) {
	argument := From(syntax.Span{Start: 3, End: 5}, "second")
	call := Cat(Group("f(", Indent(Soft(""), Join([]*Doc{Cat("first"), argument}, ",", Soft(" "))), Soft(""), ")"), ";", Indent(Line, Line, "g"))
	for width, want := range map[int]string{17: "f(first, second);\n\n  g", 16: "f(\n  first,\n  second\n);\n\n  g"} {
		text, mappings, err := Render(call, "  ", width)
		if err != nil || text != want || len(mappings) != 1 || text[mappings[0].Output.Start:mappings[0].Output.End] != "second" {
			t.Errorf("at width %d: %q, %v, %v", width, text, mappings, err)
		}
	}
}

func TestExponentialTextIsRefused(t *testing.T) {
	d := Cat(string(make([]byte, 1<<16)))
	for range 80 {
		d = Cat(d, d)
	}
	if _, _, err := Render(d, "\t", 80); !errors.Is(err, ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestCommentsComeInOrderAndStayOnTheirLine(t *testing.T) {
	item := syntax.Parse("// apart\n\n// a\u2028b\ndef f = 1 // last \n", syntax.Channels).Items[0]
	comments := CommentsOf(item)
	got := [][]Comment{comments.Before(item.Decl.Pos().Start), comments.Rest()}
	want := [][]Comment{{{Text: " apart", Apart: true}, {Text: " a b"}}, {{Text: " last", Trailing: true}}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

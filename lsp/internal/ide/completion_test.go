package ide

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/syntax"
)

func TestALongListIsCutAfterItsBest(t *testing.T) {
	text := manyDefinitions(20*maxCompletions) + "type Last = Wanted\ndef f(p: ActorRef(Last)) = send "
	found := Complete(context.Background(), alone, checked(text, syntax.Actors), len(text))
	if !found.Incomplete || len(found.Items) != maxCompletions || found.Items[0].Label != "Wanted" {
		t.Errorf("got %d items, the first %q; incomplete: %v", len(found.Items), found.Items[0].Label, found.Incomplete)
	}
}

func TestCompletionInALongChain(t *testing.T) {
	filler := strings.Repeat("  print(\"\");\n", 1000)
	above := "type Op = Add(Int)\ndef f() =\n  let server = spawn (receive : Op) in\n" + filler + "  let faraway = 1 in\n" + filler
	for typed, want := range map[string]string{"send ": "Add", "send Add(1) ": "server", "fara": "faraway"} {
		items := Complete(context.Background(), alone, checked(above+typed+";\n"+filler+"  ()", syntax.Actors), len(above+typed)).Items
		if len(items) == 0 || items[0].Label != want {
			t.Errorf("after %q come %v, want %s first", typed, items, want)
		}
	}
}

// In every example, each name that is used is offered once its first letter is there:
// with the rest of the text in place, without the rest of its line, and without the rest of its declaration.
func TestEveryUsedNameIsOffered(t *testing.T) {
	for _, c := range append(examples(), runnable()...) {
		r := checked(c.Text, c.Calculus)
		SemanticTokens(context.Background(), r, span(0, len(c.Text)), func(token SemanticToken) {
			if token.Declares || c.Text[token.Start] == '1' || token.Kind > TypeVariable && token.Kind != Communication {
				return
			}
			name, line := c.Text[token.Start:token.End], wholeLines(c.Text, token.Span)
			at := cursorAt(r.File, token.Start)
			for _, end := range []int{token.End, line.End, at.Place(at.Decl).End} {
				typing := edited(context.Background(), r, syntax.Edit{Span: span(token.Start, end), Text: name[:1]})
				items := Complete(context.Background(), alone, typing, token.Start+1).Items
				if !slices.ContainsFunc(items, func(item Completion) bool { return item.Label == name }) {
					t.Errorf("%s: %s is not offered after %q, with %d bytes cut", c.Name, name, c.Text[line.Start:token.Start], end-token.End)
				}
			}
		})
	}
}

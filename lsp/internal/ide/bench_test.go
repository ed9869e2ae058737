package ide

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// manyDefinitions is about that many lines of servers that share one type of message.
func manyDefinitions(lines int) string {
	var b strings.Builder
	b.WriteString("type Op = Add(Int) | Get(ActorRef(Int))\n")
	for i := range lines / 10 {
		fmt.Fprintf(&b, `
def server%[1]d(total) =
  case receive {
  | Add(n) -> server%[1]d(total + n)
  | Get(client) -> send total client; server%[1]d(total)
  }

def client%[1]d(n) =
  let s = spawn server%[1]d(n) in
  send Add(%[1]d) s
`, i)
	}
	return b.String()
}

// oneDefinition is a chain of that many lets.
func oneDefinition(lines int) string {
	var b strings.Builder
	b.WriteString("type Op = Add(Int) | Get(ActorRef(Int))\ndef client(n, s) =\n")
	for i := range lines / 2 {
		fmt.Fprintf(&b, "  let n = n + %d in\n  send Add(n) s;\n", i)
	}
	return b.String() + "  n\n"
}

func BenchmarkFeatures(b *testing.B) {
	for _, lines := range []int{10_000, 100_000} {
		for _, program := range []struct {
			name string
			text func(int) string
		}{{"many", manyDefinitions}, {"one", oneDefinition}} {
			b.Run(fmt.Sprint(program.name, "/", lines), func(b *testing.B) {
				benchmarkFeatures(b, checked(program.text(lines), syntax.Actors))
			})
		}
	}
}

func benchmarkFeatures(b *testing.B, r *check.Result) {
	text := r.File.Text
	send := len(text)/2 + strings.Index(text[len(text)/2:], "send Add(")
	message := send + len("send ")
	all, screen := span(0, len(text)), span(send, send+1500)
	misspelt := edited(context.Background(), r, syntax.Edit{Span: point(message + 1), Text: "d"})
	for _, feature := range []struct {
		name string
		ask  func()
	}{
		{"hover", func() { Hover(r, send) }},
		{"definition", func() { Definition(r, message) }},
		{"signature", func() { SignatureAt(r, message) }},
		{"completion", func() { Complete(context.Background(), alone, r, message) }},
		{"hints", func() { Hints(context.Background(), r, screen) }},
		{"screen-tokens", func() { SemanticTokens(context.Background(), r, screen, func(SemanticToken) {}) }},
		{"actions", func() {
			Fixable(b.Context(), alone, r, screen)
			AddSignature(context.Background(), r, send)
			CanRespell(r.File, send, Paper)
		}},
		{"fix", func() { Fixable(b.Context(), alone, misspelt, point(message)) }},
		{"tried-hints", func() { TriedHints(context.Background(), r, Hints(context.Background(), r, screen)) }},
		{"all-tokens", func() { SemanticTokens(context.Background(), r, all, func(SemanticToken) {}) }},
		{"references", func() { References(context.Background(), alone, r, message) }},
		{"rename", func() { _, _ = renameAlone(context.Background(), r, message, "Plus") }},
		{"handlers", func() { Handlers(context.Background(), alone, r, send) }},
		{"outline", func() { Outline(context.Background(), r) }},
		{"folds", func() { Folds(context.Background(), r.File) }},
		{"respell", func() { Respell(context.Background(), r.File, Paper) }},
	} {
		b.Run(feature.name, func(b *testing.B) {
			feature.ask() // the first question about a declaration also finds its facts
			for b.Loop() {
				feature.ask()
			}
		})
	}
}

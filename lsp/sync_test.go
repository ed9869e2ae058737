package lsp_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/lsptest"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

func TestColumnsFollowTheNegotiatedEncoding(t *testing.T) {
	for encoding, emojiWidth := range map[string]int{"utf-16": 2, "utf-8": 4} {
		s := launch(t)
		got := s.Initialize(lsptest.Object{"capabilities": lsptest.Object{
			"general": lsptest.Object{"positionEncodings": []string{encoding}},
		}})
		if got["positionEncoding"] != encoding {
			t.Errorf("got %v, want %s", got["positionEncoding"], encoding)
		}
		s.Open("file:///a.lch", "def s =\n\"😋\"")
		s.Change("file:///a.lch", insertAt(1, 1+emojiWidth, `" ^ x ^ "`))
		s.expectDiagnostics("file:///a.lch", fmt.Sprintf("[unknown-name 1:%d]", emojiWidth+5))
	}
}

func TestLineEndsAndClamping(t *testing.T) {
	const uri = "file:///a.lch"
	s := ready(t)
	s.Open(uri, "\uFEFFdef f() = 0 + a +\rb +\r\nc")
	s.expectDiagnostics(uri, "[unknown-name 0:15 unknown-name 1:0 unknown-name 2:0]")
	s.Change(uri, insertAt(1, 99, " d +"), insertAt(99, 0, " + e"))
	s.expectDiagnostics(uri, "[unknown-name 0:15 unknown-name 1:0 unknown-name 1:4 unknown-name 2:0 unknown-name 2:4]")
	s.Change(uri, lsptest.Object{"text": "def g = h"})
	s.expectDiagnostics(uri, "[unknown-name 0:8]")
}

func TestHalfASurrogatePairLosesNoEdit(t *testing.T) {
	s := ready(t)
	s.Open("file:///a.lch", "")
	s.Must(s.Frame([]byte(`{"jsonrpc":"2.0","method":"textDocument/didChange","params":{` +
		`"textDocument":{"uri":"file:///a.lch","version":1},"contentChanges":[{"text":"def s = \"\ud83d\" ^ "}]}}`)))
	s.Change("file:///a.lch", insertAt(0, 14, "x"))
	s.expectDiagnostics("file:///a.lch", "[unknown-name 0:14]")
}

func TestThousandsOfChangesApplyInOrder(t *testing.T) {
	const uri = "file:///a.lch"
	s := ready(t)
	s.Open(uri, "def d0 = 0\n")
	for i := 1; i <= 5000; i++ {
		s.Change(uri, insertAt(i, 0, fmt.Sprintf("def d%d = d%d\n", i, i-1)))
	}
	s.Change(uri, insertAt(5000, 99, " + true"))
	s.expectDiagnostics(uri, "[type-mismatch 5000:20]")
	var answer struct{ Contents struct{ Value string } }
	for line := 0; line < 5000; line += 7 {
		s.Must(s.Call("textDocument/hover", lsptest.At(uri, line, 4), &answer))
		if !strings.Contains(answer.Contents.Value, fmt.Sprintf("d%d ", line)) {
			t.Fatalf("line %d: %s", line, answer.Contents.Value)
		}
	}
}

func TestFixingAndClosingPublishAnEmptyList(t *testing.T) {
	const uri = "file:///a.lch"
	s := ready(t)
	next := func() string {
		var published struct{ Version, Diagnostics json.RawMessage }
		s.Next("textDocument/publishDiagnostics", &published)
		return fmt.Sprintf("%s %.2s", published.Version, published.Diagnostics)
	}
	s.Open(uri, "def a = ")
	got := []string{next()}
	s.Change(uri, insertAt(0, 8, "1"))
	if got = append(got, next()); !cmp.Equal(got, []string{"1 [{", "2 []"}) {
		t.Errorf("got %q", got)
	}
	for range 50 {
		s.Change(uri, insertAt(0, 8, "x"))
	}
	s.CloseDocument(uri)
	for next() != " []" {
	}
	s.Must(s.Call("shutdown", nil, nil))
	s.Must(s.Notify("exit", nil))
	if message, err := s.Await(func(lsptest.Message) bool { return true }); err == nil {
		t.Errorf("after the close came %s %s", message.Method, message.Params)
	}
}

func TestDiagnosticsPointToRelatedPlaces(t *testing.T) {
	const uri = "file:///C:/a%20(b).lact"
	s := ready(t)
	s.Open(uri, "def number() = receive + 1\ndef word() = receive ^ \"\"\ndef main =\n  let n = number() in\n  (n, word())")
	got := s.Diagnostics(uri)
	if summary(got) != "[mailbox-mismatch 4:6]" || len(got[0].RelatedInformation) == 0 {
		t.Fatalf("got %+v", got)
	}
	if related := got[0].RelatedInformation[0].Location; related.URI != uri || related.Range.Start != place(3, 10) {
		t.Errorf("got %+v", related)
	}
}

func TestPullingEndsPushing(t *testing.T) {
	const uri = "file:///a.lch"
	s := launch(t)
	offered := s.Initialize(lsptest.Object{"capabilities": lsptest.Object{"textDocument": lsptest.Object{"diagnostic": lsptest.Object{}}}})
	if offered["diagnosticProvider"] == nil {
		t.Error("pull diagnostics are not offered")
	}
	s.Open(uri, "def a = b")
	s.expectDiagnostics(uri, "[unknown-name 0:8]")
	var report struct {
		Kind  string
		Items []lsptest.Diagnostic
	}
	s.Must(s.Call("textDocument/diagnostic", lsptest.Object{"textDocument": lsptest.Document(uri)}, &report))
	if report.Kind != "full" || summary(report.Items) != "[unknown-name 0:8]" {
		t.Errorf("got %+v", report)
	}
	s.expectDiagnostics(uri, "[]")
}

func TestALimitIsADiagnosticAndOtherFilesWork(t *testing.T) {
	s := ready(t)
	doubling := "def f0(x) = (x, x)\n"
	for i := 1; i < 10; i++ {
		doubling += fmt.Sprintf("def f%d(x) = f%d(f%d(x))\n", i, i-1, i-1)
	}
	for i, text := range []string{
		strings.Repeat("// sixteen bytes\n", 1<<20), "def a = " + strings.Repeat("(", 100_000), doubling,
	} {
		uri := fmt.Sprintf("file:///%d.lch", i)
		s.Open(uri, text)
		if got := s.Diagnostics(uri); len(got) != 1 || got[0].Code != "limit" {
			t.Errorf("file %d: got %s", i, summary(got))
		}
		s.Must(s.Call("textDocument/hover", lsptest.At(uri, 0, 4), nil))
		s.Open("file:///fine.lch", "def a = b")
		s.expectDiagnostics("file:///fine.lch", "[unknown-name 0:8]")
	}
}

// randomEdit cuts, pastes or replaces a few tokens, taking new text from donor.
func randomEdit(random *rand.Rand, lines *source.Lines, donor string) (lsptest.Object, *source.Lines) {
	pick := func(text string) (start, end int) {
		tokens := append(syntax.Tokens(text), syntax.Token{Span: syntax.Span{Start: len(text), End: len(text)}})
		first := random.IntN(len(tokens))
		return tokens[first].Start, tokens[min(first+random.IntN(2)*random.IntN(5), len(tokens)-1)].Start
	}
	start, end := pick(lines.Text())
	from, to := pick(donor)
	inserted := donor[from:to] + []string{"", "", " ", "\n", "\r\n", "😋", "x"}[random.IntN(7)]
	change := lsptest.Replace(place(lines.Position(start, source.UTF16)), place(lines.Position(end, source.UTF16)), inserted)
	return change, lines.Replace(start, end, inserted)
}

func TestEditsEqualAFreshOpen(t *testing.T) {
	s, random := ready(t), rand.New(rand.NewPCG(7, 7))
	observe := func(uri string, lines *source.Lines) string {
		seen, err := json.Marshal(s.Diagnostics(uri))
		s.Must(err)
		for offset := 0; offset < len(lines.Text()); offset += 41 {
			var hover json.RawMessage
			line, character := lines.Position(offset, source.UTF16)
			s.Must(s.Call("textDocument/hover", lsptest.At(uri, line, character), &hover))
			seen = append(append(seen, '\n'), hover...)
		}
		return strings.ReplaceAll(string(seen), uri, "")
	}
	for _, c := range append(cases.Run(), cases.Reject()...) {
		edited, fresh := "file:///edited/"+c.Name, "file:///fresh/"+c.Name
		s.Open(edited, c.Text)
		lines := source.NewLines(c.Text)
		for round := range 12 {
			var change lsptest.Object
			if change, lines = randomEdit(random, lines, c.Text); round%4 == 3 { // undo it all
				change, lines = lsptest.Object{"text": c.Text}, source.NewLines(c.Text)
			}
			s.Change(edited, change)
			got := observe(edited, lines)
			s.Open(fresh, lines.Text())
			if diff := cmp.Diff(observe(fresh, lines), got); diff != "" {
				t.Fatalf("in\n%s\n%s", lines.Text(), diff)
			}
			s.CloseDocument(fresh)
		}
	}
}

func TestDeletingAnyTokenKeepsTheServerUseful(t *testing.T) {
	s := ready(t)
	for _, c := range cases.Run() {
		uri := "file:///" + c.Name
		s.Open(uri, c.Text)
		for _, token := range syntax.Tokens(c.Text) {
			text := c.Text[:token.Start] + c.Text[token.End:]
			s.Change(uri, lsptest.Object{"text": text})
			if broken := syntax.Parse(text, c.Calculus).Errors() != nil; broken != strings.Contains(summary(s.Diagnostics(uri)), "syntax") {
				t.Errorf("the diagnostics and the parser disagree on\n%s", text)
			}
			var tokens struct{ Data []int }
			s.Must(s.Call("textDocument/semanticTokens/full", lsptest.Object{"textDocument": lsptest.Document(uri)}, &tokens))
			expectTokensWithinLines(t, source.NewLines(text), tokens.Data)
		}
	}
}

func expectTokensWithinLines(t *testing.T, lines *source.Lines, data []int) {
	t.Helper()
	if len(data) == 0 {
		t.Fatalf("no tokens in\n%s", lines.Text())
	}
	for line, column := 0, 0; len(data) > 0; data = data[5:] {
		if data[0] > 0 {
			column = 0
		}
		line, column = line+data[0], column+data[1]
		_, end := lines.Bounds(line)
		if _, width := lines.Position(end, source.UTF16); column+data[2] > width {
			t.Fatalf("a token runs past line %d of\n%s", line, lines.Text())
		}
	}
}

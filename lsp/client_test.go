package lsp_test

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
	"github.com/metaphor/metaphor/lsp"
)

// startWith starts a server, given the parameters of initialize in JSON.
func startWith(t *testing.T, format string, values ...any) (e editor, offered lsptest.Object) {
	e = editor{lsptest.InProcess(t, lsp.Serve)}
	var params lsptest.Object
	e.Must(json.Unmarshal(fmt.Appendf(nil, format, values...), &params))
	return e, e.Initialize(params)
}

const helix = `{"clientInfo": {"name": "helix"}, "capabilities": {
	"workspace": {"applyEdit": true, "workspaceEdit": {"resourceOperations": ["delete"]}},
	"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}}`

func (e editor) nextShown() string {
	e.T.Helper()
	var shown struct{ URI string }
	e.Next("window/showDocument", &shown)
	return shown.URI
}

func TestAClientThatTakesPushesIsNotAskedToPull(t *testing.T) {
	_, offered := startWith(t, `{"capabilities": {"textDocument": {"diagnostic": {}, "publishDiagnostics": {}}}}`)
	if offered["diagnosticProvider"] != nil {
		t.Error("its hidden documents would keep what was last pulled")
	}
}

func TestPullingOneDocumentLeavesTheOthersPushed(t *testing.T) {
	e := startEditor(t, lsptest.Object{"textDocument.diagnostic": lsptest.Object{}})
	e.Open("file:///shown.lact", "def main = receive + 1")
	e.Must(e.Call("textDocument/diagnostic", about("file:///shown.lact"), nil))
	e.awaitWarning("file:///shown.lact", "deadlock")
	e.Open("file:///hidden.lact", "def a = b")
	if got := summary(e.Diagnostics("file:///hidden.lact")); got != "[unknown-name 0:8]" {
		t.Errorf("got %s", got)
	}
}

func TestHelixRunsExploresAndVerifiesThroughCodeActions(t *testing.T) {
	e, _ := startWith(t, helix)
	e.Open("file:///a.lact", "def main = 6 * 7")
	actions := e.actionsAt("file:///a.lact", lsptest.Range{}, "source.run")
	if len(actions) != 4 {
		t.Fatalf("got %+v", actions)
	}
	for i, want := range []string{"42", "42", "channels", "main finished with 42"} {
		e.perform(actions[i].Command.Command, actions[i].Command.Arguments...)
		e.wantIn(e.read(e.nextShown()), want)
	}
	e.rewrite("file:///a.lact", "def helper = 1")
	if actions := e.actionsAt("file:///a.lact", lsptest.Range{}, "source.run"); len(actions) > 0 {
		t.Errorf("with no main, got %+v", actions)
	}
}

func TestACommandWithNoArgumentsTakesTheOnlySource(t *testing.T) {
	e, _ := startWith(t, helix)
	e.Open("file:///a.lact", "def main = 6 * 7")
	view := e.perform("metaphor.translate")
	e.Open(view, e.read(view))
	e.wantIn(e.read(e.perform("metaphor.run")), "42")
	e.Open("file:///b.lact", "def main = 1")
	e.perform("metaphor.run")
	e.wantMessage("cannot tell which file")
}

func TestANewResultGoesWhereTheEditorHasNoOldOne(t *testing.T) {
	const emacs = `{"capabilities": {"workspace": {"applyEdit": true}, "window": {"showDocument": {"support": true}}}}`
	for _, params := range []string{helix, emacs} {
		e, _ := startWith(t, "%s", params)
		for _, command := range []string{"metaphor.translate", "metaphor.run"} {
			e.Open("file:///a.lact", "def main = 111")
			e.perform(command, "file:///a.lact")
			first := e.nextShown()
			if e.perform(command, "file:///a.lact"); e.nextShown() != first {
				t.Errorf("%s: the same text has moved", command)
			}
			e.rewrite("file:///a.lact", "def main = 222")
			e.perform(command, "file:///a.lact")
			second := e.nextShown()
			e.wantIn(e.read(second), "222")
			if _, gone := os.Stat(uri.URI(first).FsPath()); second == first || gone == nil {
				t.Errorf("%s: showed %s, then %s", command, first, second)
			}
		}
	}
}

func TestTranslationsHaveNoHints(t *testing.T) {
	const text = "def twice(n) = n + n"
	e, other := startModernEditor(t), startModernEditor(t)
	other.Open("file:///a.lact", text)
	for document, want := range map[string]int{
		"file:///a.lch": 2, "metaphor-view:/a.lch": 0, other.perform("metaphor.translate", "file:///a.lact"): 0,
	} {
		e.Open(document, text)
		var hints []any
		e.Must(e.Call("textDocument/inlayHint", about(document, "range", lsptest.Range{End: place(1, 0)}), &hints))
		if len(hints) != want {
			t.Errorf("%s: got %v", document, hints)
		}
	}
}

func TestALongHintIsShortButWritesItsWholeType(t *testing.T) {
	whole := strings.Repeat("List(", 15) + "Int" + strings.Repeat(")", 15)
	e := startModernEditor(t)
	e.Open("file:///a.lch", "def deep = "+strings.Repeat("[", 15)+"1"+strings.Repeat("]", 15))
	var hints []struct {
		Label, Tooltip string
		TextEdits      []markerEdit
	}
	e.Must(e.Call("textDocument/inlayHint", about("file:///a.lch", "range", lsptest.Range{End: place(1, 0)}), &hints))
	if len(hints) != 1 || hints[0].Label != ": List(List(List(…)))" || hints[0].Tooltip != whole ||
		len(hints[0].TextEdits) != 1 || hints[0].TextEdits[0].NewText != ": "+whole {
		t.Errorf("got %+v", hints)
	}
}

func TestParametersAreMarkedInAWayThatTheEditorReads(t *testing.T) {
	for _, c := range []struct{ editor, head, want string }{
		{"helix", "f(a: Int, b: Int)", "[10,16]"},
		{"helix", "f(α: Int, β: Int)", `"β: Int"`},
		{"helix", "f(αb: Int, b: Int)", "[11,17]"},
		{"Neovim", "f(αb: Int, b: Int)", `"b: Int"`},
	} {
		e, _ := startWith(t, `{"clientInfo": {"name": %q}, "capabilities": {"general": {"positionEncodings": ["utf-8"]},
			"textDocument": {"signatureHelp": {"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}}}}}`, c.editor)
		e.Open("file:///a.lch", "def "+c.head+" = 1\ndef main = f(1, 2)")
		var help struct {
			Signatures []struct {
				Parameters []struct{ Label json.RawMessage }
			}
		}
		e.Must(e.Call("textDocument/signatureHelp", lsptest.At("file:///a.lch", 1, 16), &help))
		if got := string(help.Signatures[0].Parameters[1].Label); got != c.want {
			t.Errorf("%s in %s: got %s, want %s", c.head, c.editor, got, c.want)
		}
	}
}

func TestWholeLineFoldsShareNoLine(t *testing.T) {
	for text, want := range map[string]string{
		"def f(x) =\n if x then (\n  1\n ) else (\n  2\n )":                     "[{0 5} {1 2} {3 5}]",
		"def f(x) =\n if x then (\n  1) else (\n  2)":                           "[{0 3} {2 3}]",
		"def f =\n [1,\n 2,\n 3] :: [[4,\n 5]]":                                 "[{0 4} {1 2} {3 4}]",
		"def f(x) =\n if x then (\n 1\n ) else if x then (\n 2\n ) else (\n 3)": "[{0 6} {1 2} {3 4} {5 6}]",
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			e := startEditor(t, lsptest.Object{"textDocument.foldingRange.lineFoldingOnly": true})
			e.Open("file:///a.lch", strings.ReplaceAll(text, "\n", lineEnd))
			var folds []struct{ StartLine, EndLine int }
			e.Must(e.Call("textDocument/foldingRange", about("file:///a.lch"), &folds))
			if got := fmt.Sprint(folds); got != want {
				t.Errorf("%q with %q: got %s, want %s", text, lineEnd, got, want)
			}
		}
	}
}

func TestAClientWithoutLiteralsGetsOnlyCommands(t *testing.T) {
	const document = "file:///a.lch"
	for _, applies := range []bool{false, true} {
		e := startEditor(t, lsptest.Object{"workspace.applyEdit": applies})
		e.Open(document, "def total = 1\ndef main = totl")
		var commands []serverCommand // a literal does not decode as one, or has no name
		at := lsptest.Range{Start: place(1, 12), End: place(1, 12)}
		e.Must(e.Call("textDocument/codeAction", about(document, "range", at, "context", lsptest.Object{"diagnostics": []any{}}), &commands))
		edit := slices.IndexFunc(commands, func(c serverCommand) bool { return c.Command == "metaphor.applyEdit" })
		if edit >= 0 != applies || slices.ContainsFunc(commands, func(c serverCommand) bool { return c.Command == "" }) {
			t.Fatalf("got %+v", commands)
		}
		if !applies {
			continue
		}
		e.perform(commands[edit].Command, commands[edit].Arguments...)
		var asked struct {
			Edit struct{ Changes map[string][]markerEdit }
		}
		e.Next("workspace/applyEdit", &asked)
		if got := asked.Edit.Changes[document]; len(got) != 1 || got[0].NewText != "total" {
			t.Errorf("got %+v", asked)
		}
		e.Change(document, insertAt(0, 0, "\n"))
		e.perform(commands[edit].Command, commands[edit].Arguments...)
		e.wantMessage("has changed")
	}
}

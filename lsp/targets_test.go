package lsp_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

const (
	echoURI  = "file:///project/echo.lact"
	echoText = "def echo(to) = send receive to\ndef main = let me = self in send 41 (spawn echo(me)); receive + 1\n"
	choosy   = `{"initializationOptions": {"tidy": %t}, "capabilities": {"window": {"showMessage": {}},
		"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}}}`
)

func (e editor) wantActions(document string, want ...string) {
	e.T.Helper()
	var titles []string
	for _, action := range e.actionsAt(document, lsptest.Range{}, "refactor.translate", "source.run") {
		titles = append(titles, strings.TrimPrefix(action.Title, "Translate to "))
	}
	if !slices.Equal(titles, want) {
		e.T.Errorf("got the actions %q, want %q", titles, want)
	}
}

func TestTheRarerTargetsAreOneStepAway(t *testing.T) {
	e, _ := startWith(t, choosy, false)
	e.Open(echoURI, echoText)
	e.wantActions(echoURI, "channels", "tidy channels", "Go", "Erlang", "More translations…",
		"Save the translation to channels next to this file", "Run this program", "Explore every schedule", "Verify the translations",
		"Step through this program")

	file := e.perform("metaphor.moreTranslations", echoURI) // the test client takes the last choice
	var asked struct{ Actions []struct{ Title string } }
	e.Next("window/showMessageRequest", &asked)
	if len(asked.Actions) != 1 || asked.Actions[0].Title != "the fine-grain core" || e.read(file) != e.translate(echoURI, "core").Text {
		t.Errorf("offered %v, and showed %s", asked.Actions, file)
	}
}

func TestAClientThatCannotAskGetsTheRarerTargetsLast(t *testing.T) {
	e, _ := startWith(t, helix)
	e.OpenAs("untitled:1", "lact", echoText)
	e.wantActions("untitled:1", "channels", "tidy channels", "Go", "Erlang",
		"Run this program", "Explore every schedule", "Verify the translations", "Step through this program", "the fine-grain core")
}

func TestTheSettingChoosesTheFormOfTheDefaultAlone(t *testing.T) {
	e, _ := startWith(t, choosy, true)
	e.Open(echoURI, echoText)
	for asked, want := range map[string]string{"": "tidy-channels", "channels": "channels", "core": "core"} {
		if got := e.translate(echoURI, asked).Target; got != want {
			t.Errorf("asked for %q, and got %s", asked, got)
		}
	}
	e.Must(e.Notify("workspace/didChangeConfiguration", lsptest.Object{"settings": lsptest.Object{"tidy": false}}))
	if got := e.translate(echoURI, "").Target; got != "channels" {
		t.Errorf("got %s", got)
	}
}

func TestAFileWithErrorsStillListsItsTargets(t *testing.T) {
	type target struct {
		Name, OtherForm string
		More, Tidy      bool
	}
	e := startModernEditor(t)
	e.Open("file:///a.lch", "def main = nobody")
	var got struct{ Targets []target }
	e.Must(e.Call("metaphor/targets", about("file:///a.lch"), &got))
	want := []target{
		{"actors", "tidy-actors", false, false}, {"tidy-actors", "actors", false, true}, {Name: "go"}, {Name: "erlang"},
		{"actors-wait", "tidy-actors-wait", true, false}, {"tidy-actors-wait", "actors-wait", true, true},
		{Name: "one-channel-type", More: true}, {Name: "core", More: true},
	}
	if !slices.Equal(got.Targets, want) {
		t.Errorf("got %v", got.Targets)
	}
}

func TestGoAndErlangAreLinkedToTheSource(t *testing.T) {
	const document, text = "file:///project/a.lact", "// é\r\ndef main = print(\"😋\"); print(\"λ\")"
	e := startModernEditor(t)
	e.Open(document, text)
	for _, target := range []string{"go", "erlang"} {
		out := e.translate(document, target)
		linked := slices.ContainsFunc(out.Mappings, func(m struct{ Source, Output lsptest.Range }) bool {
			return textOnLine(text, m.Source) == `print("λ")` && strings.Contains(textOnLine(out.Text, m.Output), `"λ"`)
		})
		if out.LanguageID != target || !linked {
			t.Errorf("%s: the language is %s, and the links are %v in\n%s", target, out.LanguageID, out.Mappings, out.Text)
		}
	}
}

func TestADiagramOfGoIsThatOfTheDefaultTranslation(t *testing.T) {
	e := startModernEditor(t)
	e.Open(echoURI, echoText)
	var got struct{ Diagrams []struct{ Title string } }
	e.Must(e.Call("metaphor/diagram", about(echoURI, "target", "go"), &got))
	if title := got.Diagrams[1].Title; title != "translated to channels" {
		t.Errorf("got %q", title)
	}
}

func TestAnErlangModuleIsNamedAfterItsFile(t *testing.T) {
	folder := t.TempDir()
	document := string(uri.File(filepath.Join(folder, "echo.lact")))
	e := startModernEditor(t)
	e.Open(document, echoText)
	e.wantIn(e.read(e.perform("metaphor.translate", document, "erlang")), "-module(echo).")
	e.Must(os.WriteFile(filepath.Join(folder, "echo.erl"), []byte("mine"), 0o600))
	for range 2 {
		file := e.perform("metaphor.saveTranslation", document, "erlang")
		if e.wantIn(e.read(file), "-module('echo-2')."); filepath.Base(file) != "echo-2.erl" {
			t.Errorf("saved as %s", file)
		}
	}
}

func TestPlainSessionsIsListedWhereThereAreProtocols(t *testing.T) {
	const (
		document = "file:///project/once.lch"
		program  = "type Once = !Int. end\ndef main = let (c: Once, s) = newSession in give 1 c; take s"
	)
	e := startModernEditor(t)
	for text, want := range map[string]bool{program: true, program + " + nobody": true, "def main = take newCh + 1": false} {
		e.Open(document, text)
		var got struct{ Targets []struct{ Name string } }
		e.Must(e.Call("metaphor/targets", about(document), &got))
		if slices.Contains(got.Targets, struct{ Name string }{"plain-sessions"}) != want || got.Targets[0].Name != "actors" {
			t.Errorf("got %v for\n%s", got.Targets, text)
		}
		e.CloseDocument(document)
	}
	e.Open(document, program)
	e.wantIn(e.translate(document, "plain-sessions").Text, "newCh")
}

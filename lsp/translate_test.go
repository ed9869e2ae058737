package lsp_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

type translated struct {
	Target, LanguageID, Text string
	Version                  int
	Targets                  []struct{ Name, Title string }
	Mappings                 []struct{ Source, Output lsptest.Range }
}

func (e editor) translate(document, target string) (out translated) {
	e.T.Helper()
	e.Must(e.Call("metaphor/translate", about(document, "target", target), &out))
	return out
}

// textOnLine returns what a range holds, or "" if it spans lines.
func textOnLine(text string, r lsptest.Range) string {
	if r.Start.Line != r.End.Line {
		return ""
	}
	units := utf16.Encode([]rune(strings.Split(text, "\n")[r.Start.Line]))
	return string(utf16.Decode(units[r.Start.Character:r.End.Character]))
}

func TestTranslationOfUnsavedTextHasAnExactSourceMap(t *testing.T) {
	const document, text = "file:///project/a.lact", "// é\r\ndef main = print(\"😋\"); send \"λ\" self"
	e := startModernEditor(t)
	e.Open(document, "")
	e.rewrite(document, text)
	out := e.translate(document, "")
	if out.Target != "channels" || out.LanguageID != "lch" || out.Version != 2 {
		t.Errorf("got %s, %s, version %d", out.Target, out.LanguageID, out.Version)
	}
	var links []string
	for _, m := range out.Mappings {
		links = append(links, textOnLine(text, m.Source)+" became "+textOnLine(out.Text, m.Output))
	}
	if want := `send "λ" self became give "λ" ch`; !slices.Contains(links, want) {
		t.Errorf("%q is not among %q", want, links)
	}
}

func TestEachTargetIsAnActionThatShowsItsTranslation(t *testing.T) {
	e := startModernEditor(t)
	for _, name := range []string{"stack.lch", "priority.lact"} {
		document, _ := e.openCase(name)
		actions := slices.DeleteFunc(e.actionsAt(document, lsptest.Range{}, "refactor.translate"),
			func(a offeredAction) bool { return a.Command.Command != "metaphor.translate" })
		for i, target := range e.translate(document, "").Targets {
			action := actions[i]
			if action.Title != "Translate to "+target.Title {
				t.Errorf("%s: the action for %s is %q", name, target.Name, action.Title)
			}
			file, want := e.perform(action.Command.Command, action.Command.Arguments...), e.translate(document, target.Name)
			extension := "." + strings.Replace(want.LanguageID, "erlang", "erl", 1)
			var shown lsptest.Object
			e.Next("window/showDocument", &shown)
			if shown["uri"] != file || shown["takeFocus"] != false || filepath.Ext(file) != extension || e.read(file) != want.Text {
				t.Errorf("%s to %s: showed %v, which holds:\n%s", name, target.Name, shown, e.read(file))
			}
		}
	}
}

func TestTranslateActionsTakeTheKindAskedFor(t *testing.T) {
	e := startModernEditor(t)
	document, _ := e.openCase("stack.lact")
	for only, want := range map[string][]string{
		"":                {"refactor.translate"},
		"source refactor": {"refactor.translate"},
		"source":          {"source.translate"},
		"source.fixAll":   nil,
		"quickfix":        nil,
	} {
		var kinds []string
		for _, action := range e.actionsAt(document, lsptest.Range{}, strings.Fields(only)...) {
			if strings.HasPrefix(action.Title, "Translate") {
				kinds = append(kinds, action.Kind)
			}
		}
		if kinds = slices.Compact(kinds); !slices.Equal(kinds, want) {
			t.Errorf("only %q: got %q, want %q", only, kinds, want)
		}
	}
}

func TestAFileWithErrorsSaysWhyNot(t *testing.T) {
	const document = "file:///project/bad.lact"
	for text, why := range map[string]string{
		"\ndef main = 1 + true":                   "it has an error on line 2",
		"def f(x) = receive { | \n\ndef main = y": "it has 2 errors, the first on line 1",
	} {
		e := startModernEditor(t)
		e.Open(document, text)
		e.wantFailure(e.Call("metaphor/translate", about(document), nil), -32803, "bad.lact cannot be translated: "+why)
		e.wantFailure(e.Call("metaphor/execute", about(document, "mode", "verify"), nil), -32803, "cannot be verified: "+why)
		e.wantFailure(e.Call("metaphor/diagram", about(document), nil), -32803, "cannot be drawn: "+why)
		command := e.actionsAt(document, lsptest.Range{}, "refactor.translate")[0].Command
		e.perform(command.Command, command.Arguments...)
		e.wantMessage("bad.lact cannot be translated: " + why)
	}
}

func TestAWrongTargetGetsTheRightOnes(t *testing.T) {
	e := startModernEditor(t)
	document, _ := e.openCase("stack.lact")
	e.wantFailure(e.Call("metaphor/translate", about(document, "target", "../x"), nil), -32803, "translates to channels")
}

func TestOddNamesAreTranslatedForAClientThatCannotShowFiles(t *testing.T) {
	e := startEditor(t, nil)
	var files []string
	for _, document := range []string{
		"untitled:Untitled-1", "file://", "file:///c%3A/a%20b.lact", "file:///other/a%20b.lact", "file:///project/100%25%20(стек).LACT",
		"file:///project/100%.lact", "file:///project/%00%2F..%2F...lact", "file:///project/" + strings.Repeat("😋", 300) + ".lact",
	} {
		e.OpenAs(document, "lact", "def main = send 1 self")
		file := e.perform("metaphor.translate", document)
		e.wantMessage(uri.URI(file).FsPath())
		e.wantIn(e.read(file), "give 1")
		if slices.Contains(files, file) {
			t.Errorf("%s shares %s with another document", document, file)
		}
		files = append(files, file)
	}
}

func TestTranslatingAgainReplacesAllOfAnOpenView(t *testing.T) {
	const document = "file:///project/a.lact"
	e := startModernEditor(t)
	e.Open(document, "def main = send 111 self")
	view := e.perform("metaphor.translate", document)
	e.Open(view, "what the editor\nshows 😋")
	e.rewrite(document, "def main = send 2 self")
	want := e.translate(document, "").Text
	if again := e.perform("metaphor.translate", document); again != view || e.read(view) != want {
		t.Errorf("%s holds:\n%s", again, e.read(again))
	}
	type edit struct {
		Range   lsptest.Range
		NewText string
	}
	var asked struct {
		Edit struct{ Changes map[string][]edit }
	}
	e.Next("workspace/applyEdit", &asked)
	if got := asked.Edit.Changes[view]; !slices.Equal(got, []edit{{lsptest.Range{End: lsptest.Position{Line: 1, Character: 8}}, want}}) {
		t.Errorf("got the edits %v", got)
	}
}

func TestSavingNeverOverwrites(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "100% (стек)")
	in := func(name string) string { return string(uri.File(filepath.Join(folder, name))) }
	e := startModernEditor(t)
	e.Open(in("a.lact"), "def main = send 1 self")
	e.perform("metaphor.saveTranslation", in("a.lact"))
	e.wantMessage("cannot save the translation")

	e.Must(os.Mkdir(folder, 0o700))
	e.Must(os.WriteFile(filepath.Join(folder, "a.channels.lch"), []byte("mine"), 0o600))
	actions := e.actionsAt(in("a.lact"), lsptest.Range{}, "refactor.translate")
	save := actions[slices.IndexFunc(actions, func(a offeredAction) bool { return strings.HasPrefix(a.Title, "Save") })].Command
	for range 2 {
		if file := e.perform(save.Command, save.Arguments...); file != in("a.channels-2.lch") {
			t.Fatalf("saved as %s", file)
		}
		e.wantMessage("a.channels-2.lch")
	}
	if e.read(in("a.channels.lch")) != "mine" || e.read(in("a.channels-2.lch")) != e.translate(in("a.lact"), "").Text {
		t.Error("a file has the wrong text")
	}

	for _, unsaved := range []string{"untitled:Untitled-1", "file://"} {
		e.OpenAs(unsaved, "lact", "def main = 1")
		e.perform("metaphor.saveTranslation", unsaved)
		e.wantMessage("save it first")
	}
}

func TestALargeFileHasAWholeViewWithFewerMappings(t *testing.T) {
	const document = "file:///project/large.lact"
	var text strings.Builder
	for i := range 3000 {
		fmt.Fprintf(&text, "def f%d(p) = send (%d + 1) p\n", i, i)
	}
	e := startModernEditor(t)
	e.Open(document, text.String())
	var view struct {
		Text     string
		Mappings []any
	}
	e.Must(e.Call("metaphor/translate", about(document), &view))
	if e.wantIn(view.Text, "give (2999 + 1) p"); len(view.Mappings) < 3000 || len(view.Mappings) > 10_000 {
		t.Errorf("%d mappings", len(view.Mappings))
	}
}

//go:build release

package main

import (
	"encoding/json"
	"net/url"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

type object = lsptest.Object

// An editor is a session with a server, and its way of spelling URIs.
type editor struct {
	*lsptest.Session
	*machine
	root, separator string
}

func (e editor) uri(name string) string {
	return e.root + strings.ReplaceAll("/"+name, "/", e.separator)
}

// ask returns an answer as JSON.
func (e editor) ask(method string, params any) string {
	e.T.Helper()
	var answer json.RawMessage
	e.Must(e.Call(method, params, &answer))
	return string(answer)
}

func (e editor) open(name string) []lsptest.Diagnostic {
	e.Open(e.uri(name), e.read(name))
	return e.Diagnostics(e.uri(name))
}

// awaitErrors waits until a document has so many errors.
func (e editor) awaitErrors(name string, count int) {
	e.T.Helper()
	for len(e.Diagnostics(e.uri(name))) != count {
	}
}

func inEveryEditor(t *testing.T, test func(*testing.T, editor)) {
	folder := url.PathEscape(place)
	for name, e := range map[string]editor{
		"amd64":              {nil, native, "file://" + path.Dir(native.folder) + "/" + folder, "/"},
		"arm64":              {nil, arm, "file://" + path.Dir(arm.folder) + "/" + folder, "/"},
		"Windows as VS Code": {nil, windows, "file:///c%3A/" + folder, "/"},
		"Windows as Neovim":  {nil, windows, "file:///C:/" + folder, "/"},
		"backslashes":        {nil, windows, "file:///C:%5C" + folder, "%5C"},
		"other letter case":  {nil, windows, "file:///c:/" + strings.ToUpper(folder), "/"},
	} {
		t.Run(name, func(t *testing.T) {
			var log lsptest.Log
			server := e.command(t, "lsp")
			server.Stderr = &log
			e.Session = lsptest.NewSession(t, must(lsptest.Launch(server)))
			e.Initialize(object{"rootUri": e.root, "initializationOptions": object{"deadlockWarnings": false}})
			test(t, e)
			e.Must(e.Call("shutdown", nil, nil))
			e.Must(e.Notify("exit", nil))
			e.Must(server.Wait())
			log.Check(t)
		})
	}
}

func TestTheServerFollowsImports(t *testing.T) {
	inEveryEditor(t, func(t *testing.T, e editor) {
		if got := e.open("app/main.lch"); len(got) > 0 {
			t.Fatal(got)
		}
		use := lsptest.At(e.uri("app/main.lch"), 7, 42)
		wantAll(t, "the definition", e.ask("textDocument/definition", use), `/lib/shapes.lch"`, `"line":2`)

		// Unsaved text counts, and an open file goes by the editor's name for it.
		shapes := e.uri("lib/shapes.lch")
		e.open("lib/shapes.lch")
		wantAll(t, "the definition", e.ask("textDocument/definition", use), `"`+shapes+`"`)
		if got := e.ask("workspace/symbol", object{"query": "Square"}); strings.Count(got, "shapes.lch") != 1 {
			t.Errorf("the symbols are %s", got)
		}
		use["newName"] = "size"
		wantAll(t, "the renaming", e.ask("textDocument/rename", use), `"`+shapes+`"`, `"`+e.uri("app/main.lch")+`"`)
		e.Change(shapes, lsptest.Replace(lsptest.Position{Line: 2, Character: 4}, lsptest.Position{Line: 2, Character: 8}, "size"))
		e.awaitErrors("app/main.lch", 1)
		e.CloseDocument(shapes)
		e.awaitErrors("app/main.lch", 0)

		move := object{"files": []object{{"oldUri": shapes, "newUri": e.uri("lib/flat/Shapes.lch")}}}
		wantAll(t, "the mended import", e.ask("workspace/willRenameFiles", move), `"../lib/flat/Shapes as shapes"`)
	})
}

func TestTheServerReportsMistakesInCaseAndInClosedFiles(t *testing.T) {
	inEveryEditor(t, func(t *testing.T, e editor) {
		for _, name := range []string{"case/file.lch", "case/folder.lch"} {
			if got := e.open(name); len(got) != 1 || !strings.Contains(got[0].Message, "`../lib/shapes`? Letter case matters") {
				t.Errorf("%s has %v", name, got)
			}
		}
		e.Open(e.uri("bad/uses.lch"), e.read("bad/uses.lch"))
		var published lsptest.Published
		for !strings.HasSuffix(published.URI, "/bad/Wrong.lch") {
			e.Next("textDocument/publishDiagnostics", &published)
		}
		if got := published.Diagnostics; len(got) != 1 || got[0].Range.Start != (lsptest.Position{Line: 1, Character: 12}) {
			t.Errorf("the closed file has %v", got)
		}
	})
}

func TestTheServerWritesFiles(t *testing.T) {
	inEveryEditor(t, func(t *testing.T, e editor) {
		main := e.uri("app/main.lch")
		e.open("app/main.lch")
		execute := func(command string) string {
			return e.ask("workspace/executeCommand", object{"command": command, "arguments": []string{main}})
		}
		wantAll(t, "the view", execute("metaphor.translate"), `"file:///`, `.lact"`)
		wantAll(t, "the saved translation", execute("metaphor.saveTranslation"), `/app/main.actors.lact"`)
		wantAll(t, "the saved translation", e.read("app/main.actors.lact"), "def main")

		// The library is written out as a read-only file, which must be known again, and must go at the end.
		var places []struct{ URI string }
		e.Must(e.Call("textDocument/definition", lsptest.At(main, 7, 8), &places))
		wantAll(t, "the outline of the library", e.ask("textDocument/documentSymbol", object{"textDocument": lsptest.Document(places[0].URI)}), `"map"`)
	})
	if left := must(filepath.Glob(filepath.Join(windows.folder, "../users/*/Temp/metaphor-*"))); len(left) > 0 {
		t.Errorf("temporary files are left: %q", left)
	}
}

package lsp_test

import (
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

const closedText = "def twice(n) = n + n\ndef main = twice(21)\n"

// project makes a folder of this name that holds a.lact, and returns its path.
func project(t *testing.T, name string) string {
	folder := filepath.Join(t.TempDir(), name)
	if err := os.Mkdir(folder, 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(folder, "a.lact"), []byte(closedText), 0o600); err != nil {
		t.Fatal(err)
	}
	return folder
}

func fileIn(folder, name string) string { return string(uri.File(filepath.Join(folder, name))) }

func (e editor) wantSymbolIn(name string, documents ...string) {
	e.T.Helper()
	var symbols []struct{ Location struct{ URI string } }
	e.Must(e.Call("workspace/symbol", lsptest.Object{"query": name}, &symbols))
	var got []string
	for _, symbol := range symbols {
		got = append(got, symbol.Location.URI)
	}
	if !slices.Equal(got, documents) {
		e.T.Errorf("%s is in %q, want %q", name, got, documents)
	}
}

func TestEveryWayToNameTheRoot(t *testing.T) {
	folder := project(t, "p")
	for format, root := range map[string]any{
		`{"rootPath": %q, "rootUri": null}`:                        folder,
		`{"rootUri": %q, "rootPath": "/nowhere"}`:                  uri.File(folder),
		`{"workspaceFolders": [3, {"uri": %q}], "rootUri": false}`: uri.File(folder),
	} {
		e, _ := startWith(t, format, root)
		e.wantSymbolIn("twice", fileIn(folder, "a.lact"))
	}
}

func TestAValueOfTheWrongTypeLosesOnlyItself(t *testing.T) {
	folder := project(t, "p")
	for _, wrong := range []string{`"yes"`, `1.5`, `[]`, `[[], {}]`, `null`} {
		e, offered := startWith(t, `{"clientInfo": %[1]s, "initializationOptions": %[1]s, "processId": %[1]s, "capabilities": {
			"general": {"positionEncodings": %[1]s}, "window": %[1]s, "workspace": {"workspaceFolders": %[1]s},
			"textDocument": {"hover": {"contentFormat": %[1]s}, "foldingRange": %[1]s, "rename": {"prepareSupport": true}}},
			"workspaceFolders": [{"uri": %[2]q, "name": %[1]s}]}`, wrong, uri.File(folder))
		if offered["renameProvider"] == true {
			t.Errorf("with %s, another capability is lost", wrong)
		}
		e.wantSymbolIn("twice", fileIn(folder, "a.lact"))
		askForEverything(e.Session, fileIn(folder, "a.lact"), place(0, 5))
	}
}

func TestLinksListNoSymbolTwice(t *testing.T) {
	folder, link := project(t, "p"), filepath.Join(t.TempDir(), "link")
	e, _ := startWith(t, `{"rootUri": %q}`, uri.File(link))
	e.Must(os.Symlink(folder, link))
	e.Must(os.Symlink("a.lact", filepath.Join(folder, "b.lact")))
	e.wantSymbolIn("twice", fileIn(link, "a.lact"))
	for _, document := range []string{fileIn(folder, "a.lact"), fileIn(link, "a.lact"), fileIn(link, "b.lact")} {
		e.Open(document, closedText)
		e.wantSymbolIn("twice", document)
		e.CloseDocument(document)
	}
}

func TestAClosedFileIsAnsweredAsAnOpenOne(t *testing.T) {
	document := fileIn(project(t, "p"), "a.lact")
	e := startModernEditor(t)
	params := about(document, "position", place(1, 12), "positions", []any{place(1, 12)},
		"range", lsptest.Range{End: place(2, 0)}, "newName", "double", "mode", "run")
	methods := []string{"metaphor/execute", "metaphor/diagram", "textDocument/codeLens", "textDocument/diagnostic"}
	for _, method := range featureMethods {
		methods = append(methods, "textDocument/"+method)
	}
	for _, method := range methods {
		var closed, open any
		e.Must(e.Call(method, params, &closed))
		e.Open(document, closedText)
		e.Must(e.Call(method, params, &open))
		e.rewrite(document, "unsaved")
		e.CloseDocument(document)
		if !reflect.DeepEqual(closed, open) {
			t.Errorf("%s: got %v, want %v", method, closed, open)
		}
	}
	var out struct{ Version *int }
	if e.Must(e.Call("metaphor/translate", about(document), &out)); out.Version != nil {
		t.Errorf("a closed file has version %d", *out.Version)
	}
	e.wantIn(e.read(e.perform("metaphor.run", document)), "42")
}

func TestADocumentThatCannotBeReadHasNothingInIt(t *testing.T) {
	folder := t.TempDir()
	e := startModernEditor(t)
	e.Must(os.Mkdir(filepath.Join(folder, "folder.lch"), 0o700))
	for _, document := range []string{fileIn(folder, "gone.lch"), fileIn(folder, "folder.lch"), "untitled:1"} {
		askForEverything(e.Session, document, place(0, 0))
		e.wantFailure(e.Call("metaphor/translate", about(document), nil), -32803, "cannot be read")
		e.perform("metaphor.run", document)
		e.wantMessage("cannot be read")
	}
}

func TestPathsThatAreNotUTF8(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("other systems refuse such names")
	}
	folder := project(t, "caf\xe9 é")
	t.Setenv("TMPDIR", folder)
	e, _ := startWith(t, `{"rootUri": %q}`, uri.File(folder))
	e.wantSymbolIn("twice", fileIn(folder, "a.lact"))
	e.Open(fileIn(folder, "a.lact"), closedText)
	e.wantSymbolIn("twice", fileIn(folder, "a.lact"))

	document := fileIn(folder, "\xfc.lact")
	e.wantFailure(e.Call("metaphor/translate", about(document), nil), -32803, "cannot be read")
	e.Open(document, "def main = 1")
	if got := e.perform("metaphor.saveTranslation", document); got != fileIn(folder, "\xfc.channels.lch") {
		t.Errorf("saved as %q", got)
	}
	_, err := os.Stat(filepath.Join(folder, "\xfc.channels.lch"))
	e.Must(err)
	e.wantIn(e.perform("metaphor.translate", document), "caf%E9")
}

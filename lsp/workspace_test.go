package lsp_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

// A folderEditor has a workspace, whose files it knows by their relative paths.
type folderEditor struct {
	editor
	folder string
}

const (
	shapesText = "def area(side) = side * side\n"
	userText   = "import lib/shapes\n\ndef main = shapes.area(3) + 1\n"
)

// inFolder takes the client's capabilities in JSON, then the path and the text of each file.
func inFolder(t *testing.T, capabilities string, files ...string) folderEditor {
	e := folderEditor{folder: t.TempDir()}
	e.editor, _ = startWith(t, `{"rootUri": %q, "capabilities": %s}`, uri.File(e.folder), capabilities)
	for file := range slices.Chunk(files, 2) {
		e.put(file[0], file[1])
	}
	return e
}

func (e folderEditor) uri(name string) string { return fileIn(e.folder, name) }

func (e folderEditor) put(name, text string) {
	path := filepath.Join(e.folder, name)
	e.Must(os.MkdirAll(filepath.Dir(path), 0o700))
	e.Must(os.WriteFile(path, []byte(text), 0o600))
}

func (e folderEditor) open(name string) { e.Open(e.uri(name), e.read(e.uri(name))) }

// shows waits until a file's diagnostics begin with a summary. It leaves those of other files for later.
func (e folderEditor) shows(name, want string) {
	e.T.Helper()
	for {
		var published lsptest.Published
		_, err := e.Await(func(m lsptest.Message) bool {
			published = lsptest.Published{}
			return m.Method == "textDocument/publishDiagnostics" && json.Unmarshal(m.Params, &published) == nil && published.URI == e.uri(name)
		})
		if e.Must(err); strings.HasPrefix(summary(published.Diagnostics), want) {
			return
		}
	}
}

func TestImportersFollowUnsavedText(t *testing.T) {
	e := inFolder(t, `{"workspace": {"inlayHint": {"refreshSupport": true}}}`,
		"lib/shapes.lch", shapesText, "open.lch", userText, "closed.lch", userText)
	e.open("open.lch")
	e.shows("open.lch", "[]")
	e.open("lib/shapes.lch")
	e.rewrite(e.uri("lib/shapes.lch"), "def area(side: Int) = true")
	e.shows("open.lch", "[type-mismatch 2:")
	e.shows("closed.lch", "[type-mismatch 2:")
	var changed struct{ URI string }
	if e.Next("metaphor/importsChanged", &changed); changed.URI != e.uri("open.lch") {
		t.Errorf("got %v", changed)
	}
	renewal, err := e.Await(func(m lsptest.Message) bool { return m.Method == "workspace/inlayHint/refresh" })
	if e.Must(err); renewal.Params != nil {
		t.Errorf("a refresh has the parameters %s", renewal.Params)
	}
	e.CloseDocument(e.uri("lib/shapes.lch"))
	e.shows("open.lch", "[]")
	e.shows("closed.lch", "[]")
}

func TestAClosedModuleShowsItsOwnErrors(t *testing.T) {
	e := inFolder(t, "{}", "lib/shapes.lch", "def area(side) = side * sid", "main.lch", userText)
	e.open("main.lch")
	e.shows("lib/shapes.lch", "[unknown-name 0:24]")
	e.put("lib/shapes.lch", shapesText)
	e.Must(e.Notify("textDocument/didSave", about(e.uri("main.lch"))))
	e.shows("lib/shapes.lch", "[]")
	e.shows("main.lch", "[]")
}

func TestAModuleThatCannotBeReadIsAnErrorAtItsImport(t *testing.T) {
	e := inFolder(t, "{}", "latin.lch", "// caf\xe9\n", "huge.lch", "", "folder.lch/a", "")
	e.Must(os.Truncate(filepath.Join(e.folder, "huge.lch"), 17<<20))
	e.Must(os.Symlink("loop.lch", filepath.Join(e.folder, "loop.lch")))
	for name, want := range map[string]string{"latin": "UTF-8", "huge": "16 MiB", "folder": "not a regular file", "loop": "links"} {
		e.Open(e.uri("main.lch"), "import "+name)
		if got := e.Diagnostics(e.uri("main.lch")); len(got) != 1 || !strings.Contains(got[0].Message, want) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestWatchersAreRegisteredAndHeard(t *testing.T) {
	e := inFolder(t, `{"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}`, "main.lch", userText)
	var asked json.RawMessage
	e.Next("client/registerCapability", &asked)
	e.wantIn(string(asked), "**/*.{lch,lact}")
	e.open("main.lch")
	e.shows("main.lch", "[unknown-module")
	e.put("lib/shapes.lch", shapesText)
	e.Must(e.Notify("workspace/didChangeWatchedFiles", lsptest.Object{"changes": []any{lsptest.Document(e.uri("lib"))}}))
	e.shows("main.lch", "[]")
}

func TestAModuleOutsideTheWorkspaceIsFollowedWithNoEvents(t *testing.T) {
	e := inFolder(t, "{}")
	outside := filepath.Join("..", filepath.Base(t.TempDir()))
	e.put(filepath.Join(outside, "near.lch"), "import shapes\ndef area = shapes.area")
	e.Must(os.Symlink(outside, filepath.Join(e.folder, "lib")))
	e.Open(e.uri("main.lch"), "import lib/near\ndef main = near.area(3) + 1")
	e.shows("main.lch", "[broken-module")
	e.put(filepath.Join(outside, "shapes.lch"), shapesText)
	e.shows("main.lch", "[]")
	e.put(filepath.Join(outside, "shapes.lch"), "def area(side: Int) = true")
	e.shows("main.lch", "[type-mismatch")
}

func TestAChangedFileIsReadWhateverItsSizeAndTime(t *testing.T) {
	e := inFolder(t, "{}", "main.lch", userText)
	longAgo := time.Now().Add(-time.Hour)
	write := func(text string) {
		e.put("lib/shapes.lch", text)
		e.Must(os.Chtimes(filepath.Join(e.folder, "lib/shapes.lch"), longAgo, longAgo))
	}
	write("def area(side: Int) = 1234 def old = 1")
	e.open("main.lch")
	e.shows("main.lch", "[]")
	e.wantSymbolIn("old", e.uri("lib/shapes.lch"))

	write("def area(side: Int) = true def now = 1")
	e.Must(e.Notify("workspace/didChangeWatchedFiles", lsptest.Object{"changes": []any{lsptest.Object{"uri": e.uri("lib/shapes.lch"), "type": 2}}}))
	e.shows("main.lch", "[type-mismatch")
	e.wantSymbolIn("now", e.uri("lib/shapes.lch"))
}

func TestAnUntitledDocumentImportsFromTheWorkspace(t *testing.T) {
	e := inFolder(t, "{}", "lib/shapes.lch", shapesText)
	e.OpenAs("untitled:Untitled-1", "lch", userText)
	if got := e.Diagnostics("untitled:Untitled-1"); len(got) > 0 {
		t.Errorf("got %+v", got)
	}
}

func TestMovingAFileOrFolderMendsImports(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"lib/shapes.lch", "shapes.lch", "lib/shapes.lch: lib/unit, main.lch: shapes, other.lch: shapes as s"},
		{"lib/shapes.lch", "lib/s.lch", "main.lch: lib/s as shapes, other.lch: lib/s"},
		{"lib/shapes.lch", "lib/my-shapes.lch", "main.lch: lib/my-shapes as shapes, other.lch: lib/my-shapes as s"},
		{"lib/shapes.lch", "lib/Shapes2.lch", "main.lch: lib/Shapes2 as shapes, other.lch: lib/Shapes2 as s"},
		{"lib/shapes.lch", "lib/case.lch", "main.lch: lib/case as shapes, other.lch: lib/case as s"},
		{"lib", "deep/er", "main.lch: deep/er/shapes, other.lch: deep/er/shapes as s"},
		{"main.lch", "app/main.lch", "main.lch: ../lib/shapes"},
		{"main.lch", "start.lch", ""},
		{"lib", "my lib", ""},
		{"lib", "std", ""},
		{"lib/unit.lch", "lib/unit.lact", ""},
	} {
		e := inFolder(t, "{}", "lib/unit.lch", "", "lib/shapes.lch", "import unit\nimport std/list\n", "main.lch", userText, "other.lch", "")
		texts := map[string]string{"other.lch": "import lib/shapes as s\n"}
		e.Open(e.uri("other.lch"), texts["other.lch"])
		var edit struct {
			Changes map[string][]struct {
				Range   lsptest.Range
				NewText string
			}
		}
		e.Must(e.Call("workspace/willRenameFiles", lsptest.Object{"files": []any{lsptest.Object{"oldUri": e.uri(c.from), "newUri": e.uri(c.to)}}}, &edit))
		var got []string
		for _, name := range []string{"lib/shapes.lch", "main.lch", "other.lch"} {
			if texts[name] == "" {
				texts[name] = e.read(e.uri(name))
			}
			for _, change := range edit.Changes[e.uri(name)] {
				line := strings.Split(texts[name], "\n")[change.Range.Start.Line]
				got = append(got, fmt.Sprintf("%s: %s%s", name, change.NewText, line[change.Range.End.Character:]))
			}
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("%s to %s: got %q, want %q", c.from, c.to, got, c.want)
		}
		if c.want == "" && c.from != "main.lch" {
			e.wantMessage("No import can spell")
		}
	}
}

func TestTheLibraryCanBeReadButNotChanged(t *testing.T) {
	const document = "metaphor-std:/list.lact"
	e := inFolder(t, `{"experimental": {"metaphor": {"std": true}}}`)
	var source struct{ Text string }
	e.Must(e.Call("metaphor/source", about(document), &source))
	e.wantFailure(e.Call("metaphor/source", about("metaphor-std:/sync.lact"), nil), -32803, "not a module")
	e.Open(document, source.Text)
	e.rewrite(document, "mistake")
	before, _, _ := strings.Cut(source.Text, "def map")
	var hover, report json.RawMessage
	e.Must(e.Call("textDocument/hover", lsptest.At(document, strings.Count(before, "\n"), 5), &hover))
	e.wantIn(string(hover), "List(b)")
	e.Must(e.Call("textDocument/diagnostic", about(document), &report))
	e.wantIn(string(report), `"items":[]`)
}

func TestATranslationIsMappedIntoEveryFile(t *testing.T) {
	e := inFolder(t, "{}", "lib/shapes.lch", shapesText, "main.lch", "import std/list\n"+userText+"  + list.length([])")
	var out struct {
		Text     string
		Imported []struct {
			URI      string
			Mappings []struct{ Source, Output lsptest.Range }
		}
	}
	e.Must(e.Call("metaphor/translate", about(e.uri("main.lch")), &out))
	if len(out.Imported) != 2 || out.Imported[1].URI != e.uri("lib/shapes.lch") {
		t.Fatalf("got %+v", out)
	}
	for i, want := range []string{"n + 1", "side * side"} {
		file := out.Imported[i]
		if !slices.ContainsFunc(file.Mappings, func(m struct{ Source, Output lsptest.Range }) bool {
			return textOnLine(e.read(file.URI), m.Source) == want && textOnLine(out.Text, m.Output) == want
		}) {
			t.Errorf("%s is not mapped into %s", want, file.URI)
		}
	}
	if info, err := os.Stat(uri.URI(out.Imported[0].URI).FsPath()); err != nil || info.Mode()&0o222 != 0 {
		t.Errorf("the library's file is not read-only: %v", err)
	}
}

func TestTheSearchFollowsAnImportedFile(t *testing.T) {
	e := inFolder(t, "{}", "work.lch", "def feed(c) = give 1 c", "main.lch", "import work\ndef main = let c = newCh in work.feed(c); take c + 1")
	e.open("main.lch")
	e.open("work.lch")
	e.rewrite(e.uri("work.lch"), "def feed(c) = ()")
	e.shows("main.lch", "[deadlock")
	e.rewrite(e.uri("work.lch"), "def feed(c) = give 2 c")
	e.shows("main.lch", "[]")
}

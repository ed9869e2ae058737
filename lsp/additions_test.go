package lsp_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/metaphor/metaphor/internal/testing/cases"
	"github.com/metaphor/metaphor/internal/testing/lsptest"
	"github.com/metaphor/metaphor/lsp"
)

// An editor is a session, with what the tests of Metaphor's own requests and commands share.
type editor struct{ *lsptest.Session }

// startEditor starts a server for a client whose capabilities are given as dotted paths.
func startEditor(t *testing.T, capabilities lsptest.Object) editor {
	nested := lsptest.Object{}
	for path, value := range capabilities {
		keys, within := strings.Split(path, "."), nested
		for _, key := range keys[:len(keys)-1] {
			if within[key] == nil {
				within[key] = lsptest.Object{}
			}
			within = within[key].(lsptest.Object)
		}
		within[keys[len(keys)-1]] = value
	}
	e := editor{lsptest.InProcess(t, lsp.Serve)}
	e.Initialize(lsptest.Object{"capabilities": nested})
	return e
}

func startModernEditor(t *testing.T) editor {
	return startEditor(t, lsptest.Object{
		"window.showDocument.support": true,
		"workspace.applyEdit":         true,
		"textDocument.codeAction.codeActionLiteralSupport.codeActionKind.valueSet": []string{},
		"textDocument.publishDiagnostics.relatedInformation":                       true,
	})
}

// openCase opens one of the programs that run, and returns its URI and text.
func (e editor) openCase(name string) (document, text string) {
	e.T.Helper()
	for _, c := range cases.Run() {
		if c.Name == name {
			e.Open("file:///project/"+name, c.Text)
			return "file:///project/" + name, c.Text
		}
	}
	e.T.Fatalf("there is no case %s", name)
	return "", ""
}

func (e editor) rewrite(document, text string) { e.Change(document, lsptest.Object{"text": text}) }

// about makes a request's parameters from a document, then names and values.
func about(document string, fields ...any) lsptest.Object {
	params := lsptest.Object{"textDocument": lsptest.Document(document)}
	for i := 0; i < len(fields); i += 2 {
		params[fields[i].(string)] = fields[i+1]
	}
	return params
}

type serverCommand struct {
	Command   string   `json:"command"`
	Arguments []string `json:"arguments"`
}

type offeredAction struct {
	Title, Kind string
	Command     serverCommand
}

func (e editor) actionsAt(document string, place lsptest.Range, only ...string) (actions []offeredAction) {
	e.T.Helper()
	context := lsptest.Object{"diagnostics": []any{}, "only": append([]string{}, only...)}
	e.Must(e.Call("textDocument/codeAction", about(document, "range", place, "context", context), &actions))
	return actions
}

// perform runs a command, and returns the URI of the file that it wrote, or "".
func (e editor) perform(name string, arguments ...string) (file string) {
	e.T.Helper()
	e.Must(e.Call("workspace/executeCommand", serverCommand{name, arguments}, &file))
	return file
}

func (e editor) read(file string) string {
	e.T.Helper()
	text, err := os.ReadFile(uri.URI(file).FsPath())
	e.Must(err)
	return string(text)
}

func (e editor) wantMessage(part string) {
	e.T.Helper()
	var shown struct{ Message string }
	e.Next("window/showMessage", &shown)
	e.wantIn(shown.Message, part)
}

func (e editor) wantIn(text string, parts ...string) {
	e.T.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			e.T.Errorf("%q is not in:\n%.2000s", part, text)
		}
	}
}

func (e editor) wantFailure(err error, code int, part string) {
	e.T.Helper()
	var failure *lsptest.Error
	if !errors.As(err, &failure) || failure.Code != code || !strings.Contains(failure.Message, part) {
		e.T.Errorf("got %v, want %q (%d)", err, part, code)
	}
}

package lsp_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
	"github.com/metaphor/metaphor/lsp"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

var featureMethods = strings.Fields(`hover completion signatureHelp inlayHint definition typeDefinition implementation
	references documentHighlight prepareCallHierarchy documentSymbol foldingRange selectionRange semanticTokens/full
	semanticTokens/range prepareRename rename formatting onTypeFormatting codeAction`)

// askForEverything makes each request at a place. Only a rename may be refused.
func askForEverything(s *lsptest.Session, document string, at lsptest.Position) {
	params := lsptest.At(document, at.Line, at.Character)
	params["range"], params["positions"] = lsptest.Range{Start: at, End: at}, []lsptest.Position{at}
	params["newName"] = "x"
	for _, method := range featureMethods {
		err := s.Call("textDocument/"+method, params, nil)
		refusal, _ := errors.AsType[*lsptest.Error](err)
		if err != nil && (refusal == nil || refusal.Code != -32803 || !strings.HasSuffix(method, "ename")) {
			s.T.Fatalf("%s at %v: %v", method, at, err)
		}
	}
}

func startWithFeatures(t *testing.T) *lsptest.Session {
	t.Parallel()
	s := lsptest.InProcess(t, lsp.Serve)
	capabilities, err := os.ReadFile("testdata/capabilities.json")
	s.Must(err)
	s.Initialize(lsptest.Object{
		"capabilities": json.RawMessage(capabilities), "initializationOptions": lsptest.Object{"deadlockWarnings": false},
	})
	return s
}

// Package ide does this for every example; here the answers also pass through the protocol.
func TestFeaturesWithAnyTokenDeleted(t *testing.T) {
	s := startWithFeatures(t)
	for _, name := range []string{"stack.lact", "stack.lch"} {
		data, err := os.ReadFile("../examples/" + name)
		s.Must(err)
		text, document := string(data), "untitled:"+name
		s.Open(document, text)
		for _, token := range syntax.Tokens(text) {
			s.Change(document, lsptest.Object{"text": text[:token.Start] + text[token.End:]})
			line, column := source.NewLines(text).Position(token.Start, source.UTF16)
			askForEverything(s, document, lsptest.Position{Line: line, Character: column})
		}
	}
}

func TestFeaturesInLongChains(t *testing.T) {
	const length = 3000 // more than the nesting that is allowed
	s := startWithFeatures(t)
	for i, chain := range []struct{ head, link, end, hover string }{
		{"def f(n) =\n", "let n = n + 1 in\n", "n", "n : Int"},
		{"def f(p) =\n", "send 1 p;\n", "p", "p : ActorRef(Int)"},
		{"def f(n) =\n", "if n > 0 then n else\n", "n", "n : Int"},
		{"def f(n) =\n", "n +\n", "n", "n : Int"},
		{"def f(n) = [\n", "1,\n", "n]", "n : Int"},
	} {
		document := fmt.Sprintf("untitled:%d.lact", i)
		s.Open(document, chain.head+strings.Repeat(chain.link, length)+chain.end)
		askForEverything(s, document, lsptest.Position{Line: length + 1})
		var hover struct{ Contents markerDoc }
		s.Must(s.Call("textDocument/hover", lsptest.At(document, length+1, 0), &hover))
		if !strings.Contains(hover.Contents.text, chain.hover) {
			t.Errorf("the hover after %q is %q, want %q", chain.link, hover.Contents.text, chain.hover)
		}
	}
}

package lsp_test

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
	"github.com/metaphor/metaphor/lsp"
)

// FuzzMessages edits a document and sends any message. The server must log no panic, and go on.
func FuzzMessages(f *testing.F) {
	const text = "type M = A(Int) | B\n// Doc.\ndef f(x) = case receive { A(n) -> n + x | B -> 0 }\ndef main = send A(1) (spawn f(2))"
	const place = `"textDocument":{"uri":"untitled:a.lact"},"position":{"line":2,"character":9}`
	const span = `"range":{"start":{"line":0,"character":0},"end":{"line":3,"character":15}}`
	for _, method := range strings.Fields(`hover completion definition typeDefinition implementation references rename
		prepareRename documentHighlight documentSymbol signatureHelp inlayHint semanticTokens/full semanticTokens/range
		foldingRange selectionRange formatting onTypeFormatting codeAction codeLens diagnostic prepareCallHierarchy`) {
		f.Add(text, fmt.Sprintf(`{"jsonrpc":"2.0","id":"x","method":"textDocument/%s","params":{%s,%s,`+
			`"newName":"g","context":{"diagnostics":[]},"positions":[{"line":2,"character":30}]}}`, method, place, span))
	}
	for _, method := range []string{"translate", "handlers", "senders", "diagram"} {
		f.Add(text, fmt.Sprintf(`{"jsonrpc":"2.0","id":"x","method":"metaphor/%s","params":{%s}}`, method, place))
	}
	f.Add(text, `{"jsonrpc":"2.0","method":"textDocument/didChange","params":{`+place+`,"contentChanges":[{`+span+`,"text":"("}]}}`)
	f.Add(text, `{"jsonrpc":"2.0","method":"workspace/didChangeConfiguration","params":{"settings":{"metaphor":null}}}`)
	f.Add(text, `{"jsonrpc":"2.0","method":"$/cancelRequest","params":{"id":"x"}}`)

	f.Fuzz(func(t *testing.T, text, message string) {
		s := lsptest.InProcess(t, lsp.Serve)
		s.Patience = 30 * time.Second
		s.Initialize(lsptest.Object{"capabilities": editorCapabilities})
		s.Open("untitled:a.lact", text)
		s.Must(s.Frame([]byte(message)))
		if strings.Contains(message, "exit") || strings.Contains(message, "shutdown") {
			return // these rightly end the session
		}
		s.Open("untitled:b.lch", "def a = b")
		if got := summary(s.Diagnostics("untitled:b.lch")); got != "[unknown-name 0:8]" {
			t.Errorf("afterwards another file gets %s", got)
		}
	})
}

// FuzzFraming sends any bytes. The server must come to the end of them, and log no panic.
func FuzzFraming(f *testing.F) {
	const request = `{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}`
	framed := fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(request), request)
	for _, input := range []string{
		framed, framed + framed, framed[:40], "Content-Type: x\r\n" + framed, "Content-Length: -1\r\n\r\n",
		"Content-Length: 99999999999999\r\n\r\n{}", "Content-Length: 2\n\n[]", "\r\n\r\n",
	} {
		f.Add(input)
	}
	f.Fuzz(func(t *testing.T, input string) {
		var logged lockedText
		err := lsp.Serve(t.Context(), strings.NewReader(input), io.Discard, &logged)
		if err == nil && !strings.Contains(input, "shutdown") || strings.Contains(logged.String(), "goroutine ") {
			t.Errorf("it ended with %v, and logged %s", err, logged.String())
		}
	})
}

type lockedText struct {
	sync.Mutex
	text strings.Builder
}

func (l *lockedText) Write(data []byte) (int, error) {
	l.Lock()
	defer l.Unlock()
	return l.text.Write(data)
}

func (l *lockedText) String() string {
	l.Lock()
	defer l.Unlock()
	return l.text.String()
}

package lsp_test

import (
	"os"
	"os/signal"
	"strings"
	"syscall"
	"testing"

	"github.com/metaphor/metaphor/internal/testing/lsptest"
)

func TestEndingRemovesTemporaryFiles(t *testing.T) {
	if signal.Ignored(syscall.SIGHUP) { // as under nohup. A child inherits an ignored signal, but not a caught one
		signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	}
	for name, c := range map[string]struct {
		end    func(*realServer) error
		status int
	}{
		"exit after shutdown": {func(s *realServer) error {
			s.Must(s.Call("shutdown", nil, nil))
			return s.Notify("exit", nil)
		}, 0},
		"exit alone":   {func(s *realServer) error { return s.Notify("exit", nil) }, 1},
		"end of input": {func(s *realServer) error { return s.Close() }, 1},
		"termination":  {func(s *realServer) error { return s.process.Process.Signal(syscall.SIGTERM) }, 143},
		"interrupt":    {func(s *realServer) error { return s.process.Process.Signal(syscall.SIGINT) }, 130},
		"hangup":       {func(s *realServer) error { return s.process.Process.Signal(syscall.SIGHUP) }, 129},
		"kill after shutdown": {func(s *realServer) error {
			s.Must(s.Call("shutdown", nil, nil))
			return s.process.Process.Kill()
		}, -1},
		"closed output": {func(s *realServer) error {
			s.Must(s.StopReading())
			_, err := s.Start("textDocument/hover", lsptest.At("file:///a.lact", 0, 4))
			return err
		}, 1},
	} {
		t.Run(name, func(t *testing.T) {
			s := ready(t)
			s.Open("file:///a.lact", "def main = receive + 1")
			s.command("metaphor.translate", "file:///a.lact")
			if made, _ := os.ReadDir(s.temp); len(made) != 1 {
				t.Fatalf("the temporary folder holds %v", made)
			}
			s.Must(c.end(s))
			if got := s.exitStatus(); got != c.status {
				t.Errorf("status %d, want %d", got, c.status)
			}
			if left, _ := os.ReadDir(s.temp); len(left) > 0 {
				t.Errorf("left behind: %v", left)
			}
		})
	}
}

func TestRequestsBeforeExitAreAnswered(t *testing.T) {
	s := ready(t)
	s.Open("file:///a.lch", "def one = 1")
	hover, err := s.Start("textDocument/hover", lsptest.At("file:///a.lch", 0, 4))
	s.Must(err)
	s.Must(s.Close())
	var answer struct{ Contents struct{ Value string } }
	if s.Must(s.Finish(hover, &answer)); !strings.Contains(answer.Contents.Value, "Int") {
		t.Errorf("got %+v", answer)
	}
}

func TestRequestErrors(t *testing.T) {
	s := launch(t)
	expect := func(code int, method string, params any) {
		t.Helper()
		if got := s.failure(method, params); got.Code != code || got.Message == "" {
			t.Errorf("%s: got %v, want code %d", method, got, code)
		}
	}
	expect(-32002, "textDocument/hover", lsptest.At("file:///a.lch", 0, 0))
	s.Initialize(lsptest.Object{})
	expect(-32600, "initialize", lsptest.Object{})
	expect(-32601, "textDocument/nonsense", nil)
	expect(-32601, "$/nonsense", nil)
	expect(-32602, "textDocument/hover", nil)
	expect(-32602, "textDocument/hover", lsptest.Object{"position": "here"})
	expect(-32602, "textDocument/hover", lsptest.At("", 0, 0))
	expect(-32602, "workspace/executeCommand", lsptest.Object{"command": "metaphor.nonsense"})
	expect(-32602, "workspace/executeCommand", lsptest.Object{"command": "metaphor.run", "arguments": []int{1}})
	s.Must(s.Call("shutdown", nil, nil))
	expect(-32600, "textDocument/hover", lsptest.At("file:///a.lch", 0, 0))
}

func TestMalformedMessagesLoseNothing(t *testing.T) {
	s := ready(t)
	s.Open("file:///a.lch", "def a = 1")
	for _, body := range []string{`{"jsonrpc":"2.0","method":`, `[]`, `17`, `{"jsonrpc":"2.0","id":{},"method":"x"}`, "\xff"} {
		s.Must(s.Frame([]byte(body)))
		answer, err := s.Await(func(m lsptest.Message) bool { return m.Error != nil })
		if s.Must(err); string(answer.ID) != "null" || answer.Error.Code != -32700 && answer.Error.Code != -32600 {
			t.Errorf("%q: got id %s, %v", body, answer.ID, answer.Error)
		}
	}
	s.Must(s.Notify("$/unknown", nil))
	s.Must(s.Notify("textDocument/didOpen", []int{1}))
	s.Must(s.Notify("textDocument/didChange", lsptest.Object{"textDocument": lsptest.Document("file:///other.lch")}))
	s.Must(s.Notify("textDocument/didClose", nil))
	s.Must(s.Notify("workspace/didChangeConfiguration", lsptest.Object{"settings": lsptest.Object{"metaphor": 3}}))
	s.Change("file:///a.lch", insertAt(0, 9, " + b"))
	s.expectDiagnostics("file:///a.lch", "[unknown-name 0:12]")
}

func TestCancelledRequestIsAnswered(t *testing.T) {
	s := ready(t)
	s.Open("file:///a.lch", endless)
	id, err := s.Start("metaphor/execute", lsptest.Object{
		"textDocument": lsptest.Document("file:///a.lch"), "mode": "explore", "workDoneToken": "t",
	})
	s.Must(err)
	s.Must(s.Notify("$/cancelRequest", lsptest.Object{"id": id}))
	if err := s.Finish(id, nil); err == nil || !strings.Contains(err.Error(), "-32800") {
		t.Errorf("got %v", err)
	}
}

const endless = "def count(c, n) = give n c; count(c, take c + 1)\ndef main = let c = newCh in fork count(c, 0); count(c, 0)"

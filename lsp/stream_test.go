package lsp

import (
	"context"
	"io"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
)

// If a response were not told from other messages, every session would end late.
func TestWritingAResponseEndsItsWork(t *testing.T) {
	const request = `{"jsonrpc":"2.0","id":1,"method":"x"}`
	s := &server{ended: make(chan error, 1), over: make(chan struct{})}
	defer close(s.over)
	answers, out := io.Pipe()
	conn := jsonrpc2.NewConn(newStream(strings.NewReader("Content-Length: 37\r\n\r\n"+request), out, s))
	conn.Go(forResponses(t.Context()), func(context.Context, *jsonrpc2.Request) (any, error) { return 1, nil })
	go func() { _, _ = io.Copy(io.Discard, answers) }()
	<-s.ended                                                       // the handler runs on the reader, so it is done by the end of the input
	if err := conn.Notify(t.Context(), "result", nil); err != nil { // it answers nothing, so it must not count
		t.Fatal(err)
	}
	if left := s.work.Load(); left != 0 {
		t.Errorf("%d requests still count as unanswered", left)
	}
}

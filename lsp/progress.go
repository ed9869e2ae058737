package lsp

import (
	"context"
	"crypto/rand"
	"fmt"
	"runtime"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
)

// progressInterval is the least time between two reports of one piece of work.
const progressInterval = 200 * time.Millisecond

// A progress tells the client how some long work is going. With no token it says nothing.
type progress struct {
	server *server
	token  any // a string or a number, as JSON decodes them
	mu     sync.Mutex
	last   time.Time
}

// beginProgress uses the client's token if it gave one, and otherwise asks for one if it may.
// The context ends if the client cancels the progress. The caller must call end.
func (snap *snapshot) beginProgress(ctx context.Context, token any, title string) (_ context.Context, report func(string), end func()) {
	s := snap.server
	if token == nil && snap.client.supports("window", "workDoneProgress") {
		token = rand.Text()
		if _, err := s.conn.Call(ctx, "window/workDoneProgress/create", map[string]any{"token": token}, nil); err != nil {
			token = nil
		}
	}
	if token == nil {
		return ctx, func(string) {}, func() {}
	}
	ctx, release := s.cancellable(ctx, progressID(token))
	p := &progress{server: s, token: token}
	p.send(map[string]any{"kind": "begin", "title": title, "cancellable": true})
	return ctx, p.report, func() {
		release()
		p.send(map[string]any{"kind": "end"})
	}
}

func (p *progress) report(message string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if time.Since(p.last) >= progressInterval {
		p.last = time.Now()
		p.send(map[string]any{"kind": "report", "message": message})
		letMessagesIn()
	}
}

// letMessagesIn gives a request to cancel its chance. In a browser, messages arrive only while no goroutine is running.
func letMessagesIn() {
	if runtime.GOOS == "js" {
		time.Sleep(time.Millisecond)
	}
}

func (p *progress) send(value map[string]any) {
	p.server.notify("$/progress", map[string]any{"token": p.token, "value": value})
}

func (s *server) cancelProgress(params struct{ Token any }) error {
	s.cancel(progressID(params.Token))
	return nil
}

// progressID files a token among the ids of the running requests.
func progressID(token any) jsonrpc2.ID {
	return jsonrpc2.NewStringID(fmt.Sprintf("progress %#v", token))
}

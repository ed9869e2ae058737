package lsp

import (
	"context"
	"errors"
	"testing"

	"github.com/metaphor/metaphor/internal/cancel"
	"github.com/metaphor/metaphor/internal/testing/lsptest"
	"github.com/metaphor/metaphor/syntax"
)

func TestACancelledRequestLeavesTheCheckToOthers(t *testing.T) {
	s := newServer(t.Output())
	snap := s.newSnapshot("file:///a.lch", "def main = x", syntax.Channels)
	snap.overlay = s.overlay
	ctx, stop := context.WithCancel(t.Context())
	snap.history.lock <- struct{}{} // as if another version were being checked
	ended := make(chan any)
	go func() {
		defer func() { ended <- recover() }()
		snap.during(ctx).result()
	}()
	stop()
	if cause := <-ended; !errors.Is(cancel.Cause(cause), context.Canceled) {
		t.Errorf("the wait ended with %v", cause)
	}
	if snap.during(ctx).check(); snap.checked.Load() == nil {
		t.Error("a check ends with the request that began it")
	}
	if <-snap.history.lock; len(snap.result().Diagnostics) != 1 {
		t.Errorf("got %v", snap.result().Diagnostics)
	}
}

func TestAStalledTranslationHoldsUpNoDiagnosticsAndCanBeCancelled(t *testing.T) {
	const document, method = "file:///a.lact", "metaphor/translate"
	original := routes[method]
	t.Cleanup(func() { routes[method] = original })
	routes[method] = onDocument(func(ctx context.Context, snap *snapshot, params *translateParams) (any, error) {
		snap.result()
		<-ctx.Done()
		return translateRequest(ctx, snap, params)
	})
	s := lsptest.InProcess(t, Serve)
	s.Initialize(lsptest.Object{})
	s.Open(document, "def main = send 1 self")
	id, err := s.Start(method, lsptest.Object{"textDocument": lsptest.Document(document)})
	s.Must(err)
	s.Change(document, lsptest.Object{"text": "def main = x"})
	if found := s.Diagnostics(document); len(found) != 1 {
		t.Errorf("got %+v", found)
	}
	s.Must(s.Notify("$/cancelRequest", lsptest.Object{"id": id}))
	if failure, ok := s.Finish(id, nil).(*lsptest.Error); !ok || failure.Code != int(codeCancelled) {
		t.Errorf("got %v", failure)
	}
}

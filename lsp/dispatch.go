package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// The protocol's error codes beyond those of JSON-RPC.
const (
	codeNotInitialized jsonrpc2.Code = -32002
	codeCancelled      jsonrpc2.Code = -32800
	codeFailed         jsonrpc2.Code = -32803
)

// A route decodes a request and takes its snapshot, in message order. The answer runs later.
type (
	route  func(s *server, params []byte) (answer, error)
	answer func(context.Context) (any, error)
)

// notifications run in order on the reader, so they must be quick.
var notifications = map[string]func(s *server, params []byte) error{
	"workspace/didChangeWorkspaceFolders": onNotification((*server).didChangeWorkspaceFolders),
	"initialized":                         (*server).didInitialize,
	"workspace/didChangeWatchedFiles":     onNotification((*server).didChangeWatchedFiles),
	"workspace/didCreateFiles":            (*server).didTouchFiles,
	"workspace/didRenameFiles":            (*server).didTouchFiles,
	"workspace/didDeleteFiles":            (*server).didTouchFiles,
	"textDocument/didOpen":                onNotification((*server).didOpen),
	"textDocument/didChange":              onNotification((*server).didChange),
	"textDocument/didClose":               onNotification((*server).didClose),
	"textDocument/didSave":                (*server).didTouchFiles,
	"workspace/didChangeConfiguration":    onNotification((*server).didChangeConfiguration),
	"$/cancelRequest":                     onNotification((*server).cancelRequest),
	"window/workDoneProgress/cancel":      onNotification((*server).cancelProgress),
}

// fileRoutes are the requests that are about files, and not about a document's program.
var fileRoutes = map[string]route{
	"workspace/willRenameFiles": routeWillRename,
	"metaphor/source":           routeSource,
}

// onNotification decodes with encoding/json. It keeps the client's spelling of a URI, and it replaces
// half a surrogate pair, where the protocol package would refuse the whole edit.
func onNotification[P any](handler func(*server, P) error) func(*server, []byte) error {
	return func(s *server, raw []byte) error {
		var params P
		if err := json.Unmarshal(raw, &params); err != nil {
			return err
		}
		return handler(s, params)
	}
}

func (s *server) handle(ctx context.Context, request *jsonrpc2.Request) (result any, err error) {
	method := strings.Clone(request.Method())
	if !request.IsCall() {
		defer s.work.Add(-1)
		defer s.recoverPanic(method, nil)
		if err := s.apply(method, request.Params()); err != nil {
			s.log.Printf("%s: %v", method, err) // returning it would end the connection
		}
		return nil, nil
	}
	defer s.recoverPanic(method, &err)
	switch {
	case method == "initialize":
		return s.initialize(request.Params())
	case s.client == nil:
		return nil, jsonrpc2.NewError(codeNotInitialized, "the first request must be initialize")
	case s.shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has shut down")
	case method == "shutdown":
		s.shutDown = true
		s.removeScratch() // some editors kill the server as soon as it has answered
		return nil, nil
	}
	prepare := routes[method]
	if prepare == nil {
		prepare = fileRoutes[method]
	}
	if prepare == nil {
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "method not found: %s", method)
	}
	run, err := prepare(s, request.Params())
	switch {
	case errors.Is(err, errUnreadable) && mayAnswerNull(method):
		return nil, nil
	case errors.Is(err, errUnreadable):
		return nil, jsonrpc2.NewError(codeFailed, wellFormed(err.Error()))
	case err != nil:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, wellFormed(method+": "+err.Error()))
	}
	return s.answer(ctx, request.ID(), run)
}

// mayAnswerNull reports whether the protocol lets a request find nothing. An editor makes
// these unasked, so a document that has just gone is not worth an error.
func mayAnswerNull(method string) bool {
	return strings.HasPrefix(method, "callHierarchy/") ||
		strings.HasPrefix(method, "textDocument/") && method != "textDocument/diagnostic"
}

func (s *server) apply(method string, params []byte) error {
	handler := notifications[method]
	switch {
	case method == "exit":
		s.work.Add(-1)
		defer s.work.Add(1)
		s.end(errors.New("the client said exit without a shutdown request"))
	case s.client == nil || s.shutDown:
		return errors.New("ignored outside a session")
	case handler != nil:
		return handler(s, params)
	case !strings.HasPrefix(method, "$/"):
		return errors.New("unknown notification")
	}
	return nil
}

// answer releases the reader and runs a request. Any error that is not the protocol's own
// becomes RequestFailed, whose message the client shows.
func (s *server) answer(connection context.Context, id jsonrpc2.ID, run answer) (any, error) {
	ctx, end := s.cancellable(s.life, id)
	defer end()
	jsonrpc2.Async(connection)

	result, err := run(ctx)
	if err == nil { // encoded here, so that a long answer that is cancelled meanwhile does not fill the pipe
		result = json.RawMessage(anyOf(result))
	}
	var own *jsonrpc2.Error
	switch {
	case ctx.Err() != nil:
		return nil, errCancelled
	case err == nil || errors.As(err, &own):
		return result, err
	}
	return nil, jsonrpc2.NewError(codeFailed, wellFormed(err.Error()))
}

func (s *server) cancelRequest(params struct{ ID any }) error {
	var id jsonrpc2.ID
	switch given := params.ID.(type) {
	case float64:
		id = jsonrpc2.NewNumberID(int64(given))
	case string:
		id = jsonrpc2.NewStringID(given)
	}
	s.cancel(id)
	return nil
}

// cancellable returns a context that the client can end by an id. The caller must call end.
func (s *server) cancellable(parent context.Context, id jsonrpc2.ID) (_ context.Context, end func()) {
	ctx, cancel := context.WithCancel(parent)
	s.running.Store(id, cancel)
	return ctx, func() {
		cancel()
		s.running.Delete(id)
	}
}

func (s *server) cancel(id jsonrpc2.ID) {
	if cancel, ok := s.running.Load(id); ok {
		cancel.(context.CancelFunc)()
	}
}

func decode[P any](raw []byte) (*P, error) {
	params := new(P)
	if len(raw) == 0 {
		return nil, errors.New("the parameters are missing")
	}
	return params, protocol.Unmarshal(raw, params)
}

// onDocument routes a request about the document named by its "textDocument" or its "item".
func onDocument[P any](handler func(context.Context, *snapshot, *P) (any, error)) route {
	return func(s *server, raw []byte) (answer, error) {
		params, err := decode[P](raw)
		if err != nil {
			return nil, err
		}
		var named struct{ TextDocument, Item struct{ URI string } }
		if err := json.Unmarshal(raw, &named); err != nil {
			return nil, err
		}
		snap, err := s.snapshot(named.TextDocument.URI + named.Item.URI)
		if err != nil {
			return nil, err
		}
		return func(ctx context.Context) (any, error) { return handler(ctx, snap.during(ctx), params) }, nil
	}
}

package lsptest

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"strings"
	"sync"
	"testing"
)

// A Position counts from 0.
type Position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

// A Range is half-open.
type Range struct {
	Start Position `json:"start"`
	End   Position `json:"end"`
}

// A Diagnostic is the protocol's.
type Diagnostic struct {
	Range              Range  `json:"range"`
	Severity           int    `json:"severity"`
	Code               string `json:"code"`
	Message            string `json:"message"`
	RelatedInformation []struct {
		Location struct {
			URI   string `json:"uri"`
			Range Range  `json:"range"`
		} `json:"location"`
		Message string `json:"message"`
	} `json:"relatedInformation,omitempty"`
}

// Published is the parameter of textDocument/publishDiagnostics.
type Published struct {
	URI         string
	Version     *int
	Diagnostics []Diagnostic
}

// Document names a document in a request.
func Document(uri string) Object { return Object{"uri": uri} }

// At names a place in a request.
func At(uri string, line, character int) Object {
	return Object{"textDocument": Document(uri), "position": Position{line, character}}
}

// Replace is one change to a document.
func Replace(start, end Position, text string) Object {
	return Object{"range": Range{start, end}, "text": text}
}

// A Session is a client whose failures end a test.
type Session struct {
	*Client
	T        testing.TB
	versions map[string]int
}

// NewSession wraps a client.
func NewSession(t testing.TB, client *Client) *Session {
	return &Session{client, t, map[string]int{}}
}

// InProcess runs a server over pipes until the test ends. A panic that it logs fails the test.
func InProcess(t testing.TB, serve func(ctx context.Context, in io.Reader, out, log io.Writer) error) *Session {
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	var log Log
	var served sync.WaitGroup
	served.Go(func() {
		serverOut.CloseWithError(serve(context.Background(), serverIn, serverOut, &log))
		serverIn.CloseWithError(nil)
	})
	t.Cleanup(func() {
		clientOut.CloseWithError(nil)
		served.Wait()
		log.Check(t)
	})
	return NewSession(t, NewClient(clientIn, clientOut))
}

// A Log collects a server's standard error.
type Log struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *Log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

// Check fails the test if the server crashed, or survived a panic.
func (l *Log) Check(t testing.TB) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if text := l.text.String(); strings.Contains(text, "goroutine ") {
		t.Errorf("the server's log:\n%s", text)
	}
}

// Must ends the test on an error.
func (s *Session) Must(err error) {
	s.T.Helper()
	if err != nil {
		s.T.Fatal(err)
	}
}

// Initialize shakes hands, and returns the server's capabilities.
func (s *Session) Initialize(params Object) Object {
	s.T.Helper()
	var result struct{ Capabilities Object }
	s.Must(s.Call("initialize", params, &result))
	s.Must(s.Notify("initialized", Object{}))
	return result.Capabilities
}

// Open opens a document, whose URI ends in the language's id.
func (s *Session) Open(uri, text string) {
	s.T.Helper()
	s.OpenAs(uri, uri[strings.LastIndex(uri, ".")+1:], text)
}

// OpenAs opens a document with a language id.
func (s *Session) OpenAs(uri, languageID, text string) {
	s.T.Helper()
	s.versions[uri]++
	s.Must(s.Notify("textDocument/didOpen", Object{
		"textDocument": Object{"uri": uri, "languageId": languageID, "version": s.versions[uri], "text": text},
	}))
}

// Change sends the next version of a document.
func (s *Session) Change(uri string, changes ...Object) {
	s.T.Helper()
	s.versions[uri]++
	s.Must(s.Notify("textDocument/didChange", Object{
		"textDocument": Object{"uri": uri, "version": s.versions[uri]}, "contentChanges": changes,
	}))
}

// CloseDocument closes a document.
func (s *Session) CloseDocument(uri string) {
	s.T.Helper()
	s.Must(s.Notify("textDocument/didClose", Object{"textDocument": Document(uri)}))
}

// Next decodes the parameters of the server's next message of this method.
func (s *Session) Next(method string, params any) {
	s.T.Helper()
	message, err := s.Await(func(m Message) bool { return m.Method == method })
	s.Must(err)
	s.Must(json.Unmarshal(message.Params, params))
}

// Diagnostics waits for the next ones published for a document's latest version.
// It discards those published earlier, for any document.
func (s *Session) Diagnostics(uri string) []Diagnostic {
	s.T.Helper()
	for {
		var published Published
		s.Next("textDocument/publishDiagnostics", &published)
		if published.URI == uri && published.Version != nil && *published.Version == s.versions[uri] {
			return published.Diagnostics
		}
	}
}

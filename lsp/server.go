// Package lsp serves the Language Server Protocol for λch and λact.
//
// It keeps the documents and the files around them, and turns each request into a call of another package.
// Notifications are applied in order on the connection's reader. A request takes its snapshot
// there too, and then runs beside later messages.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/jsonrpc2"

	"github.com/metaphor/metaphor/internal/cancel"
)

const (
	// shutdownGrace is how long unfinished requests get at the end. It is shorter than the time
	// that an interrupted command has, so that temporary files are removed then too.
	shutdownGrace = 700 * time.Millisecond
	// cancelGrace is the last part of that time, for which those still running are cancelled.
	cancelGrace = 300 * time.Millisecond
)

// Serve answers one client until it says "exit", its input ends, or ctx is cancelled.
// It returns nil only if the client asked to shut down first.
func Serve(ctx context.Context, in io.Reader, out io.Writer, logTo io.Writer) error {
	return newServer(logTo).serve(ctx, in, out)
}

func newServer(logTo io.Writer) *server {
	empty := newOverlay(&diskView{events: &eventCounts{}}, map[string]openText{})
	return &server{
		log:         log.New(logTo, "metaphor: ", 0),
		documents:   map[string]*document{},
		settings:    settings{DeadlockWarnings: true},
		ended:       make(chan error, 1),
		over:        make(chan struct{}),
		overlay:     empty,
		modules:     newModules(empty),
		index:       importIndex{lock: newSemaphore(), headers: map[string]header{}},
		closedPause: closedPause,
	}
}

func (s *server) serve(ctx context.Context, in io.Reader, out io.Writer) error {
	s.life, s.stop = context.WithCancel(ctx)
	// At once, since a second signal leaves no time to wind up.
	defer context.AfterFunc(ctx, s.removeScratch)()
	s.conn = jsonrpc2.NewConn(newStream(in, out, s), jsonrpc2.WithCodec(codec{}))
	s.conn.Go(forResponses(context.WithoutCancel(ctx)), s.handle)
	go s.poller.run(s.life, s.rescanDisk)

	var err error
	select {
	case err = <-s.ended:
	case <-s.conn.Done():
		err = fmt.Errorf("cannot write to the client: %w", errors.Join(s.conn.Err(), io.ErrClosedPipe))
	case <-ctx.Done():
		err = ctx.Err()
	}
	deadline := time.Now().Add(shutdownGrace)
	waitUntil(shutdownGrace-cancelGrace, s.answeredAll)
	s.stop()
	waitUntil(time.Until(deadline), func() bool { return s.work.Load() <= 0 })
	close(s.over)
	return errors.Join(err, s.scratch.remove())
}

type server struct {
	conn    jsonrpc2.Conn
	log     *log.Logger
	life    context.Context // ends long work when the session ends
	stop    context.CancelFunc
	work    atomic.Int32 // unanswered messages and background tasks; unlike a WaitGroup, it may grow while it is waited for
	running sync.Map     // the context.CancelFunc for each jsonrpc2.ID
	ended   chan error
	over    chan struct{} // closed once nothing more will be written
	scratch scratchFolder

	lastTour lastTour

	importersChanged atomic.Bool // since the client was last told to ask about them again

	workspace   workspace
	modules     *modules
	index       importIndex
	poller      poller
	closedPause time.Duration
	// exploring admits one background search at a time, so that their memory does not add up.
	exploring sync.Mutex
	// translating counts the live views that are being refreshed.
	translating atomic.Int32

	// Only the reader writes these, and client only once.
	client   *client
	shutDown bool

	mu          sync.Mutex
	documents   map[string]*document // by documentKey
	settings    settings
	overlay     *overlay
	stopRefresh func() // ends the work of bringing other files into the overlay
}

// end is called by the reader, and keeps it waiting so that earlier requests can still be answered.
func (s *server) end(cause error) {
	if s.shutDown {
		cause = nil
	}
	s.endBecause(cause)
	<-s.over
}

// endBecause ends the session. Only the first cause counts.
func (s *server) endBecause(cause error) {
	select {
	case s.ended <- cause:
	default:
	}
}

func (s *server) removeScratch() {
	if err := s.scratch.remove(); err != nil {
		s.log.Printf("cannot remove the temporary folder: %v", err)
	}
}

// background runs work beside the reader. Its panic is logged, and does not end the session.
func (s *server) background(name string, work func()) {
	s.work.Add(1)
	go func() {
		defer s.work.Add(-1)
		defer s.recoverPanic(name, nil)
		work()
	}()
}

// recoverPanic, when deferred, turns a panic into a logged error, or into the answer to a cancelled request.
func (s *server) recoverPanic(name string, err *error) {
	cause := recover()
	if cause == nil {
		return
	}
	if cancel.Cause(cause) != nil && err != nil {
		*err = errCancelled
		return
	}
	s.log.Printf("internal error in %s: %v\n%s", name, cause, debug.Stack())
	if err != nil {
		*err = jsonrpc2.Errorf(jsonrpc2.InternalError, "internal error in %s: %v", name, cause)
	}
}

func (s *server) notify(method string, params any) {
	if err := s.conn.Notify(context.Background(), method, params); err != nil && s.life.Err() == nil {
		s.log.Printf("%s: %v", method, err)
	}
}

// request waits for an answer that says nothing.
func (s *server) request(method string, params any) {
	var nothing any
	if _, err := s.conn.Call(s.life, method, params, &nothing); err != nil && s.life.Err() == nil {
		s.log.Printf("%s: %v", method, err)
	}
}

func (s *server) answeredAll() bool {
	for range s.running.Range {
		return false
	}
	return true
}

// waitUntil polls until a condition holds, or the timeout has passed.
func waitUntil(timeout time.Duration, done func() bool) {
	deadline := time.Now().Add(timeout)
	for !done() && time.Now().Before(deadline) {
		time.Sleep(time.Millisecond)
	}
}

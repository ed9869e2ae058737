// Package dap serves the Debug Adapter Protocol. One goroutine answers requests and runs the program:
// a run looks for requests many times a second.
package dap

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	godap "github.com/google/go-dap"

	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/debug"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// A Host is what the server needs of the machine that it is on.
type Host struct {
	// Load returns a checked and linked program. If that has errors, they are an [*Errors].
	Load      func(ctx context.Context, path string) (report.Source, error)
	Canonical func(path string) (string, error)
	Memory    int // the budget of a run
}

type phase uint8

const (
	unlaunched phase = iota
	configuring
	running
	stopped
	ended
)

type server struct {
	Host
	ctx      context.Context
	end      context.CancelCauseFunc
	requests chan request
	out      io.Writer
	sent     int
	then     func() // what the request being answered does after its response

	phase
	firstLine, firstColumn int
	launched               launchArguments
	source                 report.Source
	program                *code.Program
	options                machine.Options
	session                *debug.Session
	files                  []*file
	console                *console
	stop                   debug.Stop // the latest

	announced   map[int]string // the names of the threads that the client knows of, by id
	announcedAt time.Time
	keepsNames  bool // the client asks for the threads again only when one has started

	handles
}

var errDisconnected = errors.New("disconnected")

// A BugError is a panic that ended the session.
type BugError struct{ cause any }

func (e *BugError) Error() string { return report.DescribeBug(e.cause) }

// Serve debugs one program, until the client disconnects or closes its end.
func Serve(ctx context.Context, host Host, in io.Reader, out io.Writer) error {
	s := &server{
		Host:        host,
		requests:    make(chan request),
		out:         out,
		firstLine:   1,
		firstColumn: 1,
		announced:   map[int]string{},
	}
	s.console = newConsole(s.output)
	s.ctx, s.end = context.WithCancelCause(ctx)
	go readRequests(s.ctx, in, s.requests)
	for s.ctx.Err() == nil {
		select {
		case r := <-s.requests:
			s.handle(r)
		case <-s.ctx.Done():
		}
	}
	if s.session != nil {
		s.session.Close()
	}
	if err := context.Cause(s.ctx); !errors.Is(err, errDisconnected) {
		return err
	}
	return nil
}

// poll is called while the program runs.
func (s *server) poll(int) {
	s.console.tick()
	if time.Since(s.announcedAt) >= announceInterval {
		s.announceThreads()
	}
	select {
	case r := <-s.requests:
		s.handle(r)
	default:
	}
}

func (s *server) handle(r request) {
	defer func() {
		if problem := recover(); problem != nil {
			s.giveUp(&BugError{problem})
		}
	}()
	bug, isBug := errors.AsType[*BugError](r.fatal)
	switch {
	case isBug:
		s.giveUp(bug)
	case errors.Is(r.fatal, io.EOF):
		s.end(errDisconnected)
	case r.fatal != nil:
		s.giveUp(fmt.Errorf("cannot read the editor's messages: %w", r.fatal))
	case r.malformed != nil:
		s.respond(r, nil, r.malformed)
	default:
		body, err := s.answer(r)
		s.respond(r, body, err)
		if then := s.then; then != nil {
			s.then = nil
			then()
		}
	}
}

// giveUp ends the session, and tells the client why.
func (s *server) giveUp(err error) {
	if s.ctx.Err() == nil {
		s.output("important", err.Error()+"\n")
		s.event("terminated", nil)
		s.end(err)
	}
}

func (s *server) answer(r request) (any, error) {
	switch r.Command {
	case "initialize":
		return with(r, s.initialize)
	case "launch":
		return with(r, s.launch)
	case "disconnect":
		s.then = func() { s.end(errDisconnected) }
		return nil, nil
	case "setExceptionBreakpoints": // some clients send it although there are no filters
		return nil, nil
	case "threads":
		return s.listThreads(), nil
	}
	handler, known := s.handlers()[r.Command]
	switch {
	case !known:
		return nil, fmt.Errorf("the request %.40q is not supported", r.Command)
	case s.phase == unlaunched:
		return nil, errors.New("no program has been launched")
	case handler.needsStop && s.phase == ended:
		return nil, errors.New("the program has ended")
	case handler.needsStop && s.phase != stopped:
		return nil, errors.New("the program has not stopped")
	}
	return handler.answer(r)
}

type handler struct {
	needsStop bool
	answer    func(request) (any, error)
}

// handlers returns those that need a program.
func (s *server) handlers() map[string]handler {
	step := func(stride debug.Stride) handler {
		return on(true, s.moving(func(thread int) debug.Stop { return s.session.Step(thread, stride) }))
	}
	return map[string]handler{
		"setBreakpoints":    on(false, s.setBreakpoints),
		"configurationDone": on(false, s.start),
		"source":            on(false, s.sourceText),
		"pause":             on(false, s.pause),
		"stackTrace":        on(true, s.stackTrace),
		"scopes":            on(true, s.scopes),
		"variables":         on(true, s.variables),
		"evaluate":          on(true, s.evaluate),
		"exceptionInfo":     on(true, s.exceptionInfo),
		"continue":          on(true, s.resume),
		"reverseContinue":   on(true, s.reverse),
		"stepBack":          on(true, s.moving(func(thread int) debug.Stop { return s.session.StepBack(thread) })),
		"next":              step(debug.Over),
		"stepIn":            on(true, s.stepIn),
		"stepInTargets":     on(true, s.stepInTargets),
		"stepOut":           step(debug.Out),
	}
}

// on returns a handler that decodes the arguments which answer takes.
func on[A any](needsStop bool, answer func(A) (any, error)) handler {
	return handler{needsStop, func(r request) (any, error) { return with(r, answer) }}
}

// with decodes the arguments of a request, and answers it.
func with[A any](r request, answer func(A) (any, error)) (any, error) {
	var arguments A
	if len(r.Arguments) > 0 {
		if err := json.Unmarshal(r.Arguments, &arguments); err != nil {
			return nil, fmt.Errorf("the arguments of `%s` are malformed: %w", r.Command, plainly(err))
		}
	}
	return answer(arguments)
}

// initializeArguments differs from the library's in telling false from absent, which means true.
type initializeArguments struct {
	LinesStartAt1, ColumnsStartAt1 *bool
	ClientID, PathFormat           string
}

func (s *server) initialize(a initializeArguments) (any, error) {
	if a.PathFormat == "uri" {
		return nil, errors.New("files must be named by their paths, not by URIs")
	}
	if a.LinesStartAt1 != nil && !*a.LinesStartAt1 {
		s.firstLine = 0
	}
	if a.ColumnsStartAt1 != nil && !*a.ColumnsStartAt1 {
		s.firstColumn = 0
	}
	s.keepsNames = a.ClientID == "neovim"
	return godap.Capabilities{
		SupportsConfigurationDoneRequest: true,
		SupportsStepBack:                 true,
		SupportsEvaluateForHovers:        true,
		SupportsStepInTargetsRequest:     true,
		SupportsExceptionInfoRequest:     true,
	}, nil
}

package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"syscall"

	"go.lsp.dev/jsonrpc2"
)

// A stream is the library's framing, except that a malformed message is answered and skipped
// instead of ending the connection.
type stream struct {
	frames
	server *server
}

type frames interface {
	jsonrpc2.Stream
	ReadFrame(context.Context) ([]byte, int64, error)
}

type duplex struct {
	io.Reader
	io.Writer
}

func (duplex) Close() error { return nil }

func newStream(in io.Reader, out io.Writer, s *server) jsonrpc2.Stream {
	// The outer struct hides the frames, which the connection would use instead of Read and Write.
	return struct{ jsonrpc2.Stream }{&stream{jsonrpc2.NewHeaderStream(duplex{in, out}).(frames), s}}
}

func (st *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		frame, size, err := st.ReadFrame(ctx)
		if errors.Is(err, io.EOF) {
			st.server.end(errors.New("the client's input ended without a shutdown request"))
			return nil, size, err
		}
		if err != nil { // nothing tells where the next message starts
			st.server.end(fmt.Errorf("cannot read a message: %w", err))
			return nil, size, err
		}
		message, err := jsonrpc2.DecodeMessage(frame)
		if err == nil {
			if _, answers := message.(*jsonrpc2.Response); !answers {
				st.server.work.Add(1) // until handle has dealt with it
			}
			return message, size, nil
		}
		st.server.log.Printf("malformed message: %v", err)
		if _, err := st.frames.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, err)); err != nil {
			st.server.end(fmt.Errorf("cannot write to the client: %w", err))
			return nil, size, err
		}
	}
}

func (st *stream) Write(ctx context.Context, message jsonrpc2.Message) (int64, error) {
	if ctx.Value(responseKey{}) != nil {
		defer st.server.work.Add(-1)
	}
	// A cancelled request is answered too.
	size, err := st.frames.Write(context.WithoutCancel(ctx), message)
	_, refused := errors.AsType[syscall.Errno](err)  // each system has its own numbers for a closed pipe
	if refused || errors.Is(err, io.ErrClosedPipe) { // the connection would wait for more input
		st.server.endBecause(fmt.Errorf("cannot write to the client: %w", err))
	}
	return size, err
}

type responseKey struct{}

// forResponses marks the context of the connection. The library writes each response under that context, while the
// server sends its own messages under others. Nothing else tells them apart, as the library's types are private.
func forResponses(ctx context.Context) context.Context {
	return context.WithValue(ctx, responseKey{}, true)
}

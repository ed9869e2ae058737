package lsp

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"syscall"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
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
	WriteFrame(context.Context, []byte) (int64, error)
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
		} else if err != nil { // nothing tells where the next message starts
			st.server.end(fmt.Errorf("cannot read a message: %w", err))
		}
		if err != nil {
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
	frame := jsonrpc2.AppendMessage(nil, message)
	if isResponse(frame) {
		defer st.server.work.Add(-1)
	}
	// A cancelled request is answered too.
	size, err := st.WriteFrame(context.WithoutCancel(ctx), frame)
	_, refused := errors.AsType[syscall.Errno](err)  // each system has its own numbers for a closed pipe
	if refused || errors.Is(err, io.ErrClosedPipe) { // the connection would wait for more input
		st.server.endBecause(fmt.Errorf("cannot write to the client: %w", err))
	}
	return size, err
}

// isResponse reads only as far as the member that tells, since the rest may be long.
func isResponse(frame []byte) bool {
	if bytes.HasPrefix(frame, []byte(`{"jsonrpc":"2.0","method":`)) { // as diagnostics start, at every keystroke
		return false
	}
	for decoder := json.NewDecoder(bytes.NewReader(frame)); ; {
		token, err := decoder.Token()
		if err != nil || token == "method" || token == "result" || token == "error" {
			return err == nil && token != "method"
		}
		if _, isKey := token.(string); isKey && decoder.Decode(new(json.RawMessage)) != nil {
			return false
		}
	}
}

// codec is the protocol package's encoding, which that package does not export as a Codec.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error) {
	if raw, ok := v.(json.RawMessage); ok {
		return raw, nil
	}
	return protocol.Marshal(v)
}

func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }

// anyOf encodes a value for a field that the protocol leaves untyped.
func anyOf(v any) protocol.LSPAny {
	encoded, err := protocol.Marshal(v)
	if err != nil {
		panic(err)
	}
	return encoded
}

package dap

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	godap "github.com/google/go-dap"
)

const (
	longestHeader  = 4 << 10
	longestMessage = 4 << 20
)

// A request is a message from the client, with its arguments still to be decoded.
type request struct {
	godap.Request
	Arguments json.RawMessage `json:"arguments"`

	malformed error // the next message can still be read
	fatal     error // it cannot
}

var errTooLong = fmt.Errorf("the message is over the limit of %d MiB", longestMessage>>20)

// readFrame stands in for the library's, which reads a header of any length and cannot pass over a long message.
func readFrame(in *bufio.Reader) ([]byte, error) {
	length, err := readHeaders(in)
	if err != nil {
		return nil, err
	}
	if length > longestMessage {
		if _, err := io.CopyN(io.Discard, in, length); err != nil {
			return nil, io.ErrUnexpectedEOF
		}
		return nil, errTooLong
	}
	content := make([]byte, length)
	if _, err := io.ReadFull(in, content); err != nil {
		return nil, io.ErrUnexpectedEOF
	}
	return content, nil
}

// readHeaders reads up to a blank line, and returns the length of the content that follows.
func readHeaders(in *bufio.Reader) (int64, error) {
	length := int64(-1)
	for first := true; ; first = false {
		line, err := in.ReadSlice('\n')
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			return 0, errors.New("a header is too long")
		case errors.Is(err, io.EOF) && (!first || len(line) > 0):
			return 0, io.ErrUnexpectedEOF
		case err != nil:
			return 0, err
		}
		line = bytes.TrimSpace(line)
		if len(line) == 0 {
			break
		}
		name, text, _ := strings.Cut(string(line), ":")
		switch {
		case strings.EqualFold(name, "Content-Length"):
			length, err = strconv.ParseInt(strings.TrimSpace(text), 10, 64)
			if err != nil || length < 0 {
				return 0, fmt.Errorf("%.40q is not a length", line)
			}
		case !strings.EqualFold(name, "Content-Type"):
			return 0, fmt.Errorf("expected a Content-Length header, but found %.40q", line)
		}
	}
	if length < 0 {
		return 0, errors.New("a message has no Content-Length header")
	}
	return length, nil
}

// readRequests delivers messages until one is fatal.
func readRequests(ctx context.Context, from io.Reader, requests chan<- request) {
	in := bufio.NewReaderSize(from, longestHeader)
	for {
		r := readRequest(in)
		select {
		case requests <- r:
		case <-ctx.Done():
			return
		}
		if r.fatal != nil {
			return
		}
	}
}

// readRequest reads one message. A panic becomes a fatal error, since nothing else on this goroutine would recover.
func readRequest(in *bufio.Reader) (r request) {
	defer func() {
		if cause := recover(); cause != nil {
			r = request{fatal: &BugError{cause}}
		}
	}()
	content, err := readFrame(in)
	if errors.Is(err, errTooLong) {
		return request{malformed: err}
	}
	if err != nil {
		return request{fatal: err}
	}
	err = json.Unmarshal(content, &r)
	switch {
	case err != nil:
		r.malformed = fmt.Errorf("the message is malformed: %w", plainly(err))
	case r.Type != "request":
		r.malformed = errors.New("the message is not a request")
	}
	return r
}

// plainly leaves the names of Go's types out of an error from decoding.
func plainly(err error) error {
	wrong, ok := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case !ok:
		return err
	case wrong.Field != "":
		return fmt.Errorf("`%s` cannot be this %s", wrong.Field, wrong.Value)
	}
	return fmt.Errorf("expected an object, but found this %s", wrong.Value)
}

func (s *server) header(kind string) godap.ProtocolMessage {
	s.sent++
	return godap.ProtocolMessage{Seq: s.sent, Type: kind}
}

func (s *server) send(message godap.Message) {
	if err := godap.WriteProtocolMessage(s.out, message); err != nil {
		s.end(fmt.Errorf("cannot write to the editor: %w", err))
	}
}

func (s *server) event(name string, body any) {
	s.send(&struct {
		godap.Event
		Body any `json:"body,omitempty"`
	}{godap.Event{ProtocolMessage: s.header("event"), Event: name}, body})
}

func (s *server) respond(to request, body any, err error) {
	response := godap.Response{
		ProtocolMessage: s.header("response"),
		RequestSeq:      to.Seq,
		Command:         to.Command,
		Success:         err == nil,
	}
	if err != nil {
		response.Message = err.Error()
		// Braces in a format are placeholders, and a program's text may have some.
		body = godap.ErrorResponseBody{Error: &godap.ErrorMessage{
			Id:        1,
			Format:    "{_reason}",
			Variables: map[string]string{"_reason": err.Error()},
			ShowUser:  to.Command == "launch" && !s.launched.ShowsErrors,
		}}
	}
	s.send(&struct {
		godap.Response
		Body any `json:"body,omitempty"`
	}{response, body})
}

func (s *server) output(category, text string) {
	if text != "" {
		s.event("output", godap.OutputEventBody{Category: category, Output: text})
	}
}

// Package lsptest is a plain LSP client for tests and benchmarks. It shares no code with the
// server, so it sees just what an editor would, and it can drive any other server too.
package lsptest

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"slices"
	"strconv"
	"sync"
	"time"
)

// An Object is a JSON object.
type Object = map[string]any

// A Message is anything that the server sends.
type Message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *Error
}

// An Error is a request's failure.
type Error struct {
	Code    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("%s (%d)", e.Message, e.Code) }

// A Client talks to one server. It grants every request that the server makes, and takes the last of any choices.
type Client struct {
	// Patience bounds each wait, so that a hang fails a test instead of stalling it.
	Patience time.Duration

	from io.Closer

	writing sync.Mutex
	to      io.WriteCloser

	mu      sync.Mutex
	lastID  int
	inbox   []Message
	arrived chan struct{} // closed and replaced whenever the inbox changes
	ended   error
}

// NewClient starts reading what a server writes.
func NewClient(from io.ReadCloser, to io.WriteCloser) *Client {
	c := &Client{Patience: 2 * time.Minute, from: from, to: to, arrived: make(chan struct{})}
	go c.read(bufio.NewReaderSize(from, 1<<16))
	return c
}

func (c *Client) read(from *bufio.Reader) {
	for {
		message, err := readMessage(from)
		if err == nil && message.ID != nil && message.Method != "" {
			go c.grant(message)
		}
		c.mu.Lock()
		c.ended = err
		if err == nil {
			c.inbox = append(c.inbox, message)
		}
		close(c.arrived)
		c.arrived = make(chan struct{})
		c.mu.Unlock()
		if err != nil {
			return
		}
	}
}

func readMessage(from *bufio.Reader) (message Message, err error) {
	header, err := textproto.NewReader(from).ReadMIMEHeader()
	if err != nil {
		return message, err
	}
	size, err := strconv.Atoi(header.Get("Content-Length"))
	if err != nil {
		return message, err
	}
	body := make([]byte, size)
	if _, err := io.ReadFull(from, body); err != nil {
		return message, err
	}
	return message, json.Unmarshal(body, &message)
}

func (c *Client) grant(request Message) {
	var result any
	switch request.Method {
	case "window/showDocument":
		result = Object{"success": true}
	case "workspace/applyEdit":
		result = Object{"applied": true}
	case "window/showMessageRequest":
		var question struct{ Actions []Object }
		if json.Unmarshal(request.Params, &question) == nil && len(question.Actions) > 0 {
			result = question.Actions[len(question.Actions)-1]
		}
	}
	_ = c.send(Object{"id": request.ID, "result": result}) // the next wait reports a dead server
}

// Frame sends any bytes as one message.
func (c *Client) Frame(body []byte) error {
	c.writing.Lock()
	defer c.writing.Unlock()
	_, err := c.to.Write(append(fmt.Appendf(nil, "Content-Length: %d\r\n\r\n", len(body)), body...))
	return err
}

func (c *Client) send(message Object) error {
	message["jsonrpc"] = "2.0"
	if params, given := message["params"]; given && params == nil {
		delete(message, "params")
	}
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	return c.Frame(body)
}

// Notify sends a notification.
func (c *Client) Notify(method string, params any) error {
	return c.send(Object{"method": method, "params": params})
}

// Start sends a request without waiting, and returns its id for [Client.Finish].
func (c *Client) Start(method string, params any) (int, error) {
	c.mu.Lock()
	c.lastID++
	id := c.lastID
	c.mu.Unlock()
	return id, c.send(Object{"id": id, "method": method, "params": params})
}

// Finish waits for a request's answer and decodes it into result, unless that is nil.
// If the request failed, the error is an *[Error].
func (c *Client) Finish(id int, result any) error {
	response, err := c.Await(func(m Message) bool { return m.Method == "" && string(m.ID) == strconv.Itoa(id) })
	switch {
	case err != nil:
		return err
	case response.Error != nil:
		return response.Error
	case result == nil:
		return nil
	}
	return json.Unmarshal(response.Result, result)
}

// Call is Start, then Finish.
func (c *Client) Call(method string, params, result any) error {
	id, err := c.Start(method, params)
	if err != nil {
		return err
	}
	return c.Finish(id, result)
}

// Await removes and returns the first message that matches, waiting for one if need be.
func (c *Client) Await(matches func(Message) bool) (Message, error) {
	timeout := time.After(c.Patience)
	for {
		c.mu.Lock()
		if i := slices.IndexFunc(c.inbox, matches); i >= 0 {
			message := c.inbox[i]
			c.inbox = slices.Delete(c.inbox, i, i+1)
			c.mu.Unlock()
			return message, nil
		}
		arrived, ended := c.arrived, c.ended
		c.mu.Unlock()
		if ended != nil {
			return Message{}, fmt.Errorf("the server's output ended: %w", ended)
		}
		select {
		case <-arrived:
		case <-timeout:
			return Message{}, errors.New("the server did not answer")
		}
	}
}

// StopReading closes the server's output.
func (c *Client) StopReading() error { return c.from.Close() }

// Close ends the server's input.
func (c *Client) Close() error { return c.to.Close() }

// Drain removes and returns the messages that have arrived.
func (c *Client) Drain() []Message {
	c.mu.Lock()
	defer c.mu.Unlock()
	arrived := c.inbox
	c.inbox = nil
	return arrived
}

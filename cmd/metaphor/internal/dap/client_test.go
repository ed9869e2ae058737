package dap

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	godap "github.com/google/go-dap"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/files"
	"github.com/metaphor/metaphor/internal/present/report"
	"github.com/metaphor/metaphor/syntax/source"
)

// A folder has texts by name. As on Windows, a path may be in either case, with either slash.
type folder map[string]string

var root, _ = filepath.Abs("/work")

func (folder) Canonical(path string) (string, error) {
	name := strings.ToLower(path[strings.LastIndexAny(path, `/\`)+1:])
	if name == "work" {
		return root, nil
	}
	return filepath.Join(root, name), nil
}

func (f folder) Read(path string) (string, error) {
	if text, ok := f[filepath.Base(path)]; ok {
		return text, nil
	}
	return "", fs.ErrNotExist
}

func (folder) List(string) ([]string, error) { return nil, nil }

func (f folder) host() Host {
	return Host{Canonical: f.Canonical, Memory: 4 << 20, Load: func(ctx context.Context, path string) (report.Source, error) {
		name, _ := f.Canonical(path)
		checked, err := files.NewLoader(f).Check(ctx, name, nil)
		if err != nil {
			return report.Source{}, err
		}
		linked, err := check.Link(ctx, checked)
		return report.Source{Name: path, Lines: source.NewLines(checked.File.Text), Checked: linked}, err
	}}
}

type object = map[string]any

// A client reads with the library's decoder, so every message must be one of the protocol's.
type client struct {
	*testing.T
	to     io.Writer
	from   *bufio.Reader
	sent   int
	output string
	thread int      // of the latest stop
	events []string // of threads, and "continued"
}

func connect(t *testing.T, f folder) *client {
	requests, to := io.Pipe()
	from, responses := io.Pipe()
	served := make(chan error)
	go func() {
		served <- errors.Join(Serve(context.Background(), f.host(), requests, responses), responses.Close())
	}()
	t.Cleanup(func() {
		_ = to.Close()
		_, _ = io.Copy(io.Discard, from)
		if err := <-served; err != nil {
			t.Error(err)
		}
	})
	return &client{T: t, to: to, from: bufio.NewReader(from)}
}

func launch(t *testing.T, f folder, arguments object) *client {
	c := connect(t, f)
	c.ask("initialize", object{"clientID": arguments["clientID"]})
	c.ask("launch", arguments)
	if _, ok := c.next().(*godap.InitializedEvent); !ok {
		t.Fatal("no initialized event")
	}
	return c
}

// next returns the next message that is not output, or news of a thread.
func (c *client) next() godap.Message {
	c.Helper()
	for {
		message, err := godap.ReadProtocolMessage(c.from)
		if err != nil {
			c.Fatal(err)
		}
		switch event := message.(type) {
		case *godap.OutputEvent:
			c.output += event.Body.Output
		case *godap.ThreadEvent:
			c.events = append(c.events, fmt.Sprint(event.Body.Reason, " ", event.Body.ThreadId))
		case *godap.ContinuedEvent:
			c.events = append(c.events, fmt.Sprint("continued ", event.Body.ThreadId, event.Body.AllThreadsContinued))
		default:
			return message
		}
	}
}

func (c *client) raw(content []byte) godap.Message {
	c.Helper()
	if err := godap.WriteBaseMessage(c.to, content); err != nil {
		c.Fatal(err)
	}
	return c.next()
}

func (c *client) try(command string, arguments any) godap.Message {
	c.Helper()
	c.sent++
	content, _ := json.Marshal(object{"seq": c.sent, "type": "request", "command": command, "arguments": arguments})
	return c.raw(content)
}

func (c *client) ask(command string, arguments any) godap.Message {
	c.Helper()
	answer := c.try(command, arguments)
	if r, ok := answer.(godap.ResponseMessage); !ok || !r.GetResponse().Success || r.GetResponse().RequestSeq != c.sent {
		c.Fatalf("%s: %+v", command, answer)
	}
	return answer
}

func (c *client) refused(answer godap.Message, want string) {
	c.Helper()
	if r, ok := answer.(*godap.ErrorResponse); !ok || !strings.Contains(r.Message, want) {
		c.Errorf("got %+v, want the error %q", answer, want)
	}
}

func (c *client) equal(got, want string) {
	c.Helper()
	if got != want {
		c.Errorf("\n got %s\nwant %s", got, want)
	}
}

// move gives a command for the thread of the latest stop, and checks where it leads.
func (c *client) move(command, want string) {
	c.Helper()
	c.ask(command, object{"threadId": c.thread})
	c.arrive(want)
}

func (c *client) arrive(want string) {
	c.Helper()
	switch event := c.next().(type) {
	case *godap.StoppedEvent:
		c.thread = event.Body.ThreadId
		top := c.frames()[0]
		c.equal(strings.TrimSpace(fmt.Sprintf("%s %s:%d %s", event.Body.Reason, top.Source.Name, top.Line, event.Body.Text)), want)
	case *godap.ExitedEvent:
		_, terminated := c.next().(*godap.TerminatedEvent)
		c.equal(fmt.Sprint("exit ", event.Body.ExitCode, terminated), want+" true")
	default:
		c.Fatalf("got %+v, want %s", event, want)
	}
}

func (c *client) frames() []godap.StackFrame {
	c.Helper()
	return c.ask("stackTrace", object{"threadId": c.thread}).(*godap.StackTraceResponse).Body.StackFrames
}

func (c *client) threads() string {
	return fmt.Sprint(c.ask("threads", nil).(*godap.ThreadsResponse).Body.Threads)
}

// scope writes the variables in a scope of a frame, with their parts in braces.
func (c *client) scope(frame, scope int) string {
	scopes := c.ask("scopes", object{"frameId": c.frames()[frame].Id}).(*godap.ScopesResponse).Body.Scopes
	return c.variables(scopes[scope].VariablesReference)
}

func (c *client) variables(reference int) string {
	var all []string
	for _, v := range c.ask("variables", object{"variablesReference": reference}).(*godap.VariablesResponse).Body.Variables {
		if v.VariablesReference > 0 {
			v.Value += " {" + c.variables(v.VariablesReference) + "}"
		}
		all = append(all, v.Name+"="+v.Value)
	}
	return strings.Join(all, "; ")
}

// breakAt returns the lines on which breakpoints are placed, with 0 for one that is not.
func (c *client) breakAt(file any, lines ...int) string {
	var wanted []object
	for _, line := range lines {
		wanted = append(wanted, object{"line": line})
	}
	for i, b := range c.ask("setBreakpoints", object{"source": file, "breakpoints": wanted}).(*godap.SetBreakpointsResponse).Body.Breakpoints {
		if lines[i] = b.Line; !b.Verified {
			lines[i] = 0
		}
	}
	return fmt.Sprint(lines)
}

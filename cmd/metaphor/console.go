package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
)

// A console is the standard streams. Results go to out; errors, notes and progress to standard error.
type console struct {
	out *output

	mutex        sync.Mutex // guards standard error and what follows
	progressLine bool       // a line of progress is on the terminal
}

func newConsole(cancel context.CancelCauseFunc) *console {
	return &console{out: &output{buffer: bufio.NewWriterSize(os.Stdout, 64<<10), cancel: cancel}}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// canRedraw reports whether f is a terminal that understands escape sequences.
func canRedraw(f *os.File) bool {
	return isTerminal(f) && os.Getenv("TERM") != "dumb" && enableEscapes(f)
}

func wantsColour(f *os.File) bool { return canRedraw(f) && os.Getenv("NO_COLOR") == "" }

// screenSize returns the size of standard output, or zeros if it is not a terminal.
func screenSize() (width, height int) {
	width, height, _ = term.GetSize(int(os.Stdout.Fd()))
	return max(width, 0), max(height, 0)
}

// printf prints a result. A failure to write cancels the command, and is reported when that ends.
func (c *console) printf(format string, args ...any) { _, _ = fmt.Fprintf(c.out, format, args...) }

// printJSON prints a result as JSON.
func (c *console) printJSON(value any) error {
	encoder := json.NewEncoder(c.out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// notef prints to standard error, after the results so far.
func (c *console) notef(format string, args ...any) {
	c.progress("")
	_ = c.out.Flush() // a failure is reported when the command ends
	fmt.Fprintf(os.Stderr, format, args...)
}

// progress replaces the line of progress, if standard error is a terminal. The empty line removes it.
func (c *console) progress(line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if line == "" && !c.progressLine || !canRedraw(os.Stderr) {
		return
	}
	// With wrapping turned off, a line that is too long can still be erased.
	fmt.Fprintf(os.Stderr, "\r\x1b[K\x1b[?7l%s\x1b[?7h", render.SafeLine(line))
	c.progressLine = line != ""
}

// flushDelay is the longest that a result waits in the buffer.
const flushDelay = 20 * time.Millisecond

// An output is standard output, buffered. It is safe for concurrent use.
type output struct {
	mutex    sync.Mutex
	buffer   *bufio.Writer
	flushing bool // a flush is scheduled
	cancel   context.CancelCauseFunc
}

func (o *output) Write(data []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if !o.flushing {
		o.flushing = true
		time.AfterFunc(flushDelay, func() { _ = o.Flush() }) // the buffer remembers a failure
	}
	n, err := o.buffer.Write(data)
	return n, o.failed(err)
}

// Flush writes what is buffered. It fails if any write so far has.
func (o *output) Flush() error {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.flushing = false
	return o.failed(o.buffer.Flush())
}

// failed stops the command if its results cannot be delivered.
func (o *output) failed(err error) error {
	if err != nil {
		err = fileFailure("write", "to standard output", err)
		o.cancel(err)
	}
	return err
}

var outputIsTerminal = isTerminal(os.Stdout)

// printText prints text that a program made. A pipe gets it exactly, but it may not command a terminal.
func (c *console) printText(text string) error {
	if outputIsTerminal {
		text = render.Safe(text)
	}
	_, err := io.WriteString(c.out, text)
	return err
}

// tell prints notes that do not wait for the end.
func (c *console) tell(notes string) {
	c.progress("")
	c.notef("%s", render.Safe(notes))
}

// conclude prints a report, and returns the error that ends the command with its status.
func (c *console) conclude(r report.Report) error {
	c.progress("")
	if err := c.printText(r.Results); err != nil {
		return err
	}
	if r.Notes != "" {
		if r.Results != "" && outputIsTerminal {
			c.notef("\n")
		}
		c.notef("%s", render.Safe(r.Notes))
	}
	return exit(r.Status)
}

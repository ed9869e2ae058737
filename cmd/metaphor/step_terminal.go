package main

import (
	"cmp"
	"context"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/metaphor/metaphor/internal/present/trace"
)

const (
	enterScreen = "\x1b[?1049h\x1b[?25l\x1b[?7l" // the alternate screen, with no cursor and no wrapping
	leaveScreen = "\x1b[?7h\x1b[?25h\x1b[?1049l"
	cursorHome  = "\x1b[H"
	eraseLine   = "\x1b[K"
	eraseBelow  = "\x1b[J"

	// resizePoll is how often the terminal's size is read. Not every system has a signal for it.
	resizePoll = 200 * time.Millisecond
)

// steer lets the person at the terminal drive a session, and leaves its last state on the screen.
func (c *console) steer(ctx context.Context, session *trace.Session) error {
	input := int(os.Stdin.Fd())
	saved, err := term.MakeRaw(input)
	if err != nil {
		return fileFailure("read", "keys from the terminal", err)
	}
	c.printf(enterScreen)
	defer func() {
		c.printf(leaveScreen)
		_ = c.out.Flush()              // a failure is reported when the command ends
		_ = term.Restore(input, saved) // it fails only if the terminal is gone
		c.printf("%s", session.Parting())
	}()

	look := trace.Look{Changed: "\x1b[7m", Strong: "\x1b[1m", Reset: "\x1b[0m"}
	if wantsColour(os.Stdout) {
		look.Changed = "\x1b[30;43m"
		look.Faint = "\x1b[2m"
	}
	typed := readTyping()
	resize := time.Tick(resizePoll)
	for {
		width, height := screenSize()
		lines := session.View(cmp.Or(width, 80), cmp.Or(height, 24), look)
		c.printf("%s", cursorHome+eraseLine+strings.Join(lines, "\r\n"+eraseLine)+eraseBelow)
		for changed := false; !changed; {
			select {
			case <-ctx.Done():
				return context.Cause(ctx)
			case <-resize:
				newWidth, newHeight := screenSize()
				changed = newWidth != width || newHeight != height
			case keys, open := <-typed:
				if !open || !session.Press(keys) {
					return nil
				}
				changed = true
			}
		}
	}
}

// readTyping delivers what is typed, until the input ends.
func readTyping() <-chan string {
	typed := make(chan string)
	go func() {
		defer close(typed)
		buffer := make([]byte, 4096)
		for {
			n, err := os.Stdin.Read(buffer)
			if err != nil {
				return
			}
			typed <- string(buffer[:n])
		}
	}()
	return typed
}

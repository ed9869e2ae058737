package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/render"
)

// A status is an exit status.
type status int

const (
	statusOK     status = 0
	statusErrors status = 1   // the program has errors, or verify or fmt --check found a difference
	statusUsage  status = 2   // wrong usage, or a file that cannot be read or written
	statusStuck  status = 3   // main is stuck or a process faulted
	statusLimit  status = 4   // a limit was reached first
	statusSignal status = 128 // plus the number of the signal
)

// A failure ends a command with a status. Any other error is wrong usage, and points to the help.
type failure struct {
	status  status
	message string // empty if all has been said
}

func (f *failure) Error() string { return f.message }

func failf(s status, format string, args ...any) error {
	return &failure{s, fmt.Sprintf(format, args...)}
}

// exit returns the error that ends a command with a status and no more words.
func exit(s status) error {
	if s == statusOK {
		return nil
	}
	return &failure{status: s}
}

// fileFailure says that a verb such as "read" failed on a file, without Go's names for system calls.
func fileFailure(verb, name string, err error) error {
	if pathError := (*fs.PathError)(nil); errors.As(err, &pathError) {
		err = pathError.Err
	} else if linkError := (*os.LinkError)(nil); errors.As(err, &linkError) {
		err = linkError.Err
	}
	return failf(statusUsage, "cannot %s %s: %v", verb, name, err)
}

// worse picks the status of a command that worked on several files.
// A file left unread outranks errors in another, and errors outrank a limit.
func worse(a, b status) status {
	for _, s := range []status{statusUsage, statusErrors} {
		if a == s || b == s {
			return s
		}
	}
	return max(a, b)
}

// report prints what err has to say, and returns its status.
func (c *console) report(err error) status {
	if err == nil {
		return statusOK
	}
	if message := strings.TrimSpace(err.Error()); message != "" {
		c.notef("metaphor: %s\n", render.Safe(message))
	}
	if f := (*failure)(nil); errors.As(err, &f) {
		return f.status
	}
	return statusUsage
}

// finish reports how cmd ended.
func (c *console) finish(cmd *cobra.Command, err error) status {
	s := c.report(err)
	if f := (*failure)(nil); err != nil && !errors.As(err, &f) {
		c.notef("Run `%s --help` for usage.\n", cmd.CommandPath())
	}
	return s
}

package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/present/report"
)

// A failure ends a command with a status. Any other error is wrong usage, and points to the help.
type failure struct {
	status  report.Status
	message string // empty if all has been said
}

func (f *failure) Error() string { return f.message }

func failf(s report.Status, format string, args ...any) error {
	return &failure{s, fmt.Sprintf(format, args...)}
}

// exit returns the error that ends a command with a status and no more words.
func exit(s report.Status) error {
	if s == report.Fine {
		return nil
	}
	return &failure{status: s}
}

// fileFailure says that a verb such as "read" failed on a file.
func fileFailure(verb, name string, err error) error {
	return failf(report.Usage, "cannot %s %s: %v", verb, name, reasonOf(err))
}

// reasonOf returns an error without its path, or Go's name for the system call.
func reasonOf(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}

// worse picks the status of a command that worked on several files.
// A file left unread outranks errors in another, and errors outrank a limit.
func worse(a, b report.Status) report.Status {
	for _, s := range []report.Status{report.Usage, report.Wrong} {
		if a == s || b == s {
			return s
		}
	}
	return max(a, b)
}

// report prints what err has to say, and returns its status.
func (c *console) report(err error) report.Status {
	if err == nil {
		return report.Fine
	}
	if message := strings.TrimSpace(err.Error()); message != "" {
		c.notef("metaphor: %s\n", render.Safe(message))
	}
	if f, ok := errors.AsType[*failure](err); ok {
		return f.status
	}
	return report.Usage
}

// finish reports how cmd ended.
func (c *console) finish(cmd *cobra.Command, err error) report.Status {
	s := c.report(err)
	if _, ok := errors.AsType[*failure](err); err != nil && !ok {
		c.notef("Run `%s --help` for usage.\n", cmd.CommandPath())
	}
	return s
}

// cannotRun gives a status to an error from package report.
func cannotRun(ctx context.Context, in *input, err error) error {
	if _, ok := errors.AsType[*failure](err); ok || ctx.Err() != nil {
		return err
	}
	return failf(report.Usage, "%s: %v", in.name, err)
}

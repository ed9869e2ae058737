// Package countdown lets a test cancel work at an exact point, with no clock.
package countdown

import (
	"context"
	"sync/atomic"
)

// A Context ends once its Err has been asked often enough.
type Context struct {
	context.Context
	left atomic.Int64
}

// New returns a context that may be asked so many times before it ends.
func New(parent context.Context, asks int64) *Context {
	c := &Context{Context: parent}
	c.left.Store(asks)
	return c
}

// Left returns how many asks remain. It is negative by the number that came after the end.
func (c *Context) Left() int64 { return c.left.Load() }

func (c *Context) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

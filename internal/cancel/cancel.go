// Package cancel stops deeply recursive work by a panic, which the work's entry point turns back into an error.
//
// Unwinding leaves no half answer to be mistaken for a whole one, and spares every helper an error to pass on.
package cancel

import "context"

// stopped is the value of the panic.
type stopped struct{ err error }

// With stops the work, so that [Recover] gives err.
func With(err error) {
	panic(stopped{err})
}

// Check stops the work if ctx has ended. It belongs in every loop that is as long as a file.
func Check(ctx context.Context) {
	err := ctx.Err()
	if err != nil {
		With(err)
	}
}

// Recover stores in *err the error that the work was stopped with. Any other panic goes on.
// It must be deferred directly: defer cancel.Recover(&err).
func Recover(err *error) {
	value := recover()
	if value == nil {
		return
	}
	cause := Cause(value)
	if cause == nil {
		panic(value)
	}
	*err = cause
}

// Cause returns the error that the work was stopped with, given a result of recover.
// It returns nil for any other panic.
func Cause(recovered any) error {
	stop, _ := recovered.(stopped)
	return stop.err
}

// A Meter is for loops too tight to call [Check] at every step. The zero value never stops any work.
type Meter struct {
	Context context.Context
	credit  int // the work that may be done before the next check
}

// interval is the work between two checks of a [Meter].
const interval = 256

// Tick counts work, in units of about one node of a tree. It checks the context at the first call, and then now and again.
func (m *Meter) Tick(work int) {
	m.credit -= work
	if m.credit < 0 {
		m.Check()
	}
}

// Check stops the work if the meter's context has ended.
func (m *Meter) Check() {
	m.credit = interval
	if m.Context != nil {
		Check(m.Context)
	}
}

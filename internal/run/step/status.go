package step

import (
	"errors"
	"fmt"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A StatusKind is one of the cases of the weak progress theorems, or a way to be outside them.
type StatusKind int

// The kinds of status.
const (
	Running  StatusKind = iota
	Finished            // return V
	Blocked             // at a take, give, choose, receive, wait or watch
	Faulted             // at a redex that has no result
	Wrong               // none of these, which the theorems rule out
)

// A Status says how one process stands.
type Status struct {
	Kind    StatusKind
	Process int
	At      syntax.Span // in the file, if it is blocked or has faulted
	Redex   syntax.Expr // that is blocked
	Reason  string      // for the fault
	Closed  bool        // it is blocked, and every channel that it offers to use is closed
}

// Statuses returns the status of each process.
func (s *State) Statuses() []Status {
	var all []Status
	for i, p := range s.processes {
		if p.term != nil {
			all = append(all, s.focus(i).status())
		}
	}
	return all
}

func (f focus) status() Status {
	steps, err := f.steps()
	if failure, ok := errors.AsType[*fault](err); ok {
		return Status{Kind: Faulted, Process: f.self, At: failure.Span, Reason: failure.reason}
	}
	switch {
	case f.redex == nil:
		return Status{Kind: Finished, Process: f.self}
	case len(steps) > 0 || errors.Is(err, ErrLimit):
		return Status{Kind: Running, Process: f.self}
	}
	if at, waits := f.waitsAt(); waits {
		offers := f.offers()
		isOpen := func(o offer) bool { return !f.buffers[o.buffer].closed }
		closed := len(offers) > 0 && !slices.ContainsFunc(offers, isOpen)
		return Status{Kind: Blocked, Process: f.self, At: at, Redex: f.redex, Closed: closed}
	}
	return Status{Kind: Wrong, Process: f.self}
}

// waitsAt returns the place of the redex, if it is of a kind that may have to wait.
func (f focus) waitsAt() (syntax.Span, bool) {
	switch m := f.redex.(type) {
	case *syntax.Select, *syntax.Choice:
		return m.Pos(), true
	case *syntax.Prim:
		return m.Span, m.Op.Does(syntax.Waits)
	case *syntax.Apply:
		return m.Fn.Pos(), f.awaited() != nil
	}
	return syntax.Span{}, false
}

// Who names a process for a person.
func (s *State) Who(i int) string {
	switch {
	case i == 0:
		return "main"
	case s.isActors():
		return "actor " + s.processes[i].mailbox.name
	}
	return fmt.Sprint("thread ", i)
}

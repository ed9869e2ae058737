package step

import (
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A State is a configuration in canonical form: (ν names)(processes ∥ buffers).
// A step leaves it unchanged. The states of one run belong to one goroutine.
type State struct {
	program   *program
	processes []process // by number; the first is main, and has no term if there is no main
	buffers   []queue
	printed   *history[string]
	caught    *fault // the first that a recover caught on the way here
	text      string // see Config
}

// A process is a thread M, or an actor ⟨a, M, V⟩.
type process struct {
	term    syntax.Expr
	mailbox queue  // unused in λch
	fault   *fault // if a move has faulted. Other faults show in the term alone.
	refills bool   // it is no process of the run, but written by [State.refill]
}

// A queue is a buffer or a mailbox, with the name that is bound for it.
type queue struct {
	name    string
	payload syntax.Type // nil if nothing is known about it
	values  []syntax.Expr

	capacity *syntax.Int // nil if it is unbounded, as in the paper
	closed   bool
	peer     string // of a session's end: the name of the other
}

func (q queue) hasRoom() bool { return q.capacity == nil || int64(len(q.values)) < q.capacity.Value }

// needsPartner reports whether a value can pass only by a meeting.
func (q queue) needsPartner() bool {
	return q.capacity != nil && q.capacity.Value == 0 && len(q.values) == 0 && !q.closed
}

func (q queue) append(v syntax.Expr) queue {
	q.values = append(slices.Clip(q.values), v)
	return q
}

func (q queue) remove(i int) queue {
	q.values = slices.Concat(q.values[:i], q.values[i+1:])
	return q
}

// A history is a list that grows at its end, and shares the rest with its earlier versions.
type history[T any] struct {
	before *history[T]
	last   T
}

func (h *history[T]) all() []T {
	var items []T
	for ; h != nil; h = h.before {
		items = append(items, h.last)
	}
	slices.Reverse(items)
	return items
}

func (s *State) clone() *State {
	return &State{
		program:   s.program,
		processes: slices.Clone(s.processes),
		buffers:   slices.Clone(s.buffers),
		printed:   s.printed,
		caught:    s.caught,
	}
}

// Checked returns the linked program that s comes from.
func (s *State) Checked() *check.Result { return s.program.Result }

// File returns its tree.
func (s *State) File() *syntax.File { return s.program.File }

func (s *State) isActors() bool { return s.program.File.Calculus == syntax.Actors }

// buffer returns the index of the buffer that a value names.
func (s *State) buffer(name syntax.Expr) int {
	return slices.IndexFunc(s.buffers, func(b queue) bool { return b.name == name.(*syntax.Var).Name })
}

// actor returns the number of the actor that a value names.
func (s *State) actor(name syntax.Expr) int {
	wanted := name.(*syntax.Var).Name
	return slices.IndexFunc(s.processes, func(p process) bool { return p.term != nil && p.mailbox.name == wanted })
}

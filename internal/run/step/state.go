// Package step is the paper's reduction relation, written to be read beside its figures.
//
// Terms are syntax trees and reduce by substitution (term.go). Configurations are kept in
// canonical form and reduce by the named rules (rules.go). What Metaphor adds to the paper is in
// added_terms.go, added_rules.go and sessions.go. The package shares no evaluation code with the
// machine, so each tests the other.
package step

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// ErrLimit is wrapped by the errors that say a run was cut short.
var ErrLimit = errors.New("limit reached")

// ErrLength is the [ErrLimit] on length that a caller sets.
var ErrLength = fmt.Errorf("%w", ErrLimit)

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

func (q queue) isMeetingPlace() bool {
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

// Start returns the first state of a program, which it links.
func Start(r *check.Result) (*State, error) {
	item, err := schedule.MainOf(r)
	if err != nil {
		return nil, err
	}
	if r, err = check.Link(context.Background(), r); err != nil {
		return nil, err
	}
	p := newProgram(r, item)
	s := &State{program: p, processes: make([]process, 1)}
	switch decl := r.File.Items[item].Decl.(type) {
	case *syntax.Def:
		mailbox, _ := r.Facts(item).Actor(decl.Body)
		s.processes[0] = process{term: p.prepare(item, decl.Body), mailbox: queue{name: p.numbered("a", 0), payload: p.knownType(mailbox)}}
	case *syntax.Config:
		return s, s.addLeaves(item, decl)
	}
	return s, nil
}

// addLeaves puts a configuration in canonical form, by the structural congruence.
func (s *State) addLeaves(item int, config *syntax.Config) (err error) {
	p := s.program
	fill := func(name *syntax.Ident, contents []syntax.Expr) queue {
		q := p.restricted(item, name)
		for _, content := range contents {
			v, failure := p.evaluate(p.prepare(item, content))
			if failure != nil {
				err = fmt.Errorf("a value that `%s` starts with cannot be computed: %w", name.Name, failure)
			}
			q.values = append(q.values, v)
		}
		return q
	}
	add := func(main bool, leaf process) {
		if main {
			s.processes[0] = leaf
		} else {
			s.processes = append(s.processes, leaf)
		}
	}
	syntax.Inspect(config, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Buffer:
			b := fill(n.Name, n.Values)
			b.capacity, _ = n.Capacity.(*syntax.Int)
			b.closed = n.Closed
			s.buffers = append(s.buffers, b)
		case *syntax.Thread:
			add(n.Main, process{term: p.prepare(item, n.Body)})
		case *syntax.Actor:
			add(n.Main, process{term: p.prepare(item, n.Body), mailbox: fill(n.Name, n.Values)})
		default:
			return true
		}
		return false
	})
	return err
}

func (s *State) clone() *State {
	return &State{program: s.program, processes: slices.Clone(s.processes), buffers: slices.Clone(s.buffers), printed: s.printed, caught: s.caught}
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
	return slices.IndexFunc(s.processes, func(p process) bool { return p.term != nil && p.mailbox.name == name.(*syntax.Var).Name })
}

// Printed returns the lines printed on the way to s.
func (s *State) Printed() []string { return s.printed.all() }

// Value returns what main has returned, as outcomes write it.
func (s *State) Value() (shown string, ok bool) {
	v, ok := s.result(0)
	if !ok {
		return "", false
	}
	return schedule.Show(v, math.MaxInt, s.program.shapeOf), true
}

// Outcome returns the outcome of a run that ends in s.
func (s *State) Outcome() schedule.Outcome {
	outcome := schedule.Outcome{Output: s.Printed()}
	if outcome.Value, outcome.Finished = s.Value(); s.processes[0].term == nil { // a configuration without a main
		outcome.Finished, outcome.Value = true, "()"
	}
	outcome.Fault = s.caught != nil || slices.ContainsFunc(s.Statuses(), func(st Status) bool { return st.Kind == Faulted })
	return outcome
}

// actorResult is result as other actors see it: main's value is the program's, and its actor ends with ().
func (s *State) actorResult(i int) (syntax.Expr, bool) {
	v, finished := s.result(i)
	if i == 0 {
		v = &syntax.Tuple{}
	}
	return v, finished
}

// result returns V if process i is "return V".
func (s *State) result(i int) (syntax.Expr, bool) {
	term := s.processes[i].term
	return withoutReturn(term), term != nil && s.focus(i).redex == nil
}

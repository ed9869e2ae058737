package step

import (
	"github.com/metaphor/metaphor/syntax"
)

// This file shows the parts of a state to those who compare states. They must change nothing that they get.

// A Queue is a buffer or a mailbox.
type Queue struct {
	Name    string
	Payload syntax.Type // nil if nothing is known about it
	Values  []syntax.Expr
}

// Terms returns the term of each process, by its number. The first is nil if there is no main.
func (s *State) Terms() []syntax.Expr {
	terms := make([]syntax.Expr, len(s.processes))
	for i, p := range s.processes {
		terms[i] = p.term
	}
	return terms
}

// Queues returns the buffers, or in λact the mailbox of each process, by their numbers.
func (s *State) Queues() []Queue {
	var all []Queue
	for _, b := range s.buffers {
		all = append(all, Queue{b.name, b.payload, b.values})
	}
	if s.isActors() {
		for _, p := range s.processes {
			all = append(all, Queue{p.mailbox.name, p.mailbox.payload, p.mailbox.values})
		}
	}
	return all
}

// WithTerm returns the state in which a process has another term, such as one that its pure steps are known to lead to.
func (s *State) WithTerm(process int, term syntax.Expr) *State {
	next := s.clone()
	next.processes[process].term = term
	return next
}

// StepsOf returns the steps that one process has a part in.
func (s *State) StepsOf(process int) ([]Step, error) { return s.stepsOf(process) }

// HasFinished reports whether a process is "return V".
func (s *State) HasFinished(process int) bool {
	_, finished := s.result(process)
	return finished
}

// Constant returns the value of a definition without parameters, if the name is one and computing it does not fault.
func (s *State) Constant(name string) (syntax.Expr, bool) {
	def, _ := s.program.def(name)
	if def == nil || len(def.Params) > 0 {
		return nil, false
	}
	v, err := s.program.evaluate(&syntax.Var{Name: name})
	return v, err == nil
}

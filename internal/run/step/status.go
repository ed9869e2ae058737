package step

import (
	"errors"
	"fmt"

	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// A StatusKind is one of the cases of the weak progress theorems, or a way to be outside them.
type StatusKind int

// The kinds of status.
const (
	Running  StatusKind = iota
	Finished            // return V
	Blocked             // at a take, choose, receive or wait
	Faulted             // at an operator that has no result
	Wrong               // none of these, which the theorems rule out
)

// A Status says how one process stands.
type Status struct {
	Kind    StatusKind
	Process int
	at      syntax.Span
	detail  string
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
	status := Status{Kind: Wrong, Process: f.self}
	if failure, ok := errors.AsType[*fault](err); ok {
		return Status{Faulted, f.self, failure.Span, failure.reason}
	}
	switch {
	case f.redex == nil:
		status.Kind = Finished
	case len(steps) > 0 || errors.Is(err, ErrLimit):
		status.Kind = Running
	case blocks(f.redex):
		return Status{Blocked, f.self, f.redex.Pos(), sketch(f.redex)}
	}
	return status
}

func blocks(redex syntax.Expr) bool {
	if prim, ok := redex.(*syntax.Prim); ok {
		return prim.Op == syntax.Take || prim.Op == syntax.Choose || prim.Op == syntax.Receive || prim.Op == syntax.Wait
	}
	_, selective := redex.(*syntax.Select)
	return selective
}

// ending says, a sentence to a line, how a run that ends in s has ended.
func (s *State) ending() []string {
	var sentences []string
	if v, ok := s.result(0); ok {
		sentences = append(sentences, fmt.Sprintf("main finished with %s.", shorten(s.program.showValue(v))))
	}
	lines := source.NewLines(s.program.File.Text)
	for _, status := range s.Statuses() {
		line, _ := lines.Position(status.at.Start, source.UTF8)
		switch who := s.who(status.Process); status.Kind {
		case Blocked:
			sentences = append(sentences, fmt.Sprintf("%s is blocked at line %d, on `%s`.", who, line+1, status.detail))
		case Faulted:
			sentences = append(sentences, fmt.Sprintf("%s faulted at line %d: %s.", who, line+1, status.detail))
		}
	}
	return sentences
}

// who names a process for a person.
func (s *State) who(i int) string {
	switch {
	case i == 0:
		return "main"
	case s.isActors():
		return "actor " + s.processes[i].mailbox.name
	}
	return fmt.Sprint("thread ", i)
}

package step

import (
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

const (
	defaultWidth = 100
	oneLine      = 1 << 30 // a width that nothing exceeds
)

// Program returns a whole source file that starts in s. It does not check if s uses sessions.
func (s *State) Program() string { return s.Declarations() + s.Config() }

// Config returns the config declaration for s.
func (s *State) Config() string {
	if s.text == "" {
		s.text = s.Layout(defaultWidth)
	}
	return s.text
}

// Declarations returns everything in the file but its main or config, and the helpers that its states need.
func (s *State) Declarations() string {
	if p := s.program; p.prelude == nil {
		var text strings.Builder
		for i, item := range p.Surface.File.Items {
			if i != p.main && item.Decl != nil {
				text.WriteString(syntax.PrintNode(p.spelling.declaration(item.Decl), defaultWidth) + "\n\n")
			}
		}
		p.prelude = new(text.String() + p.spelling.definitions())
	}
	return *s.program.prelude
}

// Leaves yields the threads or actors of s with their numbers, and then its buffers.
// Each actor and each buffer has one of the names under the ν.
func (s *State) Leaves(yield func(number int, leaf syntax.Process) bool) {
	for i, p := range s.processes {
		var leaf syntax.Process = &syntax.Thread{Main: i == 0, Body: p.term}
		if s.isActors() {
			values := append([]syntax.Expr{}, p.mailbox.values...) // not nil, so that [] is written
			leaf = &syntax.Actor{Main: i == 0, Name: &syntax.Ident{Name: p.mailbox.name}, Body: p.term, Values: values}
		}
		if p.term != nil && !yield(i, leaf) {
			return
		}
	}
	for i, b := range s.buffers {
		leaf := &syntax.Buffer{Name: &syntax.Ident{Name: b.name}, Values: b.values, Closed: b.closed}
		if b.capacity != nil {
			leaf.Capacity = b.capacity
		}
		if !yield(i, leaf) {
			return
		}
	}
}

// Layout is [State.Config] for any width. A leaf has a line or block, so that it keeps its place from step to step.
func (s *State) Layout(width int) string {
	s = s.spelt()
	var names, leaves strings.Builder
	restrict := func(q queue, bound ...string) {
		if len(bound) == 0 {
			return
		}
		// No config can bind two names at once, so a session is never read back as two plain channels.
		names.WriteString("  new " + strings.Join(bound, ", "))
		if q.payload != nil {
			names.WriteString(": " + syntax.PrintNode(q.payload, oneLine))
		}
		names.WriteString(" in\n")
	}
	separator := "  "
	write := func(leaf syntax.Node, comment string) {
		text := syntax.PrintNode(leaf, width-len("  || "))
		leaves.WriteString(separator + strings.ReplaceAll(text, "\n", "\n  ") + comment + "\n")
		separator = "  || "
	}
	for i, leaf := range s.Leaves {
		comment := ""
		switch leaf := leaf.(type) {
		case *syntax.Actor:
			restrict(s.processes[i].mailbox, leaf.Name.Name)
		case *syntax.Buffer:
			restrict(s.buffers[i], s.Binder(i)...)
		case *syntax.Thread:
			if why := s.processes[i].fault; why != nil {
				comment = " // " + s.Who(i) + " has faulted: " + why.reason
			} else if !leaf.Main {
				comment = " // " + s.Who(i)
			}
		}
		if _, isBuffer := leaf.(*syntax.Buffer); !isBuffer && s.processes[i].refills {
			comment = " // puts back the values that cannot be written"
		}
		write(leaf, comment)
	}
	if s.caught != nil {
		write(catching(s.caught), " // a fault was caught")
	}
	return "config\n" + names.String() + leaves.String()
}

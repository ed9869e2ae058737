package step

import (
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/internal/run/schedule"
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
		for i, item := range p.File.Items {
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
	var names, leaves strings.Builder
	restrict := func(q queue, bound ...string) {
		if len(bound) == 0 {
			return
		}
		// No config can bind two names at once, so a session is never read back as two plain channels.
		names.WriteString("  new " + strings.Join(bound, ", "))
		if q.payload != nil {
			names.WriteString(": " + syntax.PrintNode(s.program.spelling.term(q.payload), oneLine))
		}
		names.WriteString(" in\n")
	}
	separator := "  "
	write := func(leaf syntax.Node, comment string) {
		leaves.WriteString(separator + strings.ReplaceAll(syntax.PrintNode(leaf, width-len("  || ")), "\n", "\n  ") + comment + "\n")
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
		write(s.program.spelling.term(leaf), comment)
	}
	if s.caught != nil {
		write(catching(s.caught), " // a fault was caught")
	}
	return "config\n" + names.String() + leaves.String()
}

type shape = schedule.Shape[syntax.Expr]

// shapeOf takes a value apart, to be written in an outcome.
func (p *program) shapeOf(v syntax.Expr) shape {
	switch v := v.(type) {
	case *syntax.Annotated:
		return p.shapeOf(v.X)
	case *syntax.Tuple:
		if len(v.Items) > 0 {
			first, rest := components(v)
			return shape{Form: schedule.Pair, First: first, Rest: rest}
		}
	case *syntax.List:
		if len(v.Items) > 0 {
			return shape{Form: schedule.Cons, First: v.Items[0], Rest: &syntax.List{Items: v.Items[1:]}}
		}
	case *syntax.Apply:
		return shape{Form: schedule.Constructed, Text: p.Written(v.Fn.(*syntax.Ctor).Name), First: v.Arg}
	case *syntax.Prim:
		return shape{Form: schedule.Injected, Text: v.Op.String(), First: v.Args[0]}
	case *syntax.Fun, *syntax.Rec:
		return shape{Text: schedule.Function}
	case *syntax.Var:
		if p.isFunctionOrConstant(v.Name) {
			return shape{Text: schedule.Function}
		}
		return shape{Text: schedule.Reference}
	case *syntax.Ctor:
		if symbol, _ := p.Value(v.Name); symbol.Type.Kind == types.Func {
			return shape{Text: schedule.Function}
		}
		return shape{Text: p.Written(v.Name)}
	}
	return shape{Text: syntax.PrintNode(v, oneLine)}
}

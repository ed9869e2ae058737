package step

import (
	"strings"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

const (
	defaultWidth = 100
	oneLine      = 1 << 30 // a width that nothing exceeds
)

// Program returns a whole source file that starts in s.
func (s *State) Program() string { return s.Declarations() + s.Config() }

// Config returns the config declaration for s.
func (s *State) Config() string {
	if s.text == "" {
		s.text = s.Layout(defaultWidth)
	}
	return s.text
}

// Declarations returns everything in the file but its main or config.
func (s *State) Declarations() string {
	p := s.program
	if p.prelude == nil {
		var text strings.Builder
		for i, item := range p.File.Items {
			if i != p.main && item.Decl != nil {
				text.WriteString(printNode(item.Decl, defaultWidth) + "\n\n")
			}
		}
		p.prelude = new(text.String())
	}
	return *p.prelude
}

func printNode(n syntax.Node, width int) string {
	return strings.TrimSuffix(syntax.PrintNode(n, width), "\n")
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
		if !yield(i, &syntax.Buffer{Name: &syntax.Ident{Name: b.name}, Values: b.values}) {
			return
		}
	}
}

// Layout is [State.Config] for any width. A leaf has a line or block, so that it keeps its place from step to step.
func (s *State) Layout(width int) string {
	var names, leaves strings.Builder
	restrict := func(q queue) {
		names.WriteString("  new " + q.name)
		if q.payload != nil {
			names.WriteString(": " + printNode(q.payload, oneLine))
		}
		names.WriteString(" in\n")
	}
	separator := "  "
	for i, leaf := range s.Leaves {
		comment := ""
		switch leaf := leaf.(type) {
		case *syntax.Actor:
			restrict(s.processes[i].mailbox)
		case *syntax.Buffer:
			restrict(s.buffers[i])
		case *syntax.Thread:
			if !leaf.Main {
				comment = " // " + s.Who(i)
			}
		}
		leaves.WriteString(separator + strings.ReplaceAll(printNode(leaf, width-len("  || ")), "\n", "\n  ") + comment + "\n")
		separator = "  || "
	}
	return "config\n" + names.String() + leaves.String()
}

// showValue writes a value as outcomes do.
func (p *program) showValue(v syntax.Expr) string {
	var text strings.Builder
	p.writeValue(&text, v)
	return text.String()
}

func (p *program) writeValue(text *strings.Builder, v syntax.Expr) {
	items := func(before string, items []syntax.Expr, after string) {
		text.WriteString(before)
		for i, item := range items {
			if i > 0 {
				text.WriteString(", ")
			}
			p.writeValue(text, item)
		}
		text.WriteString(after)
	}
	switch v := v.(type) {
	case *syntax.Annotated:
		p.writeValue(text, v.X)
	case *syntax.Tuple:
		items("(", flatten(v), ")")
	case *syntax.List:
		items("[", v.Items, "]")
	case *syntax.Apply:
		items(v.Fn.(*syntax.Ctor).Name+"(", flatten(v.Arg), ")")
	case *syntax.Prim:
		if needsParentheses(v.Args[0]) {
			items(v.Op.String()+" (", v.Args, ")")
		} else {
			items(v.Op.String()+" ", v.Args, "")
		}
	case *syntax.Fun, *syntax.Rec:
		text.WriteString("<fun>")
	case *syntax.Var:
		if _, declared := p.Value(v.Name); declared {
			text.WriteString("<fun>")
		} else {
			text.WriteString("<ref>")
		}
	case *syntax.Ctor:
		if symbol, _ := p.Value(v.Name); symbol.Type.Kind == types.Func {
			text.WriteString("<fun>")
		} else {
			text.WriteString(v.Name)
		}
	default:
		text.WriteString(printNode(v, oneLine))
	}
}

func needsParentheses(operand syntax.Expr) bool {
	switch operand := operand.(type) {
	case *syntax.Prim, *syntax.Annotated:
		return true
	case *syntax.Int:
		return operand.Value < 0
	}
	return false
}

// flatten returns a, b and c for (a, (b, c)), nothing for (), and otherwise just v.
func flatten(v syntax.Expr) []syntax.Expr {
	var items []syntax.Expr
	for {
		tuple, ok := v.(*syntax.Tuple)
		switch {
		case ok && len(tuple.Items) > 0:
			last := len(tuple.Items) - 1
			items, v = append(items, tuple.Items[:last]...), tuple.Items[last]
		case ok && items == nil:
			return nil
		default:
			return append(items, v)
		}
	}
}

package step

import (
	"fmt"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

const (
	defaultWidth = 100
	oneLine      = 1 << 30 // a width that nothing exceeds
)

// Program returns a whole source file that starts in s.
func (s *State) Program() string { return s.program.declarations() + s.Config() }

// Config returns the config declaration for s.
func (s *State) Config() string {
	if s.text == "" {
		s.text = s.config(defaultWidth)
	}
	return s.text
}

// checkParses fails if s has grown past a limit of the parser, as deep recursion makes it do.
func (s *State) checkParses() error {
	const harmless = 4000 // bytes: too few to nest that deeply
	if text := s.Config(); len(text) > harmless {
		if refusals := syntax.Parse(text, s.program.File.Calculus).Errors(); len(refusals) > 0 {
			return fmt.Errorf("%w: the next state cannot be written as a program, as %s", ErrLimit, refusals[0].Message)
		}
	}
	return nil
}

// declarations returns everything in the file but its main or config.
func (p *program) declarations() string {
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

// queues returns the buffers or mailboxes: one for each name under a ν.
func (s *State) queues() []queue {
	if !s.isActors() {
		return s.buffers
	}
	var mailboxes []queue
	for _, p := range s.processes {
		if p.term != nil {
			mailboxes = append(mailboxes, p.mailbox)
		}
	}
	return mailboxes
}

// config lays s out with a leaf to a line or block, so that leaves keep their places from step to step.
func (s *State) config(width int) string {
	var text strings.Builder
	text.WriteString("config\n")
	for _, q := range s.queues() {
		text.WriteString("  new " + q.name)
		if q.payload != nil {
			text.WriteString(": " + printNode(q.payload, oneLine))
		}
		text.WriteString(" in\n")
	}
	separator := "  "
	leaf := func(n syntax.Node, comment string) {
		text.WriteString(separator + strings.ReplaceAll(printNode(n, width-len("  || ")), "\n", "\n  ") + comment + "\n")
		separator = "  || "
	}
	for i, p := range s.processes {
		switch {
		case p.term == nil:
		case s.isActors():
			values := append([]syntax.Expr{}, p.mailbox.values...) // not nil, so that [] is written
			leaf(&syntax.Actor{Main: i == 0, Name: &syntax.Ident{Name: p.mailbox.name}, Body: p.term, Values: values}, "")
		case i == 0:
			leaf(&syntax.Thread{Main: true, Body: p.term}, "")
		default:
			leaf(&syntax.Thread{Body: p.term}, " // "+s.who(i))
		}
	}
	for _, b := range s.buffers {
		leaf(&syntax.Buffer{Name: &syntax.Ident{Name: b.name}, Values: b.values}, "")
	}
	return text.String()
}

// String describes a step in a line, such as "Take, main: take c1 => 5".
func (st Step) String() string { return fmt.Sprintf("%s, %s", st.Rule, st.detail()) }

func (st Step) detail() string {
	text := st.Next.who(st.Process) + ": " + sketch(st.redex)
	if st.received != nil {
		text += " => " + sketch(st.received)
	}
	return text
}

var ellipsis = &syntax.Var{Name: "…"}

// sketch writes the beginning of a term, on one line.
func sketch(m syntax.Expr) string {
	budget := 40
	var prune func(syntax.Node) syntax.Node
	prune = func(n syntax.Node) syntax.Node {
		if _, isExpr := n.(syntax.Expr); isExpr {
			if budget--; budget < 0 {
				return ellipsis
			}
		}
		switch n := n.(type) {
		case *syntax.Annotated:
			return prune(n.X)
		case *syntax.Let:
			return &syntax.Let{Pattern: n.Pattern, Sign: n.Sign, Value: prune(n.Value).(syntax.Expr), Body: ellipsis}
		case *syntax.Seq:
			return &syntax.Seq{First: prune(n.First).(syntax.Expr), Rest: ellipsis}
		case *syntax.If:
			return &syntax.If{Cond: prune(n.Cond).(syntax.Expr), Then: ellipsis, Else: ellipsis}
		case *syntax.Arm:
			arm := *n
			arm.Body = ellipsis
			return &arm
		case syntax.Expr:
			return syntax.Rewrite(n, prune)
		}
		return n
	}
	lines := strings.Split(printNode(prune(m), oneLine), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return shorten(strings.Join(lines, " "))
}

func shorten(text string) string { return runewidth.Truncate(text, 64, "…") }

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

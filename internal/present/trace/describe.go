package trace

import (
	"fmt"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/internal/present/render"
	"github.com/metaphor/metaphor/internal/run/origin"
	"github.com/metaphor/metaphor/internal/run/step"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/syntax/source"
)

// describe says who takes a step and how, such as "main: take c1 => 5".
func describe(st step.Step) string {
	text := st.Next.Who(st.Process) + ": " + action(st.Redex, st.Arm)
	switch {
	case st.Meets:
		text += " with " + st.Next.Who(st.Taker) + ": " + action(st.TakerRedex, st.TakerArm)
	case st.Received != nil:
		text += " => " + abridge(st.Received)
	case st.Reason != "":
		text += " faults"
	}
	return text
}

// action abridges a redex or, if one of its arms was taken, the head of that.
func action(redex syntax.Expr, arm *syntax.Offer) string {
	if arm == nil {
		return abridge(redex)
	}
	if arm.Op == syntax.Give || arm.Op == syntax.Take {
		return abridge(&syntax.Prim{Op: arm.Op, Args: arm.Args})
	}
	head := arm.Op.String()
	for _, operand := range arm.Args {
		head += " " + abridge(operand)
	}
	return head
}

// ending says, a sentence to a line, how a run that ends in s has ended.
func ending(s *step.State) []string {
	var sentences []string
	if v, ok := s.Value(); ok {
		sentences = append(sentences, fmt.Sprintf("main finished with %s.", shorten(v)))
	}
	lineOf := lineNamer(s.Checked())
	for _, status := range s.Statuses() {
		who := s.Who(status.Process)
		switch status.Kind {
		case step.Blocked:
			sentence := fmt.Sprintf("%s is blocked at %s, on `%s`", who, lineOf(status.At), abridge(status.Redex))
			if status.Closed {
				sentence += ", and can take only from a channel that is closed"
			}
			sentences = append(sentences, sentence+".")
		case step.Faulted:
			reason := shorten(render.SafeLine(status.Reason))
			sentences = append(sentences, fmt.Sprintf("%s faulted at %s: %s.", who, lineOf(status.At), reason))
		}
	}
	return sentences
}

// lineNamer returns the way to say where a span is: "line 3", or "line 3 of lib/shapes.lch" from the program's folder.
func lineNamer(linked *check.Result) func(syntax.Span) string {
	sources := linked.Sources()
	lines := map[int]*source.Lines{} // by the offset of the file
	return func(span syntax.Span) string {
		file := origin.At(sources, span.Start)
		if lines[file.Offset] == nil {
			lines[file.Offset] = source.NewLines(file.Text)
		}
		line, _ := lines[file.Offset].Position(span.Start-file.Offset, source.UTF8)
		if !origin.IsModule(file) {
			return fmt.Sprint("line ", line+1)
		}
		return fmt.Sprintf("line %d of %s", line+1, render.SafeLine(origin.Path(linked, "", file.Name)))
	}
}

const oneLine = 1 << 30 // a width that nothing exceeds

var ellipsis = &syntax.Var{Name: "…"}

// abridge writes the beginning of a term, on one line.
func abridge(m syntax.Expr) string {
	budget := 40 // expressions
	var prune func(syntax.Node) syntax.Node
	prune = func(n syntax.Node) syntax.Node {
		if _, isExpr := n.(syntax.Expr); isExpr {
			budget--
			if budget < 0 {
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
		case *syntax.Offer:
			arm := *n
			arm.Body = ellipsis
			return syntax.Rewrite(&arm, prune)
		case syntax.Expr:
			return syntax.Rewrite(n, prune)
		}
		return n
	}
	lines := strings.Split(syntax.PrintNode(prune(m), oneLine), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return shorten(strings.Join(lines, " "))
}

func shorten(text string) string { return runewidth.Truncate(text, 64, "…") }

package types

import (
	"strings"

	"github.com/metaphor/metaphor/syntax"
)

// How tightly the forms of type bind, loosest first.
const (
	arrowLevel = iota
	sumLevel
	productLevel
	atomLevel
)

// text writes a tree made by [Printer.Syntax] on one line, however long, as messages need it.
func text(t syntax.Type) string {
	var line lineWriter
	line.write("", t, arrowLevel)
	return line.String()
}

type lineWriter struct{ strings.Builder }

// write adds before and then t, in parentheses if t binds less tightly than level.
func (w *lineWriter) write(before string, t syntax.Type, level int) {
	w.WriteString(before)
	if levelOf(t) < level {
		w.write("(", t, arrowLevel)
		w.WriteString(")")
		return
	}
	switch t := t.(type) {
	case *syntax.TypeVar:
		w.WriteString(t.Name)
	case *syntax.TypeName:
		w.WriteString(t.Name.Name)
		separator := "("
		for _, arg := range t.Args {
			w.write(separator, arg, arrowLevel)
			separator = ", "
		}
		if len(t.Args) > 0 {
			w.WriteString(")")
		}
	case *syntax.TypeBinary:
		w.write("", t.X, levelOf(t)+1)
		w.write(" "+t.Op.String()+" ", t.Y, levelOf(t))
	case *syntax.TypeArrow:
		w.write("", t.From, sumLevel)
		arrow := " -> "
		if t.Mailbox != nil {
			w.write(" -{", t.Mailbox, arrowLevel)
			arrow = "}-> "
		}
		if t.Result != nil {
			w.write(", ", t.Result, arrowLevel)
		}
		w.write(arrow, t.To, arrowLevel)
	case *syntax.TypeMu:
		w.write("mu "+t.Var.Name+". ", t.Body, arrowLevel)
	case *syntax.TypeEnd:
		w.WriteString("end")
	case *syntax.TypeStep:
		w.write(marks[t.Op], t.Payload, atomLevel)
		w.write(". ", t.Next, arrowLevel)
	case *syntax.TypeChoice:
		w.choice(t)
	default:
		w.WriteString("_")
	}
}

var marks = map[syntax.Op]string{syntax.Give: "!", syntax.Take: "?"}

func (w *lineWriter) choice(t *syntax.TypeChoice) {
	separator := marks[t.Op] + "{ "
	for _, branch := range t.Branches {
		w.write(separator, &syntax.TypeName{Name: branch.Name, Args: branch.Fields}, atomLevel)
		w.write(". ", branch.Next, arrowLevel)
		separator = " | "
	}
	w.WriteString(" }")
}

func levelOf(t syntax.Type) int {
	switch t := t.(type) {
	case *syntax.TypeArrow, *syntax.TypeMu, *syntax.TypeStep, *syntax.TypeChoice:
		return arrowLevel
	case *syntax.TypeBinary:
		if t.Op == syntax.Add {
			return sumLevel
		}
		return productLevel
	}
	return atomLevel
}

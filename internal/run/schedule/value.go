package schedule

import (
	"fmt"
	"strings"
	"unicode"
)

// A Shape is the outermost layer of a value, which an engine keeps as a V.
type Shape[V any] struct {
	Form        Form
	Text        string
	First, Rest V
}

// A Form says how a value is put together.
type Form uint8

// The forms.
const (
	Plain       Form = iota // just its Text, as a number, (), [] or None
	Pair                    // (First, Rest)
	Cons                    // First :: Rest
	Constructed             // Text(First)
	Injected                // Text First, for inl, inr and roll
)

// The Text of the values that cannot be written.
const (
	Function  = "<fun>"
	Reference = "<ref>"
)

// A position is where a value stands, which decides the brackets and commas around it.
type position uint8

const (
	alone     position = iota
	operand            // after inl, inr or roll
	payload            // between a constructor's parentheses
	tupleRest          // after a tuple's first item
	listRest           // after a list's first item
	closing            // no value, only ")"
)

// Show writes a value as outcomes have it. It stops once it has written more than limit bytes.
func Show[V any](v V, limit int, shapeOf func(V) Shape[V]) string {
	var w writer[V]
	w.later(v, alone)
	for len(w.pending) > 0 && w.Len() <= limit {
		next := w.pending[len(w.pending)-1]
		w.pending = w.pending[:len(w.pending)-1]
		if next.at == closing {
			w.WriteByte(')')
		} else {
			w.write(shapeOf(next.value), next.at)
		}
	}
	return w.String()
}

// A writer keeps its own stack, since values may be millions deep.
type writer[V any] struct {
	strings.Builder
	pending []piece[V]
}

type piece[V any] struct {
	value V
	at    position
}

// later pushes a value, to be written before those that are pending already.
func (w *writer[V]) later(v V, at position) { w.pending = append(w.pending, piece[V]{v, at}) }

// write writes the outermost layer of a value, and leaves its parts pending.
func (w *writer[V]) write(s Shape[V], at position) {
	switch {
	case at == listRest && s.Form != Cons:
		s.Text = "]"
	case at == listRest || at == tupleRest:
		w.WriteString(", ")
	case at == payload && s.Text == "()":
		return
	case at == operand && (s.Form == Injected || strings.HasPrefix(s.Text, "-")):
		w.open()
	}
	w.WriteString(s.Text)
	//exhaustive:enforce
	switch s.Form {
	case Plain:
	case Pair:
		if at != tupleRest && at != payload {
			w.open()
		}
		w.later(s.Rest, tupleRest)
		w.later(s.First, alone)
	case Cons:
		if at != listRest {
			w.WriteByte('[')
		}
		w.later(s.Rest, listRest)
		w.later(s.First, alone)
	case Constructed:
		w.open()
		w.later(s.First, payload)
	case Injected:
		w.WriteByte(' ')
		w.later(s.First, operand)
	}
}

func (w *writer[V]) open() {
	w.WriteByte('(')
	w.pending = append(w.pending, piece[V]{at: closing})
}

// Quote writes s as a string literal. Only control characters are escaped, where the printer
// of programs escapes all that are invisible, so an outcome keeps an emoji whole.
func Quote(s string) string {
	var out strings.Builder
	out.WriteByte('"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			out.WriteString(`\` + string(r))
		case r == '\n':
			out.WriteString(`\n`)
		case r == '\t':
			out.WriteString(`\t`)
		case unicode.IsControl(r):
			fmt.Fprintf(&out, `\u{%X}`, r)
		default:
			out.WriteRune(r)
		}
	}
	out.WriteByte('"')
	return out.String()
}

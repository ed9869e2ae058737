package machine

import (
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/internal/run/schedule"
)

const (
	briefBytes   = 48
	maxShowBytes = 64 << 20 // shared parts can make a small value print exponentially long
)

// show writes main's value in full.
func (m *Machine) show(v value) string {
	shown, whole := m.write(v, min(m.limits.Memory/8, maxShowBytes), func(*place) string { return "<ref>" })
	if !whole {
		panic(MemoryLimit)
	}
	return shown
}

// brief writes the beginning of a value, with references by name.
func (m *Machine) brief(v value) string {
	shown, _ := m.write(v, briefBytes, m.placeName)
	return shorten(shown)
}

func shorten(s string) string {
	if len(s) > briefBytes {
		return strings.ToValidUTF8(s[:briefBytes], "") + "…"
	}
	return s
}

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

type piece struct {
	value
	position
}

// A writer keeps its own stack, since values may be millions deep.
type writer struct {
	strings.Builder
	pending []piece
}

func (m *Machine) write(v value, limit int, name func(*place) string) (shown string, whole bool) {
	w := writer{pending: []piece{{v, alone}}}
	for len(w.pending) > 0 && w.Len() <= limit {
		m.spend(1)
		next := pop(&w.pending)
		if w.punctuate(next) {
			continue
		}
		switch ref := next.ref.(type) {
		case nil:
			if next.n < 0 && next.position == operand {
				w.open()
			}
			w.WriteString(strconv.FormatInt(next.n, 10))
		case *text:
			w.WriteString(schedule.Quote(ref.prefix(limit)))
		case *place:
			w.WriteString(name(ref))
		default:
			w.tagged(next, m.program.variants)
		}
	}
	return w.String(), w.Len() <= limit
}

// punctuate writes what continues or ends a tuple or list, and reports whether that was all of p.
func (w *writer) punctuate(p piece) bool {
	parts, isCell := p.ref.(*cell)
	switch p.position {
	case closing:
		w.WriteByte(')')
		return true
	case listRest:
		if isCell {
			w.WriteString(", ")
			w.items(parts, listRest)
		} else {
			w.WriteByte(']')
		}
		return true
	case tupleRest:
		w.WriteString(", ")
	case alone, operand:
		return false
	}
	if isCell && p.n == tagPair {
		w.items(parts, tupleRest)
		return true
	}
	return p.position == payload && p.value == unit
}

func (w *writer) tagged(p piece, variants []string) {
	parts, isCell := p.ref.(*cell)
	switch {
	case p.n < 0:
		w.WriteString("<fun>")
	case p.n >= tagVariant:
		w.WriteString(variants[p.n-tagVariant])
		if isCell {
			w.open()
			w.pending = append(w.pending, piece{parts.head, payload})
		}
	case !isCell:
		w.WriteString([...]string{tagFalse: "false", tagTrue: "true", tagUnit: "()", tagNil: "[]"}[p.n])
	case p.n == tagCons:
		w.WriteByte('[')
		w.items(parts, listRest)
	case p.n == tagPair:
		w.open()
		w.items(parts, tupleRest)
	default:
		if p.position == operand {
			w.open()
		}
		w.WriteString([...]string{tagInl: "inl ", tagInr: "inr ", tagRoll: "roll "}[p.n])
		w.pending = append(w.pending, piece{parts.head, operand})
	}
}

func (w *writer) open() {
	w.WriteByte('(')
	w.pending = append(w.pending, piece{position: closing})
}

func (w *writer) items(parts *cell, rest position) {
	w.pending = append(w.pending, piece{parts.tail, rest}, piece{parts.head, alone})
}

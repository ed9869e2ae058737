package machine

import (
	"fmt"
	"strings"

	"github.com/metaphor/metaphor/internal/run/code"
)

// A value is one of these, by the type of ref:
//
//	nil     the integer n
//	atom    the tag n alone: (), true, [], None
//	*cell   the tag n with one or two parts: a pair, a list, Some(x), inl x, an end of a session
//	*text   a string
//	*place  a channel or an actor
//
// A closure's tag is the complement of its function's number, and its cells list what it captured.
type value struct {
	n   int64
	ref any
}

type atom struct{}

var unit = value{code.TagUnit, atom{}}

func boolean(b bool) value {
	if b {
		return value{code.TagTrue, atom{}}
	}
	return value{code.TagFalse, atom{}}
}

// A cell's parts never change their meaning. The other fields serve traversals.
type cell struct {
	head, tail value
	seen       uint32 // the last traversal to come by
	more       uint32 // further bits of the hash; or else its number in the key that is being written
	hash       uint64 // set for good once it has been found to be ground
}

func (c *cell) isGround() bool { return c.hash != 0 }

// kind returns the same number for all the values of one constructor, and for all integers.
func (v value) kind() int64 {
	if v.ref == nil {
		return 0
	}
	return v.n
}

// A text is a rope, so that building a string piece by piece takes linear time.
type text struct {
	flat        string
	left, right *text // if not nil, they stand for flat
	length      int
	seen        uint32
	more        uint32 // further bits of the hash
	hash        uint64 // once it has been frozen
}

// Joining strings shorter than this is cheaper than keeping them apart.
const shortText = 64

func (m *Machine) newCell(tag int64, head, tail value) value {
	m.allocate(cellBytes)
	return value{tag, &cell{head: head, tail: tail}}
}

func (m *Machine) newText(s string) value {
	m.allocate(textBytes + len(s))
	return value{ref: &text{flat: s, length: len(s)}}
}

func (m *Machine) literal(index int32) value {
	if m.literals[index] == nil {
		s := m.program.Strings[index]
		m.literals[index] = &text{flat: s, length: len(s)}
	}
	return value{ref: m.literals[index]}
}

func (m *Machine) concat(x, y value) value {
	left, right := x.ref.(*text), y.ref.(*text)
	length := left.length + right.length
	switch {
	case left.length == 0:
		return y
	case right.length == 0:
		return x
	case length < shortText:
		return m.newText(left.flat + right.flat)
	case length > m.limits.Memory/4:
		panic(MemoryLimit)
	}
	m.allocate(textBytes)
	return value{ref: &text{left: left, right: right, length: length}}
}

// characters returns the contents of a string, and pays for joining its pieces.
func (m *Machine) characters(v value) string {
	t := v.ref.(*text)
	if t.left != nil {
		m.allocate(t.length)
	}
	m.spend(t.length / shortText)
	return t.flatten()
}

func (t *text) flatten() string {
	if t.left != nil {
		t.flat = t.prefix(t.length)
		t.left = nil
		t.right = nil
	}
	return t.flat
}

// prefix returns the first bytes of t, up to limit.
func (t *text) prefix(limit int) string {
	var out strings.Builder
	limit = min(limit, t.length)
	out.Grow(limit)
	for pending := []*text{t}; out.Len() < limit; {
		piece := pop(&pending)
		if piece.left != nil {
			pending = append(pending, piece.right, piece.left)
		} else {
			out.WriteString(piece.flat[:min(piece.length, limit-out.Len())])
		}
	}
	return out.String()
}

func (m *Machine) appendLists(front, back value) value {
	if back.n == code.TagNil {
		return front
	}
	length := 0
	for rest := front; rest.n == code.TagCons; rest = rest.ref.(*cell).tail {
		length++
	}
	m.allocate(length * cellBytes)
	var joined value
	hole := &joined
	for rest := front; rest.n == code.TagCons; rest = rest.ref.(*cell).tail {
		m.spend(2)
		copied := &cell{head: rest.ref.(*cell).head}
		*hole, hole = value{code.TagCons, copied}, &copied.tail
	}
	*hole = back
	return joined
}

func (m *Machine) closure(function int32, captured []value) value {
	closure := value{^int64(function), atom{}}
	for i := len(captured) - 1; i >= 0; i-- {
		closure = m.newCell(closure.n, captured[i], closure)
	}
	return closure
}

func pop[T any](stack *[]T) T {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

// lookUp reads a table that must have an opcode.
func lookUp[V any](table map[code.Opcode]V, op code.Opcode) V {
	entry, ok := table[op]
	if !ok {
		panic(fmt.Sprintf("machine: no entry for opcode %d in a %T", op, table))
	}
	return entry
}

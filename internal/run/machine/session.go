package machine

import "github.com/metaphor/metaphor/internal/run/code"

// A session is two ordinary channels, one for each direction. An end is a cell with the tag TagEnd:
// its head is the channel that it takes from, and its tail the one that it gives to.

// newSession returns the pair of a new session's ends.
func (m *Machine) newSession(p *process, pc int32) value {
	there, back := value{ref: m.newChannel(p, pc)}, value{ref: m.newChannel(p, pc)}
	return m.newCell(code.TagPair, m.newCell(code.TagEnd, there, back), m.newCell(code.TagEnd, back, there))
}

// incoming returns the buffer that a take from a channel or an end uses. An end goes by its name.
func (v value) incoming() *place {
	if c, ok := v.ref.(*place); ok {
		return c
	}
	return v.ref.(*cell).head.ref.(*place)
}

// outgoing returns the buffer that a give uses.
func (v value) outgoing() *place {
	if c, ok := v.ref.(*place); ok {
		return c
	}
	return v.ref.(*cell).tail.ref.(*place)
}

func (v value) isEnd() bool {
	_, ok := v.ref.(*cell)
	return ok && v.n == code.TagEnd
}

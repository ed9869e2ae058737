package machine

import "github.com/metaphor/metaphor/syntax"

// A session is two ordinary channels, one for each direction. An end is a cell with the tag tagEnd:
// its head is the channel that it takes from, and its tail the one that it gives to.

// newSession returns the pair of a new session's ends.
func (m *Machine) newSession(p *process, pc int32) value {
	there, back := value{ref: m.newChannel(p, pc)}, value{ref: m.newChannel(p, pc)}
	return m.newCell(tagPair, m.newCell(tagEnd, there, back), m.newCell(tagEnd, back, there))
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
	return ok && v.n == tagEnd
}

// isNewSession reports whether e is the built-in value, and not a name that hides it.
func (c *compiler) isNewSession(e syntax.Expr) bool {
	v, ok := syntax.Bare(e).(*syntax.Var)
	return ok && v.Name == syntax.NewSession.String() && c.globals[v.Name] == nil && c.localOf(v) == nil
}

// nameEnds names a new session's ends after the variables of a pattern that has been matched.
func (c *compiler) nameEnds(pattern syntax.Pattern) {
	for _, part := range spread(pattern) {
		if name, ok := syntax.Bare(part).(*syntax.PatVar); ok {
			c.emit(name, opName, c.locals.Lookup(name.Name).register, c.nameIndex(name.Name), 0)
		}
	}
}

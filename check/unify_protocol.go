package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
)

// Two protocols are equal if they unfold alike. As in Hopcroft and Karp's test for automata, two
// states are taken to be equal before their successors are compared, so each merge is made once.

// unfoldings is what a solver knows of declared protocols.
type unfoldings struct {
	declaration func(protocol *term, dual bool) *term // a new term for its body
	bodies      map[unfoldingKey][]unfolded
	merged      map[*term]*term // during one comparison
}

type unfoldingKey struct {
	name     string
	id       int32
	dual     bool
	firstArg *term
}

type unfolded struct {
	args []*term
	body *term
}

// firstStep unfolds a declared protocol. It gives one term for one list of arguments, so a recursive one has few.
func (s *solver) firstStep(t *term) *term {
	t = s.resolve(t)
	dual := t.kind == types.Dual
	if dual {
		t = t.args[0]
	} else if t.kind != types.Protocol {
		return t
	}
	key := unfoldingKey{name: t.name, id: t.id, dual: dual}
	if len(t.args) > 0 {
		key.firstArg = t.args[0]
	}
	for _, known := range s.bodies[key] {
		s.charge(1)
		if slices.Equal(known.args, t.args) {
			return known.body
		}
	}
	if s.bodies == nil {
		s.bodies = map[unfoldingKey][]unfolded{}
	}
	body := s.declaration(t, dual)
	s.bodies[key] = append(s.bodies[key], unfolded{t.args, body})
	return body
}

func (s *solver) matchProtocols(want, found *term) bool {
	if s.sameName(want, found) {
		return true
	}
	if s.merged == nil {
		s.merged = map[*term]*term{}
		defer func() { s.merged = nil }()
	}
	want = s.firstStep(want)
	found = s.firstStep(found)
	a := s.representative(want)
	b := s.representative(found)
	if a == b || want.kind == types.Var || found.kind == types.Var { // a declaration with an error fits any
		return true
	}
	s.merged[a] = b
	if want.kind != found.kind || len(want.args) != len(found.args) {
		return false
	}
	for i, part := range want.args {
		other := found.args[i]
		if part.kind == types.Label && keyOf(part) != keyOf(other) {
			other = s.labelIn(found, keyOf(part))
		}
		if other == nil || !s.match(part, other, nil, nil) {
			return false
		}
	}
	return true
}

func (s *solver) sameName(a, b *term) bool {
	if a.kind == types.Dual && b.kind == types.Dual {
		a = a.args[0]
		b = b.args[0]
	}
	return a.kind == types.Protocol && sameHead(a, b) && a.name == b.name &&
		slices.EqualFunc(a.args, b.args, func(x, y *term) bool { return s.resolve(x) == s.resolve(y) })
}

func (s *solver) representative(t *term) *term {
	for next := s.merged[t]; next != nil; next = s.merged[t] {
		if further := s.merged[next]; further != nil {
			s.merged[t] = further
			next = further
		}
		t = next
	}
	return t
}

func keyOf(label *term) labelKey { return labelKey{bare(label.name), int(label.id)} }

// labelIn returns a branch of a choice, or nil.
func (s *solver) labelIn(choice *term, key labelKey) *term {
	s.charge(len(choice.args) / 16)
	if i := slices.IndexFunc(choice.args, func(label *term) bool { return keyOf(label) == key }); i >= 0 {
		return choice.args[i]
	}
	return nil
}

// An unfolding is a protocol that a group looked into. The group need not mention it, but depends on it.
type unfolding struct {
	name string
	id   int
	was  *signature
}

func (c *checker) protocolBody(t *term, dual bool) *term {
	var s *signature
	if own, ok := c.result.graph.names[name{t.name, true}]; ok && t.id == 0 && c.memberAt(own.item) != nil {
		s = c.memberAt(own.item).signature
	} else {
		s = c.result.dataSignature(t.name, int(t.id))
		if len(c.members) > 0 {
			c.members[0].dependOn(unfolding{t.name, int(t.id), s})
		}
	}
	if s == nil || s.protocol == nil {
		return c.errorType()
	}
	in := instantiation{checker: c}
	for i, arg := range t.args {
		in.set(i, arg)
	}
	if dual {
		return in.term(types.Opposite(s.protocol))
	}
	return in.term(s.protocol)
}

func (m *member) dependOn(u unfolding) {
	if m.unfolded == nil {
		m.unfolded = map[unfolding]bool{}
	}
	m.unfolded[u] = true
}

func (r *Result) unfoldsTheSame(e *entry) bool {
	for u := range e.unfolded {
		now := r.dataSignature(u.name, u.id)
		if u.was != now && (u.was == nil || now == nil || !u.was.equal(now)) {
			return false
		}
	}
	return true
}

package check

import (
	"slices"

	"github.com/metaphor/metaphor/check/types"
)

// A clash is the innermost pair of terms that a unification could not make equal.
type clash struct {
	want, found         *term
	wantFrom, foundFrom *term // the last bound variable on the way to each, or nil
	infinite            bool  // one is a variable, and the other contains it
}

type undo struct {
	term *term
	state
}

func (s *solver) save(t *term) { s.trail = append(s.trail, undo{t, t.state}) }

// unify makes two terms equal, or leaves them as they were and sets s.clash.
func (s *solver) unify(want, found *term, at origin) bool {
	s.trail = s.trail[:0]
	s.place = at
	if s.match(want, found, nil, nil) {
		return true
	}
	s.rollBack()
	for _, from := range []**term{&s.clash.wantFrom, &s.clash.foundFrom} {
		if *from != nil && (*from).link == nil {
			*from = nil
		}
	}
	return false
}

// agree reports whether two terms could be made equal, and changes nothing.
func (s *solver) agree(a, b *term) bool {
	defer func(last clash) { s.clash = last }(s.clash)
	s.trail = s.trail[:0]
	defer s.rollBack()
	return s.match(a, b, nil, nil)
}

func (s *solver) rollBack() {
	for _, u := range slices.Backward(s.trail) {
		u.term.state = u.state
	}
	s.bodies = nil // one that was made on the way may wrongly be marked as ground
}

// poisonClash keeps the last clash, between these terms, from causing more errors.
func (s *solver) poisonClash(want, found *term) {
	for _, from := range []*term{s.clash.wantFrom, s.clash.foundFrom} {
		if from != nil && !from.origin.declared() {
			from.suspect = true
		}
	}
	s.poison(want)
	s.poison(found)
}

// poison marks every variable in t as standing for something with an error.
func (s *solver) poison(t *term) {
	s.epoch++
	s.contains(t, nil, true)
}

func (s *solver) match(want, found, wantFrom, foundFrom *term) bool {
	s.charge(1)
	want, wantFrom = s.follow(want, wantFrom)
	found, foundFrom = s.follow(found, foundFrom)
	infinite := false
	switch {
	case want == found || want.same == found || found.same == want:
		return true
	case want.kind == types.Var && found.kind == types.Var:
		if s.merge(want, found) {
			return true
		}
	case want.kind == types.Var || found.kind == types.Var:
		v, t := want, found
		if v.kind != types.Var {
			v = found
			t = want
		}
		if v.rigid != nil || t.open > 0 {
			break
		}
		s.epoch++
		infinite = s.contains(t, v, v.poisoned)
		if !infinite {
			s.save(v)
			v.link = t
			v.origin = s.place
			return true
		}
	case want.kind.IsProtocol() && found.kind.IsProtocol():
		if s.matchProtocols(want, found) {
			return true
		}
	case sameHead(want, found):
		for i, arg := range want.args {
			if !s.match(arg, found.args[i], wantFrom, foundFrom) {
				return false
			}
		}
		if len(want.args) > 0 {
			s.save(want)
			want.same = found
		}
		return true
	}
	s.clash = clash{want, found, wantFrom, foundFrom, infinite}
	return false
}

func sameHead(a, b *term) bool {
	return a.kind == b.kind && a.id == b.id && len(a.args) == len(b.args) && (a.kind != types.Data || a.name == b.name)
}

// merge makes two variables one. Written ones merge only if different members of the group
// wrote them: recursion is monomorphic, so one def's `a` may have to be another's `b`.
func (s *solver) merge(keep, drop *term) bool {
	if len(drop.rigid) > len(keep.rigid) {
		keep, drop = drop, keep
	}
	s.charge(len(keep.rigid) * len(drop.rigid) / 16)
	for _, written := range drop.rigid {
		if slices.ContainsFunc(keep.rigid, func(other rigidName) bool { return other.owner == written.owner }) {
			return false
		}
	}
	s.save(keep)
	s.save(drop)
	keep.rigid = append(keep.rigid, drop.rigid...)
	keep.poisoned = keep.poisoned || drop.poisoned
	drop.link = keep
	return true
}

// contains reports whether the variable v occurs in t. If poisons is set, it poisons the others.
func (s *solver) contains(t, v *term, poisons bool) bool {
	t = s.resolve(t)
	switch {
	case t.ground || t.visited == s.epoch:
		return false
	case t.kind == types.Var:
		if poisons {
			s.save(t)
			t.poisoned = true
		}
		return t == v
	}
	s.charge(1)
	t.visited = s.epoch
	ground := true
	for _, arg := range t.args {
		if s.contains(arg, v, poisons) {
			return true
		}
		ground = ground && s.resolve(arg).ground
	}
	if ground {
		s.save(t)
		t.ground = true
	}
	return false
}

// sizeOf returns the number of nodes in t as a tree, up to just over the limit.
// It remembers its answers, so it is for when inference is over.
func (s *solver) sizeOf(t *term) int32 {
	t = s.resolve(t)
	if len(t.args) == 0 {
		return 1
	}
	s.Tick(1)
	if t.size == 0 {
		t.size = 1
		for _, arg := range t.args {
			t.size = min(t.size+s.sizeOf(arg), types.MaxSize+1)
		}
	}
	return t.size
}

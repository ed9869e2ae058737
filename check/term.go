package check

import (
	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
)

// A term is a type during inference: like a [types.Type], but its variables can be bound.
// A variable is only ever bound to a term whose mu variables are all bound inside it.
type term struct {
	kind  types.Kind
	id    int32 // as in a types.Type; a variable's is 0 until it is numbered, and then one too high
	open  int32 // how many enclosing Mus it needs
	name  string
	args  []*term
	alias *aliasUse
	state

	// About a variable that is bound to something other than a variable:
	origin  origin
	suspect bool // it took part in a clash, so its binding may be the mistake

	// Scratch for traversals.
	visited int32
	size    int32
	frozen  *types.Type
}

// state is the part of a term that a failed unification has to restore.
type state struct {
	link     *term       // what a variable is bound to
	same     *term       // a term that this one is known to equal
	rigid    []rigidName // what the members of the group call a variable that they wrote
	poisoned bool        // a variable that stands for something with an error
	ground   bool        // known to have no unbound variable
}

type aliasUse struct {
	name string
	args []*term
}

type rigidName struct {
	owner *member
	first *syntax.TypeVar
}

// An origin is the place that settled a type.
type origin struct {
	node   syntax.Node
	member *member
}

// span counts from the file.
func (o origin) span() syntax.Span { return o.member.Place(o.node) }

// declared reports whether the place is an annotation.
func (o origin) declared() bool {
	_, ok := o.node.(syntax.Type)
	return ok
}

// Terms without parts are shared between goroutines, so nothing may write to them.
var (
	unitTerm   = &term{kind: types.Unit, state: state{ground: true}}
	intTerm    = &term{kind: types.Int, state: state{ground: true}}
	boolTerm   = &term{kind: types.Bool, state: state{ground: true}}
	stringTerm = &term{kind: types.String, state: state{ground: true}}
)

// A solver makes and unifies the terms of one group at a time.
type solver struct {
	meter
	unfoldings
	terms  arena[term]
	parts  arena[*term]
	trail  []undo
	epoch  int32
	budget int
	place  origin // of the unification under way
	clash  clash  // of the last one that failed
}

// overBudget is the panic that ends the checking of a group whose types are out of all proportion.
type overBudget struct{}

func (s *solver) charge(work int) {
	s.Tick(work)
	s.budget -= work
	if s.budget < 0 {
		panic(overBudget{})
	}
}

func (s *solver) newTerm(kind types.Kind, args ...*term) *term {
	const cost = 8 // memory runs out sooner than time
	s.charge(cost)
	t := &s.terms.take(1)[0]
	*t = term{kind: kind}
	t.ground = kind != types.Var
	if len(args) > 0 {
		t.args = s.parts.take(len(args))
		for i, arg := range args {
			t.args[i] = arg
			t.ground = t.ground && arg.ground
			t.open = max(t.open, arg.open)
		}
	}
	if kind == types.Mu {
		t.open = max(t.open-1, 0)
	}
	return t
}

func (s *solver) fresh() *term { return s.newTerm(types.Var) }

// errorType returns a poisoned variable, the type of something with an error.
// It fits anywhere, as any new variable does, but nothing is reported or assumed if it stays unknown.
func (s *solver) errorType() *term {
	t := s.fresh()
	t.poisoned = true
	return t
}

// resolve returns what t stands for.
func (s *solver) resolve(t *term) *term {
	t, _ = s.follow(t, nil)
	return t
}

// follow returns what t stands for, and the variable that was bound to that, or else via.
func (s *solver) follow(t, via *term) (end, from *term) {
	if t.link == nil {
		return t, via
	}
	last := t
	for last.link.link != nil {
		last = last.link
	}
	for t != last && t.link != last {
		s.save(t)
		next := t.link
		t.link = last
		t = next
	}
	if last.link.kind == types.Var {
		return last.link, via
	}
	return last.link, last
}

// isOpen reports whether t is a variable that may still become anything.
func (s *solver) isOpen(t *term) bool {
	t = s.resolve(t)
	return t.kind == types.Var && t.rigid == nil
}

// An arena hands out memory that is used again for the next group.
type arena[T any] struct {
	slabs [][]T
	used  int // how many slabs are begun
}

func (a *arena[T]) take(n int) []T {
	const slabSize = 256
	for a.used == 0 || cap(a.slabs[a.used-1])-len(a.slabs[a.used-1]) < n {
		if a.used == len(a.slabs) {
			a.slabs = append(a.slabs, make([]T, 0, max(n, min(32<<min(a.used, 3), slabSize))))
		}
		a.slabs[a.used] = a.slabs[a.used][:0]
		a.used++
	}
	slab := &a.slabs[a.used-1]
	start := len(*slab)
	*slab = (*slab)[:start+n]
	return (*slab)[start : start+n : start+n]
}

func (a *arena[T]) all(yield func(*T) bool) {
	for _, slab := range a.slabs[:a.used] {
		for i := range slab {
			if !yield(&slab[i]) {
				return
			}
		}
	}
}

func (a *arena[T]) reset() { a.used = 0 }

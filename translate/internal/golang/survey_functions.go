package golang

import (
	"math"

	"github.com/metaphor/metaphor/check/types"
	"github.com/metaphor/metaphor/syntax"
	"github.com/metaphor/metaphor/translate/internal/code"
	"github.com/metaphor/metaphor/translate/internal/tree"
)

// A convention is the way of calling that a class of functions shares.
type convention struct {
	arity int // a tuple is spread over so many parameters
	returning

	takesUnit, takesMore bool
}

// returning is the way that a function hands over its result.
type returning struct {
	void  bool // it is always (), so there is none
	never bool // its type shows that it does not return
	cycle int  // the number of the cycle of tail calls that it is on, or 0

	results int // how many a def has, if it spreads a tuple over several; or 0
}

// trampolined reports whether the result comes in a Step, which may be a tail call instead.
func (r returning) trampolined() bool { return r.cycle > 0 }

func (w *writer) convention(function flowType) *convention {
	if function.imposed != nil {
		return function.imposed
	}
	if w.conventions[function.class] == nil {
		w.conventions[function.class] = &convention{arity: math.MaxInt, returning: returning{void: true}}
	}
	return w.conventions[function.class]
}

// declaredConvention returns the most that a function type allows, which is also what a helper expects.
func declaredConvention(t *types.Type) *convention {
	c := &convention{arity: itemCount(t.Args[0]), returning: returning{void: t.Args[1].Kind == types.Unit}}
	if t.Args[0].Kind == types.Unit {
		c.arity = 0
	}
	return c
}

// limit notes that some function of the class can take no more than so many parameters.
func (s *convention) limit(arity int) {
	s.takesUnit = s.takesUnit || arity == 0
	s.takesMore = s.takesMore || arity > 0
	s.arity = min(s.arity, arity)
	if s.takesUnit && s.takesMore {
		s.arity = 1
	}
}

// noteType narrows the conventions of the functions in s to what their types allow.
func (w *writer) noteType(s flowType) {
	if s.Type == nil || !w.mentionsFunc(s.Type) || w.seen[s] {
		return
	}
	checkSize(s.Type)
	w.Tick(1)
	w.seen[s] = true
	if s.Kind == types.Func {
		allowed := &convention{arity: 1} // the parts of a mu type become parameters, which cannot be spread or left out
		if s.Closed() {
			allowed = declaredConvention(s.Type)
		}
		convention := w.convention(s)
		convention.limit(allowed.arity)
		convention.void = convention.void && allowed.void
	}
	for _, arg := range w.args(s) {
		w.noteType(arg)
	}
}

// mentionsFunc reports whether a function type is written anywhere in t, even in what a channel carries.
func (w *writer) mentionsFunc(t *types.Type) bool {
	found, known := w.hasFunc[t]
	if !known {
		found = t.Kind == types.Func
		for _, arg := range t.Args {
			found = found || w.mentionsFunc(arg)
		}
		w.hasFunc[t] = found
	}
	return found
}

// noteParams keeps a tuple whole where a function takes it whole.
func (w *writer) noteParams(s flowType, params []syntax.Pattern) {
	for _, p := range params {
		if s.Args[0].Kind == types.Product && !tree.Is[*syntax.PatWild](syntax.Bare(p)) {
			w.convention(s).limit(code.Arity(p))
		}
		s = w.arg(s, 1)
	}
}

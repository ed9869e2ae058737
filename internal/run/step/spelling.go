package step

import (
	"github.com/metaphor/metaphor/syntax"
)

// A spelling says how to write the terms of a program that would not check as they stand.
// It is empty for most programs, and no rule depends on it.
type spelling struct {
	primed      map[string]string    // for the file's names that hide a built-in which a state needs
	hidden      map[syntax.Node]bool // the constructors of Ending that are written as calls of recover
	comparisons map[syntax.Span]bool // those that are written through a helper
	helpers     map[syntax.Op]string // for == and !=
}

var helperNames = map[syntax.Op]string{syntax.Eq: "equal", syntax.NotEq: "differ"}

func (p *program) newSpelling() spelling {
	s := spelling{
		primed:      map[string]string{},
		hidden:      map[syntax.Node]bool{},
		comparisons: map[syntax.Span]bool{},
		helpers:     map[syntax.Op]string{},
	}
	hides := func(name string) bool {
		symbol, _ := p.Value(name)
		return symbol.Item >= 0
	}
	if fail := syntax.Fail.String(); p.used[syntax.Recover.String()] && hides(fail) {
		s.primed[fail] = p.reserve(fail)
	}
	// An outcome may show the file's own constructor, so it keeps its name if the built-in one can be
	// had in another way. It cannot in a buffer, which holds only values, or in λact, where watch is impure.
	for _, ctor := range []*syntax.Ctor{returnedCtor, failedCtor} {
		switch {
		case !hides(ctor.Name):
		case p.used[syntax.Recover.String()] && !p.mayBufferEnding():
			s.hidden[ctor] = true
		case p.used[syntax.Recover.String()] || p.used[syntax.Watch.String()]:
			s.primed[ctor.Name] = p.reserve(ctor.Name)
		}
	}
	for _, c := range p.comparisonsOfFunctions() {
		s.comparisons[c.at] = true
		if s.helpers[c.op] == "" {
			s.helpers[c.op] = p.reserve(helperNames[c.op])
		}
	}
	return s
}

// definitions returns the helpers, as source.
func (s spelling) definitions() (text string) {
	for _, op := range []syntax.Op{syntax.Eq, syntax.NotEq} {
		if name := s.helpers[op]; name != "" {
			text += "def " + name + "(x, y) = x " + op.String() + " y\n\n"
		}
	}
	return text
}

// term returns part of a state as it is written.
func (s spelling) term(n syntax.Node) syntax.Node {
	if len(s.primed)+len(s.hidden)+len(s.comparisons) == 0 {
		return n
	}
	switch m := s.prime(n, s.term).(type) {
	case *syntax.Binary:
		if s.comparisons[m.Span] {
			operands := &syntax.Tuple{Items: []syntax.Expr{m.X, m.Y}}
			return &syntax.Apply{Fn: &syntax.Var{Name: s.helpers[m.Op]}, Arg: operands}
		}
		return m
	case *syntax.Apply:
		switch {
		case !s.hidden[m.Fn]:
			return m
		case m.Fn == failedCtor:
			return recovered(call(syntax.Fail, m.Arg))
		}
		return recovered(m.Arg)
	default:
		return m
	}
}

// declaration returns part of the file as it is written.
func (s spelling) declaration(n syntax.Node) syntax.Node {
	if len(s.primed) == 0 {
		return n
	}
	return s.prime(n, s.declaration)
}

// prime respells n if it is a name, or else its children by inner. Whatever has a primed name's
// spelling gets the prime, so each use keeps its binder.
func (s spelling) prime(n syntax.Node, inner func(syntax.Node) syntax.Node) syntax.Node {
	if n == returnedCtor || n == failedCtor {
		return n
	}
	var name *string
	n = syntax.Rewrite(n, inner)
	switch n := n.(type) {
	case *syntax.Var:
		name = &n.Name
	case *syntax.Ctor:
		name = &n.Name
	case *syntax.Ident:
		name = &n.Name
	case *syntax.PatVar:
		name = &n.Name
	case *syntax.TypeVar:
		name = &n.Name
	}
	if name != nil && s.primed[*name] != "" {
		*name = s.primed[*name]
	}
	return n
}

func call(op syntax.Op, arg syntax.Expr) syntax.Expr {
	return &syntax.Apply{Fn: &syntax.Var{Name: op.String()}, Arg: arg}
}

func recovered(m syntax.Expr) syntax.Expr { return call(syntax.Recover, thunk(m)) }

// catching returns a thread that catches a fault and ends, so that every outcome says "with a fault".
func catching(why *fault) syntax.Process {
	caught := recovered(call(syntax.Fail, &syntax.String{Value: why.reason}))
	return &syntax.Thread{Body: &syntax.Let{Pattern: &syntax.PatWild{}, Value: caught, Body: &syntax.Tuple{}}}
}

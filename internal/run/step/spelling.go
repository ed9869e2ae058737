package step

import (
	"maps"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A spelling says how to write the terms of a program that would not check as they stand.
// It is empty for most programs, and no rule depends on it.
type spelling struct {
	primed      map[string]string    // for the file's names that hide a built-in function which a state needs
	hidden      map[syntax.Node]bool // the constructors of Ending that the file hides; see hidden.go
	comparisons map[syntax.Span]bool // those that are written through a helper
	helpers     map[syntax.Op]string // for == and !=
}

var helperNames = map[syntax.Op]string{syntax.Eq: "equal", syntax.NotEq: "differ"}

// builtinsImplied returns the built-in functions that a state may call, whether or not the file does.
func (p *program) builtinsImplied() map[string]bool {
	implied := map[string]bool{}
	if p.uses(syntax.Recover) || p.uses(syntax.Watch) && p.hides(failedCtor.Name) {
		implied[syntax.Fail.String()] = true // for [catching], and for a hidden Failed
	}
	// Without a call of close, only a config can have a closed buffer to refill.
	_, isConfig := p.File.Items[p.main].Decl.(*syntax.Config)
	if isConfig && p.uses(syntax.Recover) && (p.hides(failedCtor.Name) || p.hides(returnedCtor.Name)) {
		implied[syntax.Close.String()] = true
	}
	return implied
}

func (p *program) newSpelling() spelling {
	s := spelling{
		primed:      map[string]string{},
		hidden:      map[syntax.Node]bool{},
		comparisons: map[syntax.Span]bool{},
		helpers:     map[syntax.Op]string{},
	}
	for _, name := range slices.Sorted(maps.Keys(p.implied)) {
		if p.hides(name) {
			s.primed[name] = p.reserve(name)
		}
	}
	for _, ctor := range []*syntax.Ctor{returnedCtor, failedCtor} {
		if p.hides(ctor.Name) {
			s.hidden[ctor] = true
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
	if len(s.primed)+len(s.comparisons) == 0 {
		return n
	}
	n = s.prime(n, s.term)
	if m, ok := n.(*syntax.Binary); ok && s.comparisons[m.Span] {
		operands := &syntax.Tuple{Items: []syntax.Expr{m.X, m.Y}}
		return &syntax.Apply{Fn: &syntax.Var{Name: s.helpers[m.Op]}, Arg: operands}
	}
	return n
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
	if _, isCtor := n.(*syntax.Ctor); isCtor {
		return n // not a copy, since a built-in one is known by its node
	}
	var name *string
	n = syntax.Rewrite(n, inner)
	switch n := n.(type) {
	case *syntax.Var:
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

// spelt returns s as it is written in a config. The result is only for printing.
func (s *State) spelt() *State {
	spell := func(m syntax.Expr) syntax.Expr { return s.program.spelling.term(m).(syntax.Expr) }
	spellQueue := func(q queue) queue {
		if q.payload != nil {
			q.payload = s.program.spelling.term(q.payload).(syntax.Type)
		}
		q.values = slices.Clone(q.values)
		for i, v := range q.values {
			q.values[i] = spell(v)
		}
		return q
	}
	written := s.clone()
	for i, p := range s.processes {
		if p.term != nil {
			written.processes[i].term = spell(p.term)
			written.processes[i].mailbox = spellQueue(p.mailbox)
		}
	}
	for i, b := range s.buffers {
		written.buffers[i] = spellQueue(b)
	}
	if len(s.program.spelling.hidden) > 0 {
		written.computeHiddenEndings()
	}
	return written
}

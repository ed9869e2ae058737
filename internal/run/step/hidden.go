package step

import (
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// This file writes the built-in Returned(V) and Failed(r) in the states of a file that declares those names itself.
// An outcome may show either constructor, so neither can be renamed. The built-in value is written as a
// computation that gives it, by recover in λch and by watch in λact.

// computeHiddenEndings changes s so that it names no hidden constructor, and still has the same outcomes.
func (s *State) computeHiddenEndings() {
	s.refill()
	for i, p := range s.processes {
		switch {
		case p.term == nil:
		case s.isActors():
			s.processes[i].term = s.byWatch(p.term)
		default:
			s.processes[i].term = s.byRecover(p.term)
		}
	}
	for _, b := range s.buffers {
		for i, v := range b.values {
			b.values[i] = s.byRecover(v) // what is left is in functions, or in a session, which is only for reading
		}
	}
}

// hiddenEnding returns a term that ends in the way that n says, if n applies a hidden constructor.
func (s *State) hiddenEnding(n syntax.Node) (syntax.Expr, bool) {
	applied, ok := n.(*syntax.Apply)
	switch {
	case !ok || !s.program.spelling.hidden[applied.Fn]:
		return nil, false
	case applied.Fn == failedCtor:
		return call(syntax.Fail, applied.Arg), true
	}
	return applied.Arg, true
}

// replaceHiddenEndings rewrites each of them in m, from the innermost out.
func (s *State) replaceHiddenEndings(m syntax.Expr, replace func(body syntax.Expr) syntax.Expr) syntax.Expr {
	var visit func(syntax.Node) syntax.Node
	visit = func(n syntax.Node) syntax.Node {
		if body, ok := s.hiddenEnding(n); ok {
			return replace(visit(body).(syntax.Expr))
		}
		return syntax.Rewrite(n, visit)
	}
	return visit(m).(syntax.Expr)
}

// byRecover writes Failed(r) as recover(fun () -> fail(r)), and Returned(V) as recover(fun () -> V).
func (s *State) byRecover(m syntax.Expr) syntax.Expr { return s.replaceHiddenEndings(m, recovered) }

// byWatch writes M{Failed(r)/x} as let x = watch(spawn fail(r)) in M, and likewise for Returned(V).
// The let is outermost, since the value may stand in a guard or a pure function, where watch may not.
func (s *State) byWatch(m syntax.Expr) syntax.Expr {
	var lets []*syntax.Let
	m = s.replaceHiddenEndings(m, func(body syntax.Expr) syntax.Expr {
		name := s.program.numbered("ending", len(s.processes)+len(lets)) // past the numbers of the actors
		watch := call(syntax.Watch, primitive(syntax.Spawn, body))
		lets = append(lets, &syntax.Let{Pattern: &syntax.PatVar{Name: name}, Value: watch})
		return &syntax.Var{Name: name}
	})
	for _, let := range slices.Backward(lets) {
		let.Body = m
		m = let
	}
	return m
}

// needsRefill reports whether a value in q would have to be written as a computation, which a queue cannot hold.
func (s *State) needsRefill(q queue) bool {
	found := false
	for _, v := range q.values {
		syntax.Inspect(v, func(n syntax.Node) bool {
			if _, isHidden := s.hiddenEnding(n); isHidden {
				found = true
			}
			switch n.(type) {
			case *syntax.Fun, *syntax.Rec:
				return s.isActors() // a recover can stay inside a function
			}
			return true
		})
	}
	return found && q.peer == ""
}

// refill empties the queues that need it, and adds a process that puts their values back. The others wait for it first.
func (s *State) refill() {
	var puts []syntax.Expr
	empty := func(q *queue, put syntax.Op) {
		if !s.needsRefill(*q) {
			return
		}
		name := &syntax.Var{Name: q.name}
		for _, v := range q.values {
			puts = append(puts, primitive(put, v, name))
		}
		if q.closed {
			puts = append(puts, call(syntax.Close, name))
		}
		q.values = nil
		q.closed = false
	}
	for i := range s.processes {
		empty(&s.processes[i].mailbox, syntax.Send)
	}
	for i := range s.buffers {
		empty(&s.buffers[i], syntax.Give)
	}
	if len(puts) == 0 {
		return
	}

	refiller := process{refills: true}
	var await syntax.Expr
	if s.isActors() {
		refiller.mailbox.name = s.program.numbered("refill", len(s.processes))
		await = primitive(syntax.Wait, &syntax.Var{Name: refiller.mailbox.name})
	} else {
		ready := &syntax.Var{Name: s.program.numbered("refilled", len(s.buffers)+1)}
		s.buffers = append(s.buffers, queue{name: ready.Name})
		await = primitive(syntax.Take, ready)
		for _, p := range s.processes {
			if p.term != nil {
				puts = append(puts, primitive(syntax.Give, &syntax.Tuple{}, ready))
			}
		}
	}
	for i, p := range s.processes {
		if p.term != nil {
			s.processes[i].term = sequence(await, p.term)
		}
	}
	refiller.term = sequence(puts...)
	s.processes = append(s.processes, refiller)
}

// sequence returns M; …; N.
func sequence(terms ...syntax.Expr) syntax.Expr {
	last := len(terms) - 1
	all := terms[last]
	for _, m := range slices.Backward(terms[:last]) {
		all = &syntax.Seq{First: m, Rest: all}
	}
	return all
}

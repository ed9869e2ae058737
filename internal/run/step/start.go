package step

import (
	"context"
	"fmt"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/check/resolved"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// Start returns the first state of a program, which it links and takes the sugar out of.
func Start(r *check.Result) (*State, error) {
	item, err := schedule.MainOf(r)
	if err != nil {
		return nil, err
	}
	loaded, err := resolved.Load(context.Background(), r)
	if err != nil {
		return nil, err
	}
	p := newProgram(loaded, item)
	s := &State{program: p, processes: make([]process, 1)}
	switch decl := p.File.Items[item].Decl.(type) {
	case *syntax.Def:
		mailbox, _ := p.Facts(item).Actor(decl.Body)
		s.processes[0].term = p.prepare(item, decl.Body)
		s.processes[0].mailbox = queue{name: p.numbered("a", 0), payload: p.knownType(mailbox)}
	case *syntax.Config:
		return s, s.addLeaves(item, decl)
	}
	return s, nil
}

// addLeaves puts a configuration in canonical form, by the structural congruence.
func (s *State) addLeaves(item int, config *syntax.Config) (err error) {
	p := s.program
	fill := func(name *syntax.Ident, contents []syntax.Expr) queue {
		q := p.restricted(item, name)
		for _, content := range contents {
			v, failure := p.evaluate(p.prepare(item, content))
			if failure != nil {
				err = fmt.Errorf("a value that `%s` starts with cannot be computed: %w", name.Name, failure)
			}
			q.values = append(q.values, v)
		}
		return q
	}
	add := func(main bool, leaf process) {
		if main {
			s.processes[0] = leaf
		} else {
			s.processes = append(s.processes, leaf)
		}
	}
	syntax.Inspect(config, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.Buffer:
			b := fill(n.Name, n.Values)
			b.capacity, _ = n.Capacity.(*syntax.Int)
			b.closed = n.Closed
			s.buffers = append(s.buffers, b)
		case *syntax.Thread:
			add(n.Main, process{term: p.prepare(item, n.Body)})
		case *syntax.Actor:
			add(n.Main, process{term: p.prepare(item, n.Body), mailbox: fill(n.Name, n.Values)})
		default:
			return true
		}
		return false
	})
	return err
}

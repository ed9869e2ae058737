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
func Start(r *check.Result) (*State, error) { return startAvoiding(r, nil) }

// StartBeside is [Start] for a program whose states will be translated. It makes up no name that the translation has.
func StartBeside(r, translation *check.Result) (*State, error) {
	return startAvoiding(r, namesIn(translation))
}

func startAvoiding(r *check.Result, avoided map[string]bool) (*State, error) {
	item, err := schedule.MainOf(r)
	if err != nil {
		return nil, err
	}
	loaded, err := resolved.Load(context.Background(), r)
	if err != nil {
		return nil, err
	}
	p := newProgram(loaded, item, avoided)
	s := &State{program: p, processes: make([]process, 1)}
	switch decl := p.File.Items[item].Decl.(type) {
	case *syntax.Def:
		mailbox, _ := p.Facts(item).Actor(decl.Body)
		s.processes[0].term = p.prepare(item, decl.Body)
		s.processes[0].mailbox = queue{name: p.numbered("a", 0), payload: p.knownType(mailbox)}
	case *syntax.Config:
		term := func(e syntax.Expr) syntax.Expr { return p.prepare(item, e) }
		restricted := func(name *syntax.Ident) queue { return p.restricted(item, name) }
		return s, s.addLeaves(decl, term, restricted)
	}
	return s, nil
}

// addLeaves puts a configuration in canonical form, by the structural congruence.
// It is given the ways to make a term of an expression, and an empty queue of a name.
func (s *State) addLeaves(config *syntax.Config, term func(syntax.Expr) syntax.Expr, restricted func(*syntax.Ident) queue) (err error) {
	p := s.program
	fill := func(name *syntax.Ident, contents []syntax.Expr) queue {
		q := restricted(name)
		for _, content := range contents {
			v, failure := p.evaluate(term(content))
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
			add(n.Main, process{term: term(n.Body)})
		case *syntax.Actor:
			add(n.Main, process{term: term(n.Body), mailbox: fill(n.Name, n.Values)})
		default:
			return true
		}
		return false
	})
	return err
}

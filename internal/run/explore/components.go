package explore

import "github.com/metaphor/metaphor/check/graph"

// A component is a largest set of states that can all reach each other.
type component struct {
	first   int32 // its oldest state
	loops   bool  // it has an edge within it
	prints  bool  // and one of those prints
	exits   bool  // an edge leaves it, or may: one of its states was not expanded
	ends    bool  // it can reach a final state
	returns bool  // and one in which main has returned
	watches bool  // on an edge within it, a watch returns a fault
}

type components struct {
	all     []component
	numbers []int32 // by state, from 1; 0 while unknown
}

func (c *components) of(state int32) *component { return &c.all[c.numbers[state]-1] }

func (s *search) components() *components {
	if s.parts != nil {
		return s.parts
	}
	c := &components{numbers: make([]int32, len(s.states))}
	for members := range graph.Components(len(s.states), func(from int32, i int) (int32, bool) {
		if edges := s.states[from].edges; i < len(edges) {
			return edges[i].to, true
		}
		return 0, false
	}) {
		c.add(s.states, members)
	}
	for _, l := range s.watches {
		if l != beginning && c.numbers[l.state] == c.numbers[s.end(l)] {
			c.of(l.state).watches = true
		}
	}
	s.parts = c
	return c
}

// add describes a component, after all those that it leads to.
func (c *components) add(states []state, members []int32) {
	number := int32(len(c.all) + 1)
	for _, member := range members {
		c.numbers[member] = number
	}
	part := component{first: members[0]}
	for _, member := range members {
		at := &states[member]
		part.first = min(part.first, member)
		part.ends = part.ends || at.final()
		part.returns = part.returns || at.final() && at.returned
		part.exits = part.exits || at.order == 0
		for _, e := range at.edges {
			if c.numbers[e.to] == number {
				part.loops, part.prints = true, part.prints || e.printed > 0
			} else {
				part.exits, part.ends, part.returns = true, part.ends || c.of(e.to).ends, part.returns || c.of(e.to).returns
			}
		}
	}
	c.all = append(c.all, part)
}

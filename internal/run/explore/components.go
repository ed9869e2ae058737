package explore

// A component is a largest set of states that can all reach each other.
type component struct {
	first  int32 // its oldest state
	loops  bool  // it has an edge within it
	prints bool  // and one of those prints
	leaks  bool  // an edge leaves it, or may: one of its states was not expanded
	ends   bool  // it can reach a final state
}

type components struct {
	all     []component
	numbers []int32 // by state, from 1; 0 while unknown
}

func (c *components) of(state int32) *component { return &c.all[c.numbers[state]-1] }

// components is Tarjan's algorithm, with a stack of its own, since paths may be very long.
func (s *search) components() *components {
	type visit struct{ state, edge, low int32 }
	c := &components{numbers: make([]int32, len(s.states))}
	heights := make([]int32, len(s.states)) // in unplaced, from 1; 0 until visited
	var unplaced []int32
	var path []visit
	enter := func(state int32) {
		unplaced = append(unplaced, state)
		heights[state] = int32(len(unplaced))
		path = append(path, visit{state: state, low: heights[state]})
	}
	for enter(0); len(path) > 0; {
		top := &path[len(path)-1]
		if edges := s.states[top.state].edges; int(top.edge) < len(edges) {
			to := edges[top.edge].to
			top.edge++
			if heights[to] == 0 {
				enter(to)
			} else if c.numbers[to] == 0 {
				top.low = min(top.low, heights[to])
			}
			continue
		}
		done := *top
		path = path[:len(path)-1]
		if done.low == heights[done.state] {
			c.add(s.states, unplaced[done.low-1:])
			unplaced = unplaced[:done.low-1]
		} else {
			parent := &path[len(path)-1]
			parent.low = min(parent.low, done.low)
		}
	}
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
		part.leaks = part.leaks || at.order == 0
		for _, e := range at.edges {
			if c.numbers[e.to] == number {
				part.loops, part.prints = true, part.prints || len(e.printed) > 0
			} else {
				part.leaks, part.ends = true, part.ends || c.of(e.to).ends
			}
		}
	}
	c.all = append(c.all, part)
}

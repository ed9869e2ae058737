package explore

import "github.com/metaphor/metaphor/check/graph"

// A component is a largest set of states that can all reach each other.
type component struct {
	first   int32 // its oldest state
	loops   bool  // it has an edge within it
	prints  bool  // and one of those prints
	sprints bool  // or is a sprint
	exits   bool  // an edge leaves it
	open    bool  // one of its states has not been expanded
	fair    bool  // from one of its states everything has been tried, so no process is put off for ever
	ends    bool  // it can reach a final state
	settled bool  // it can reach an ending
}

// isEnding reports whether runs stay in the component for good: it is a final state, or a loop with no way out.
// One with a sprint does not count, since it cannot be judged.
func (c *component) isEnding() bool { return c.isClosed() && c.fair && !c.sprints }

func (c *component) isClosed() bool { return !c.exits && !c.open }

// components describes a region of the graph. Those that an edge leads to come first.
type components struct {
	nodes   []node
	region  []int32 // its states; nil for all
	order   []int32 // and those by component
	all     []component
	numbers []int32 // by place in the region, from 1; 0 while unknown
}

// localOf returns a state's place in the region, or -1. For the whole graph it spares a look at the state.
func (c *components) localOf(number int32) int32 {
	if c.region == nil {
		return number
	}
	local := c.nodes[number].local
	if int(local) < len(c.region) && c.region[local] == number {
		return local
	}
	return -1
}

func (c *components) stateAt(local int32) int32 {
	if c.region == nil {
		return local
	}
	return c.region[local]
}

func (c *components) numberOf(number int32) int32 { return c.numbers[c.localOf(number)] - 1 }
func (c *components) of(number int32) *component  { return &c.all[c.numberOf(number)] }

// components describes the whole graph, as it is.
func (s *search) components() *components {
	if s.parts == nil {
		s.parts = s.decompose(nil, len(s.nodes))
	}
	return s.parts
}

// decompose takes a region whose edges lead only to its own states, and to settled ones.
func (s *search) decompose(region []int32, size int) *components {
	c := &components{nodes: s.nodes, region: region, numbers: make([]int32, size), order: make([]int32, 0, size)}
	edgeFrom := func(local int32, i int) (int32, bool) {
		edges := s.nodes[c.stateAt(local)].edges
		if i == len(edges) {
			return 0, false
		}
		if to := c.localOf(edges[i].to); to >= 0 {
			return to, true
		}
		return local, true // a loop changes no component
	}
	for members := range graph.Components(size, edgeFrom) {
		c.add(members)
	}
	return c
}

// add describes a component, after all those that it leads to.
func (c *components) add(members []int32) {
	own := int32(len(c.all))
	for _, local := range members {
		c.numbers[local] = own + 1
		c.order = append(c.order, c.stateAt(local))
	}
	part := component{first: c.stateAt(members[0])}
	for _, local := range members {
		n := &c.nodes[c.stateAt(local)]
		part.first = min(part.first, c.stateAt(local))
		part.open = part.open || !n.isExpanded()
		part.fair = part.fair || n.waited
		part.ends = part.ends || n.isFinal()
		for _, e := range n.edges {
			switch {
			case c.localOf(e.to) < 0:
				part.exits, part.settled = true, true
			case c.numberOf(e.to) == own:
				part.loops = true
				part.prints = part.prints || e.printed > 0
				part.sprints = part.sprints || e.process == sprinting
			default:
				part.exits = true
				part.ends = part.ends || c.of(e.to).ends
				part.settled = part.settled || c.of(e.to).settled
			}
		}
	}
	part.settled = part.settled || part.isEnding()
	for _, local := range members {
		c.nodes[c.stateAt(local)].settled = part.settled
	}
	c.all = append(c.all, part)
}

// widenEndings tries more moves in each loop that only seems to have no way out.
//
// Persistent sets keep every run that ends. In a loop they may put off some process for ever. It is enough that each
// loop with no way out has one state from which every move is tried: this is Valmari's condition on terminal components.
func (s *search) widenEndings(parts *components) {
	for _, part := range parts.all {
		if part.isClosed() && part.fair && part.sprints {
			s.sprints.looped = true
		}
		if part.isClosed() && !part.fair {
			s.widened = append(s.widened, part.first)
			s.expand([]int32{part.first})
		}
	}
}

// regionOfWidened returns the states that those which have been widened lead to, up to the settled ones.
func (s *search) regionOfWidened() []int32 {
	region := []int32{}
	add := func(number int32) {
		n := &s.nodes[number]
		isIn := int(n.local) < len(region) && region[n.local] == number
		if !isIn && !n.settled {
			n.local = int32(len(region))
			region = append(region, number)
		}
	}
	for _, number := range s.widened {
		add(number)
	}
	s.widened = s.widened[:0]
	for i := 0; i < len(region); i++ {
		for _, e := range s.nodes[region[i]].edges {
			add(e.to)
		}
	}
	s.workDone += len(region)
	return region
}

package explore

import (
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/state"
)

// States have no names for their processes, so to follow one through an ending we make its edges again.
//
// Each process of the ending's first state gives its label to what it becomes in the other states. Where two ways to one
// state disagree, the labels are merged: either process can take the other's place. Where a process ends, or meets one
// that was started on the way, it is mortal. The processes that can never end map one to one along every edge,
// since the edges form cycles, so they are never merged with a mortal one.

// An orbit is what a set of such processes does.
type orbit struct {
	parent  int32 // in the forest of merged labels
	mortal  bool
	moves   bool
	signals bool  // it communicates, prints or sleeps
	depth   int32 // of its innermost call that never returns

	communications map[*machine.Shape]bool // the shapes from which it communicates
}

type orbits []orbit

const unlabelled = -1

func (all orbits) root(label int32) int32 {
	for all[label].parent != label {
		all[label].parent = all[all[label].parent].parent
		label = all[label].parent
	}
	return label
}

func (all orbits) of(label int32) *orbit { return &all[all.root(label)] }

func (all orbits) merge(a, b int32) {
	switch {
	case a == b:
	case a == unlabelled || b == unlabelled:
		all.of(max(a, b)).mortal = true
	case all.root(a) != all.root(b):
		kept, merged := all.of(a), all.of(b)
		merged.parent = kept.parent
		kept.absorb(merged)
	}
}

func (o *orbit) absorb(other *orbit) {
	o.mortal = o.mortal || other.mortal
	o.signals = o.signals || other.signals
	if other.moves {
		o.moveAt(other.depth)
	}
	for shape := range other.communications {
		o.communications[shape] = true
	}
}

func (o *orbit) moveAt(depth int32) {
	if !o.moves || depth < o.depth {
		o.depth = depth
	}
	o.moves = true
}

func (o *orbit) observe(from *machine.Shape, by *machine.Transition) {
	o.mortal = o.mortal || by.Next == nil
	o.signals = o.signals || from.Action != machine.Computes
	o.moveAt(by.Depth)
	switch from.Action {
	case machine.Computes, machine.Prints, machine.Sleeps, machine.Accepts: // the last comes after a look
	default:
		o.communications[from] = true
	}
}

// follow returns the orbits of the members of an ending's first state.
func (s *search) follow(first int32) orbits {
	at := s.sequential.state
	at.Load(s.nodes[first].key)
	all := make(orbits, at.Members())
	current := make([]int32, at.Members())
	for i := range at.Members() {
		all[i] = orbit{parent: i, communications: map[*machine.Shape]bool{}}
		current[i] = i
	}
	at.Observe = func(index int32, from *machine.Shape, by *machine.Transition) {
		if int(index) < len(current) && current[index] != unlabelled {
			all.of(current[index]).observe(from, by)
		}
	}
	defer func() { at.Observe = nil }()

	labels := map[int32][]int32{first: current}
	for pending := []int32{first}; len(pending) > 0; {
		s.poll()
		number := take(&pending, false)
		n := &s.nodes[number]
		current = labels[number]
		at.Load(n.key)
		all.mergeSymmetric(at, current)
		for _, e := range n.edges {
			at.Rewind()
			s.retrace(at, e)
			arriving := all.carry(current, at.Order())
			known, isKnown := labels[e.to]
			if !isKnown {
				labels[e.to] = arriving
				pending = append(pending, e.to)
			}
			for i := range known {
				all.merge(known[i], arriving[i])
			}
		}
	}
	return all
}

// mergeSymmetric lets equal processes share a verdict, since the search has moved only one of them.
func (all orbits) mergeSymmetric(at *state.State, labels []int32) {
	for i := int32(1); i < at.Members(); i++ {
		if at.MirrorsPrevious(i) {
			all.merge(labels[i-1], labels[i])
		}
	}
}

// carry returns the labels after an edge, given the members that it leaves, in their new order. The others are mortal.
func (all orbits) carry(labels, order []int32) []int32 {
	carried := make([]int32, len(order))
	survives := make([]bool, len(labels))
	for i, index := range order {
		carried[i] = unlabelled
		if int(index) < len(labels) {
			carried[i] = labels[index]
			survives[index] = true
		}
	}
	for index, label := range labels {
		if !survives[index] {
			all.merge(label, unlabelled)
		}
	}
	return carried
}

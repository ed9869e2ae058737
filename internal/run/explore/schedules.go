package explore

import (
	"bytes"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/internal/run/state"
)

// schedule names the moves of a path. It stops at the last choice: from there every fair schedule does the same,
// unless the clock has a say.
func (s *search) schedule(path []link) schedule.Schedule {
	for !s.timed && len(path) > 0 && !s.branches(path[len(path)-1].node) {
		path = path[:len(path)-1]
	}
	if len(path) == 0 && !s.timed {
		return nil
	}
	moves := s.openingMoves()
	at := s.sequential.state
	at.Schedule = &moves
	defer func() { at.Schedule = nil }()
	if s.timed {
		s.walk(path)
		return moves
	}
	last := path[len(path)-1]
	s.walk(path[:len(path)-1])
	s.beginEdge(at, s.nodes[last.node].edges[last.edge])
	return moves
}

func (s *search) branches(number int32) bool {
	return len(s.nodes[number].edges) > 1 || !s.nodes[number].isExpanded()
}

// walk loads the state that a path leads to, with the numbers that its processes have on that path.
func (s *search) walk(path []link) {
	at := s.sequential.state
	at.LoadNumbered(s.nodes[0].key, s.opening.numbering)
	for _, l := range path {
		s.poll()
		e := s.nodes[l.node].edges[l.edge]
		s.retrace(at, e)
		at.LoadNumbered(s.nodes[e.to].key, at.Numbering())
	}
}

// beginEdge makes what comes before an edge's forced moves.
func (s *search) beginEdge(at *state.State, e edge) {
	if e.process == sprinting {
		s.makeSprint(at, int(e.option), 0)
	} else {
		at.Do(at.MoveOf(e.process, e.option))
	}
}

// retrace makes an edge again, from the state that it leaves.
func (s *search) retrace(at *state.State, e edge) {
	s.beginEdge(at, e)
	s.makeForcedMoves(at)
	if !bytes.Equal(at.Encode(), s.nodes[e.to].key) {
		panic("explore: an edge has led to another state than it did before")
	}
}

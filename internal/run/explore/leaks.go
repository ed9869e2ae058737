package explore

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// A saved state drops what can never move again, so remnants label edges instead. One is there at the end
// of every run through its edge, and counts if main has returned by then. Since the reduction keeps every
// final state, up to the order of independent moves, it keeps every remnant that counts.

// beginning stands for the way to the first state.
var beginning = link{state: -1}

// label notes what happened on an edge, and returns the number of its lines.
func (s *search) label(by link, happened *notes) (lines int32) {
	for _, remnant := range happened.remnants {
		s.charge(linkBytes)
		s.remnants[remnant] = append(s.remnants[remnant], by)
	}
	if happened.watched {
		s.charge(linkBytes)
		s.watches = append(s.watches, by)
	}
	if len(happened.printed) == 0 {
		return 0
	}
	for _, line := range happened.printed {
		s.charge(2*lineBytes + len(line))
	}
	s.lines = append(s.lines, happened.printed)
	return int32(len(s.lines) - 1)
}

func (s *search) end(l link) int32 {
	if l == beginning {
		return 0
	}
	return s.states[l.state].edges[l.edge].to
}

func (s *search) gatherRemnants(r *Result, parts *components) {
	alwaysReturns := r.Complete() && !slices.ContainsFunc(parts.all, func(c component) bool { return !c.exits && !c.returns })
	for remnant, links := range s.remnants {
		i := slices.IndexFunc(links, func(l link) bool { return parts.of(s.end(l)).returns })
		if i < 0 {
			continue
		}
		if remnant.Kind == machine.Idle {
			r.Idle = append(r.Idle, remnant.Span)
			continue
		}
		found := Trouble{Trouble: machine.Trouble{Span: remnant.Span, Leak: true}, Always: alwaysReturns && !s.avoids(links, parts)}
		if !found.Always || r.Loops || s.timed {
			found.Schedule = s.schedule(s.pathThrough(links[i], parts))
		}
		if remnant.Kind == machine.Leaked {
			r.Leaks = append(r.Leaks, found)
		} else {
			r.Unread = &Unread{found.Schedule, found.Always}
		}
	}
}

// pathThrough returns the edges of a run that takes one of them, and in which main returns.
func (s *search) pathThrough(l link, parts *components) []link {
	var path []link
	if l != beginning {
		path = append(s.firstPath(l.state), l)
	}
	rest, _ := s.find(s.end(l),
		func(l link) bool { return parts.of(s.end(l)).returns },
		func(number int32) bool { return s.states[number].final() })
	return append(path, rest...)
}

// avoids reports whether some run comes to its fate without taking any of some edges.
func (s *search) avoids(links []link, parts *components) bool {
	barred := make(map[link]bool, len(links))
	for _, l := range links {
		barred[l] = true
	}
	if barred[beginning] {
		return false
	}
	_, found := s.find(0, func(l link) bool { return !barred[l] }, func(number int32) bool { return !parts.of(number).exits })
	return found
}

// find returns a path along open edges from one state to a goal.
func (s *search) find(start int32, open func(link) bool, goal func(int32) bool) (path []link, found bool) {
	from := map[int32]link{start: {}}
	for pending := []int32{start}; len(pending) > 0; {
		number := take(&pending, false)
		if goal(number) {
			for ; number != start; number = from[number].state {
				path = append(path, from[number])
			}
			slices.Reverse(path)
			return path, true
		}
		if len(from)%1024 == 0 && s.ctx.Err() != nil {
			panic(machine.Cancelled)
		}
		for i, e := range s.states[number].edges {
			if _, seen := from[e.to]; !seen && open(link{number, int32(i)}) {
				from[e.to], pending = link{number, int32(i)}, append(pending, e.to)
			}
		}
	}
	return nil, false
}

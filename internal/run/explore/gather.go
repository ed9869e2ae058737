package explore

import (
	"cmp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// gather reads the findings off the graph.
func (s *search) gather(r *Result) {
	if len(s.states) == 0 {
		return
	}
	parts := s.components()
	fates, shared := 0, map[machine.Trouble]int{}
	endless := map[string]bool{}
	for _, part := range parts.all {
		r.Loops = r.Loops || part.loops
		// Until the search is complete, a loop may have a way out that has been put off.
		if part.exits || !r.Complete() {
			continue
		}
		fates++
		s.machine.Load(s.states[part.first].key)
		troubles := s.machine.Troubles()
		if !part.watches { // so what is unwatched stays so for ever
			troubles = append(troubles, s.machine.Unwatched()...)
		}
		for i, trouble := range troubles {
			if _, known := s.troubles[trouble]; !known {
				s.troubles[trouble] = part.first
			}
			if slices.Index(troubles, trouble) == i {
				shared[trouble]++
			}
		}
		if outcome := s.machine.Ending(); part.loops && !endless[outcome.String()] {
			endless[outcome.String()] = true
			r.Endless = append(r.Endless, Outcome{outcome, s.schedule(s.firstPath(part.first))})
		}
	}
	for trouble, first := range s.troubles {
		r.Troubles = append(r.Troubles, Trouble{trouble, s.schedule(s.firstPath(first)), fates > 0 && shared[trouble] == fates})
	}
	s.gatherRemnants(r, parts)
	s.gatherOutcomes(r, parts)

	// What every run does needs no schedule, unless a run can put it off for ever.
	if r.Complete() && !r.Loops && !s.timed {
		if len(r.Outcomes) == 1 {
			r.Outcomes[0].Schedule = nil
		}
		for i := range r.Troubles {
			if r.Troubles[i].Always {
				r.Troubles[i].Schedule = nil
			}
		}
	}
}

func (r *Result) sort() {
	for _, outcomes := range [][]Outcome{r.Outcomes, r.Endless} {
		slices.SortFunc(outcomes, func(a, b Outcome) int {
			return cmp.Or(slices.Compare(a.Output, b.Output), strings.Compare(a.ending(), b.ending()))
		})
	}
	inSource := func(a, b syntax.Span) int { return cmp.Or(a.Start-b.Start, a.End-b.End) }
	for _, troubles := range [][]Trouble{r.Troubles, r.Leaks} {
		slices.SortFunc(troubles, func(a, b Trouble) int { return cmp.Or(inSource(a.Span, b.Span), a.rank()-b.rank()) })
	}
	slices.SortFunc(r.Idle, inSource)
}

// rank orders the troubles at one place, where a give may both fault and block.
func (t Trouble) rank() int {
	if t.Fault {
		return 1
	}
	return 0
}

func (o Outcome) ending() string {
	o.Output = nil
	return o.String()
}

// firstPath returns the edges by which a state was first reached.
func (s *search) firstPath(number int32) []link {
	var path []link
	for ; number > 0; number = s.states[number].from.state {
		path = append(path, s.states[number].from)
	}
	slices.Reverse(path)
	return path
}

// schedule walks a path again to learn which processes move, since saved states have no names for them.
// It stops at the last choice: from there every fair schedule does the same, unless the clock has a say.
func (s *search) schedule(path []link) schedule.Schedule {
	for !s.timed && len(path) > 0 && !s.branches(path[len(path)-1].state) {
		path = path[:len(path)-1]
	}
	if len(path) == 0 && !s.timed {
		return nil
	}
	m := s.machine
	return m.Record(func() {
		m.Start()
		key := ""
		for _, step := range path {
			s.rush(m, key)
			key = m.Reload()
			move := m.Moves()[s.states[step.state].edges[step.edge].move]
			m.Rewind()
			m.Do(move)
		}
		if s.timed {
			s.rush(m, key)
		}
	})
}

func (s *search) branches(number int32) bool {
	return len(s.states[number].edges) > 1 || s.states[number].order == 0
}

package explore

import (
	"cmp"
	"slices"
	"strings"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// gather fills in a result, once the search has ended or been cut short.
func (s *search) gather(r *Result) {
	if s.catalog == nil {
		return
	}
	// Making an edge again repeats work that has been done once, so it cannot run away.
	s.catalog.SetBudget(s.ctx, machine.Limits{Memory: s.Memory})
	if isAboutSize(r.Limit) {
		machine.Try(func() { r.Bulk = s.bulk() })
		s.sampleAtTheBound()
	}
	if len(s.nodes) > 0 {
		s.gatherTroubles(r)
	}
	if !r.Complete() {
		for _, t := range s.early.troubles {
			r.add(t)
		}
	}
	if len(s.nodes) == 0 {
		return
	}
	s.gatherEndless(r)
	s.gatherOutcomes(r, s.components())
	if len(r.Outcomes) == 1 && s.anyScheduleWillDo(r) {
		r.Outcomes[0].Schedule = nil
	}
}

// anyScheduleWillDo reports whether what every run does needs no schedule. It does if a run can put it off for ever.
func (s *search) anyScheduleWillDo(r *Result) bool { return r.Complete() && !r.Loops && !s.timed }

func (s *search) gatherTroubles(r *Result) {
	f := s.readFindings()
	r.Loops = slices.ContainsFunc(f.parts.all, func(part component) bool { return part.loops })
	for _, found := range f.all() {
		t := Trouble{Trouble: found.Trouble}
		if found.Kind == machine.Idle {
			r.add(t)
			continue
		}
		t.Always = r.Complete() && f.isInEveryRun(found)
		if known, ok := s.early.find(t.Trouble); ok {
			t.Schedule = known.Schedule
		} else if !t.Always || !s.anyScheduleWillDo(r) {
			t.Schedule = s.schedule(f.pathTo(found))
			t = s.shortened(t)
		}
		r.add(t)
	}
}

// add files a trouble by its kind, unless the result has it.
func (r *Result) add(t Trouble) {
	list := &r.Troubles
	switch {
	case t.Kind == machine.Idle:
		r.Idle = append(r.Idle, t.Span)
		return
	case t.Kind == machine.Unread:
		r.Unread = append(r.Unread, t)
		return
	case t.Kind.IsLeak():
		list = &r.Leaks
	}
	if !slices.ContainsFunc(*list, func(known Trouble) bool { return known.Trouble == t.Trouble }) {
		*list = append(*list, t)
	}
}

func (s *search) gatherEndless(r *Result) {
	listed := map[string]bool{}
	for _, part := range s.components().all {
		if !part.isEnding() || !part.loops {
			continue
		}
		outcome := s.outcomeAt(part.first)
		if !listed[outcome.String()] {
			listed[outcome.String()] = true
			outcome.Schedule = s.schedule(s.firstPath(part.first))
			r.Endless = append(r.Endless, outcome)
		}
	}
}

func (r *Result) sort() {
	for _, outcomes := range [][]Outcome{r.Outcomes, r.Endless} {
		slices.SortFunc(outcomes, func(a, b Outcome) int {
			return cmp.Or(slices.Compare(a.Output, b.Output), strings.Compare(a.ending(), b.ending()))
		})
	}
	for _, troubles := range [][]Trouble{r.Troubles, r.Leaks} {
		slices.SortFunc(troubles, func(a, b Trouble) int { return compareTroubles(a.Trouble, b.Trouble) })
	}
}

func (o Outcome) ending() string {
	o.Output = nil
	return o.String()
}

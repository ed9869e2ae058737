package explore

import (
	"cmp"
	"maps"
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// findings reads the verdicts off a graph. It need not be complete, since a verdict is certain once it is found.
type findings struct {
	*search
	parts      *components
	mainEnds   []mainEnd           // by component: how main may fare from there
	passedBack bool                // or else that is known only of the endings, and of where the search has stopped
	endingAt   map[finding][]int32 // the components that are endings with each verdict
}

func (s *search) readFindings() *findings {
	f := &findings{search: s, parts: s.components(), endingAt: map[finding][]int32{}}
	f.mainEnds = make([]mainEnd, len(f.parts.all))
	for i := range f.parts.all {
		part := &f.parts.all[i]
		switch {
		case part.isEnding():
			e := s.endingOf(part)
			f.mainEnds[i] = e.main
			for _, v := range e.verdicts {
				f.endingAt[v.finding] = append(f.endingAt[v.finding], int32(i))
			}
		case part.open || !part.exits:
			f.mainEnds[i] = mainEndAt(s.nodes[part.first].main)
		}
	}
	return f
}

// passMainEndsBack goes through the states by component, so that each comes after those that it leads to.
func (f *findings) passMainEndsBack() {
	f.passedBack = true
	for _, number := range f.parts.order {
		own := &f.mainEnds[f.parts.numberOf(number)]
		for _, e := range f.nodes[number].edges {
			later := f.mainEnds[f.parts.numberOf(e.to)]
			own.returns = own.returns || later.returns
			own.lives = own.lives || later.lives
		}
	}
}

func (f *findings) countsFrom(number int32, kind machine.Kind) bool {
	if kind < machine.Leaked {
		return true
	}
	if !f.passedBack {
		f.passMainEndsBack()
	}
	return f.mainEnds[f.parts.numberOf(number)].allows(kind)
}

// all returns the findings that some run has, in source order.
func (f *findings) all() []finding {
	all := slices.Collect(maps.Keys(f.endingAt))
	for found := range f.events {
		if _, ok := f.firstEvent(found); ok && f.endingAt[found] == nil {
			all = append(all, found)
		}
	}
	slices.SortFunc(all, func(a, b finding) int {
		return cmp.Or(compareTroubles(a.Trouble, b.Trouble), cmp.Compare(a.tag, b.tag))
	})
	return all
}

func compareTroubles(a, b machine.Trouble) int {
	return cmp.Or(inSource(a.Span, b.Span), cmp.Compare(a.Kind, b.Kind))
}

func (f *findings) firstEvent(found finding) (link, bool) {
	for _, l := range f.events[found] {
		if f.countsFrom(f.end(l), found.Kind) {
			return l, true
		}
	}
	return link{}, false
}

// pathTo returns the edges of a run that has a finding. It leads into an ending, if the search has found one.
func (f *findings) pathTo(found finding) []link {
	by, isEvent := f.firstEvent(found)
	if !isEvent {
		return f.firstPath(f.parts.all[f.endingAt[found][0]].first)
	}
	var path []link
	if by != beginning {
		path = append(f.firstPath(by.node), by)
	}
	counts := func(l link) bool { return f.countsFrom(f.end(l), found.Kind) }
	rest, _ := f.findPath(f.end(by), counts, func(number int32) bool { return f.parts.of(number).isEnding() })
	return append(path, rest...)
}

// isInEveryRun is for a search that is complete.
func (f *findings) isInEveryRun(found finding) bool {
	has := map[int32]bool{}
	for _, number := range f.endingAt[found] {
		has[number] = true
	}
	for i := range f.parts.all {
		if f.parts.all[i].isEnding() && !f.mainEnds[i].allows(found.Kind) {
			return false
		}
	}
	barred := make(map[link]bool, len(f.events[found]))
	for _, l := range f.events[found] {
		if l == beginning {
			return true
		}
		barred[l] = true
		has[f.parts.numberOf(l.node)] = true // in an ending, a run takes each edge sooner or later
	}
	escapes := func(number int32) bool { return f.parts.of(number).isEnding() && !has[f.parts.numberOf(number)] }
	_, escaped := f.findPath(0, func(l link) bool { return !barred[l] }, escapes)
	return !escaped
}

// findPath returns a path along open edges from one state to a goal.
func (s *search) findPath(start int32, isOpen func(link) bool, isGoal func(int32) bool) (path []link, found bool) {
	from := map[int32]link{start: {}}
	for pending := []int32{start}; len(pending) > 0; {
		number := take(&pending, false)
		if isGoal(number) {
			for ; number != start; number = from[number].node {
				path = append(path, from[number])
			}
			slices.Reverse(path)
			return path, true
		}
		s.poll()
		for i, e := range s.nodes[number].edges {
			l := link{number, int32(i)}
			if _, seen := from[e.to]; !seen && isOpen(l) {
				from[e.to] = l
				pending = append(pending, e.to)
			}
		}
	}
	return nil, false
}

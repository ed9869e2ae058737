package explore

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// A long search stops now and then to see what it has found, and to try some whole runs, which get further than it does.
// It does so each time that its work has grown by a factor, and never by the clock, so the report is always the same.

// firstCheck returns the work after which a search counts as long. That is sooner if the first trouble is enough.
func firstCheck(stop Stop) int {
	if stop == Never {
		return 1 << 23
	}
	return 1 << 20
}

type earlyFindings struct {
	nextCheck     int
	troubles      []Trouble
	sampler       sampler
	toldOfCounter bool
}

func (e *earlyFindings) find(t machine.Trouble) (Trouble, bool) {
	i := slices.IndexFunc(e.troubles, func(known Trouble) bool { return known.Trouble == t })
	if i < 0 {
		return Trouble{}, false
	}
	return e.troubles[i], true
}

func (s *search) lookForEarlyFindings() {
	if s.work() < s.early.nextCheck || s.Stop == Never && s.Found == nil {
		return
	}
	// A search that is to find everything spends little on finding it sooner. So does one whose runs have long found nothing.
	const eagerSampling = 12_000_000
	growth, sampling := 2, s.work()
	switch {
	case s.Stop == Never:
		growth, sampling = 8, s.work()/128
	case s.early.sampler.work > eagerSampling:
		sampling = s.work() / 16
	}
	s.early.nextCheck = growth * s.work()
	if len(s.nodes) > 0 {
		s.noteGraphsFindings()
	}
	s.stopIfAsked()
	s.sample(sampling)
	s.stopIfAsked()
	s.watchCounters()
}

// watchCounters tells of a counter that keeps making new states, and gives up on it if the search is to be a quick one.
func (s *search) watchCounters() {
	const longSearch, manyValues = 60_000_000, 50
	if s.work() < longSearch || s.early.toldOfCounter {
		return
	}
	counter := s.catalog.BusiestCounter()
	switch {
	case !counter.IsInteger || counter.Values < manyValues:
	case s.Impatient:
		panic(machine.EndlessStates)
	case s.Counting != nil:
		s.early.toldOfCounter = true
		s.Counting(counter)
	}
}

func (s *search) noteGraphsFindings() {
	s.widenEndings(s.components())
	f := s.readFindings()
	for _, found := range f.all() {
		if _, known := s.early.find(found.Trouble); !known && found.Kind < machine.Idle && !s.hasEnough() {
			s.noteEarly(Trouble{Trouble: found.Trouble, Schedule: s.schedule(f.pathTo(found))})
		}
	}
}

// noteEarly keeps a new trouble. It leaves out a leak that its schedule does not show, since main may yet fail there.
func (s *search) noteEarly(t Trouble) {
	shortened, isShown := s.shorten(t)
	if !isShown && t.Kind.IsLeak() {
		return
	}
	s.early.troubles = append(s.early.troubles, shortened)
	if s.Found != nil {
		s.Found(shortened)
	}
}

func (s *search) hasEnough() bool {
	return slices.ContainsFunc(s.early.troubles, func(t Trouble) bool { return s.Stop.At(t.Kind) })
}

func (s *search) stopIfAsked() {
	if s.hasEnough() {
		panic(machine.FirstTrouble)
	}
}

// sampleAtTheBound gives runs their chance, in a search that has been cut short.
func (s *search) sampleAtTheBound() {
	const mostWork = 12_000_000
	if !s.Unreduced && !s.SkipSamples {
		s.sample(min(s.Work, mostWork) - s.early.sampler.work)
	}
}

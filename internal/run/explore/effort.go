package explore

import (
	"slices"
	"time"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/state"
	"github.com/metaphor/metaphor/syntax"
)

// Progress is how far a search has come.
type Progress struct {
	States, Open int
	Used         int  // of the bound that is nearest, in per cent
	Milestone    bool // it comes at the same point of every run, and seldom enough for a log
}

func (s *search) reportLength() {
	const manyStates = 10_000
	if s.Long != nil && max(len(s.nodes), s.work()/workPerState) >= manyStates {
		s.Long()
		s.Long = nil
	}
}

func (s *search) reportProgress() {
	const interval, statesPerMilestone = 100 * time.Millisecond, 250_000
	if s.Progress == nil {
		return
	}
	milestones := max(len(s.nodes), s.work()/workPerState) / statesPerMilestone
	if milestones == s.milestones && time.Since(s.reported) < interval {
		return
	}
	used := max(100*len(s.nodes)/s.MaxStates, s.work()/max(s.Work/100, 1), s.memory()/max(s.Memory/100, 1))
	s.Progress(Progress{len(s.nodes), len(s.open), min(used, 100), milestones > s.milestones})
	s.reported, s.milestones = time.Now(), milestones
}

// A Bulk says what made a search too large, as far as a sample of its states shows.
type Bulk struct {
	syntax.Span     // where the most moves are tried
	Racers      int // the most processes that were about to move there at once
	Processes   int // the most that were alive
	Backlog     int // the most values in one buffer or mailbox
	Counter     machine.Counter
}

// bulk looks at states that are spread over the later half of the search.
func (s *search) bulk() *Bulk {
	const samples = 32
	b := Bulk{Counter: s.catalog.BusiestCounter()}
	keys := s.opening.keys
	for i := range min(samples, len(s.nodes)) {
		keys = append(keys, s.nodes[len(s.nodes)-1-i*len(s.nodes)/(2*samples)].key)
	}
	tried, racers := map[syntax.Span]int{}, map[syntax.Span]int{}
	at := s.sequential.state
	for _, key := range keys {
		at.Load(key)
		b.Processes = max(b.Processes, int(at.Members()))
		b.Backlog = max(b.Backlog, at.Backlog())
		moves, _ := at.NextPersistent(nil)
		here := map[syntax.Span]int{}
		for _, move := range slices.CompactFunc(moves, func(m, n state.Move) bool { return m.Process == n.Process }) {
			span := at.Member(move.Process).Shape.Span
			here[span]++
			tried[span]++
			racers[span] = max(racers[span], here[span])
			if tried[span] > tried[b.Span] {
				b.Span = span
			}
		}
	}
	b.Racers = racers[b.Span]
	if b.Racers == 0 {
		return nil
	}
	return &b
}

func isAboutSize(limit machine.Limit) bool {
	return limit == machine.StateLimit || limit == machine.EndlessStates || limit == machine.WorkLimit || limit == machine.MemoryLimit
}

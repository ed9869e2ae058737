package explore

import (
	"time"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

// Progress is how far a search has come.
type Progress struct {
	States, Open int
	Used         int  // of the bound that is nearest, in per cent
	Milestone    bool // it comes at the same point of every run, and seldom enough for a log
}

func (s *search) reportProgress() {
	const interval, statesPerMilestone = 100 * time.Millisecond, 250_000
	if s.Progress == nil {
		return
	}
	milestones := max(len(s.states), s.work/workPerState) / statesPerMilestone
	if milestones == s.milestones && time.Since(s.reported) < interval {
		return
	}
	used := max(100*len(s.states)/s.MaxStates, s.work/max(s.Work/100, 1), (s.bytes+s.sharedBytes)/max(s.Memory/100, 1))
	s.Progress(Progress{len(s.states), len(s.open), min(used, 100), milestones > s.milestones})
	s.reported, s.milestones = time.Now(), milestones
}

// A Bulk says what made a search too large, as far as a sample of its states shows.
type Bulk struct {
	syntax.Span     // where the most moves are tried
	Racers      int // the most processes that were about to move there at once
	Processes   int // the most that were alive
	Backlog     int // the most values in one buffer or mailbox
}

// bulk looks at states that are spread over the later half of the search.
func (s *search) bulk() *Bulk {
	const samples = 32
	var b Bulk
	tried, racers := map[syntax.Span]int{}, map[syntax.Span]int{}
	for i, spent := 0, 0; i < min(samples, len(s.states)) && spent < s.Memory/samples; i++ {
		key := s.states[len(s.states)-1-i*len(s.states)/(2*samples)].key
		s.machine.Load(key)
		spent += len(key)
		processes, backlog := s.machine.Crowd()
		b.Processes, b.Backlog = max(b.Processes, processes), max(b.Backlog, backlog)
		for _, site := range s.machine.Sites(s.machine.Persistent()) {
			tried[site.Span] += site.Processes
			if racers[site.Span] = max(racers[site.Span], site.Processes); tried[site.Span] > tried[b.Span] {
				b.Span = site.Span
			}
		}
	}
	if b.Racers = racers[b.Span]; b.Racers == 0 {
		return nil
	}
	return &b
}

func isAboutSize(limit machine.Limit) bool {
	return limit == machine.StateLimit || limit == machine.WorkLimit || limit == machine.MemoryLimit
}

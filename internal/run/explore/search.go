package explore

import (
	"context"
	"time"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/state"
)

type search struct {
	Options
	stateGraph
	ctx     context.Context
	program *code.Program
	catalog *machine.Catalog
	opening opening
	sprints sprints

	open       []int32 // the states that have yet to be expanded, oldest first
	taken      int     // how many have been taken from there
	widened    []int32 // the states from which there may be new endings
	parts      *components
	endings    map[int32]*ending // by their oldest state
	sequential *worker           // the only one that may add to the catalog
	parallel   []*worker
	workDone   int // outside the catalog and the opening

	early      earlyFindings
	milestones int
	reported   time.Time
	timed      bool // the clock decides some moves, which a run, whose clock creeps, may make in another order
}

func newSearch(ctx context.Context, p *code.Program, options Options) *search {
	return &search{
		Options:    options,
		stateGraph: newStateGraph(),
		ctx:        ctx,
		program:    p,
		endings:    map[int32]*ending{},
		early:      earlyFindings{nextCheck: firstCheck(options.Stop)},
		reported:   time.Now(),
		timed:      options.Timeouts == TimeoutsLast && p.Timed(),
	}
}

// useCatalogOf prepares for states that are captured from a machine.
func (s *search) useCatalogOf(m *machine.Machine) {
	s.catalog = m.NewCatalog(s.ctx, machine.Limits{Work: s.Work, Memory: s.Memory}, s.Timeouts)
	s.sequential = s.newWorker()
}

func (s *search) run() {
	s.sprints = sprints{allowed: !s.Unreduced, barred: map[int32]bool{}}
	s.begin(s.runOpening())
	s.complete()
	if s.sprints.looped {
		s.runAgainWithoutSprints()
	}
}

// begin adds the first state.
func (s *search) begin(start *machine.Snapshot) {
	at := s.sequential.state
	at.Restore(start)
	at.Schedule = &s.opening.forced
	s.makeForcedMoves(at)
	at.Schedule = nil
	key := at.Encode()
	s.opening.numbering = at.Numbering()
	s.open = append(s.open, s.addNode(key, hashOf(key), at.Main.Fate, beginning))
	s.firstLines = s.label(beginning, at.Printed, s.wantedOf(at.Events))
}

func (s *search) makeForcedMoves(at *state.State) (cutShort bool) {
	switch {
	case s.Unreduced:
		return false
	case s.eager:
		return at.MakeForcedMovesWithin(1)
	}
	return at.MakeForcedMoves()
}

// complete expands states until every ending is known.
func (s *search) complete() {
	s.expandOpen()
	s.widenEndings(s.components())
	for len(s.widened) > 0 && !s.sprints.looped {
		s.expandOpen()
		region := s.regionOfWidened()
		s.widenEndings(s.decompose(region, len(region)))
	}
}

// A large search expands its states in batches, which several workers can share.
const (
	batchSize   = 512
	smallSearch = 2048    // states; up to here it goes one by one
	largeKey    = 1 << 12 // bytes; so it does for these, to keep what a batch holds small beside the graph
)

func (s *search) expandOpen() {
	var batch []int32
	for len(s.open)+len(s.sprints.due) > 0 && !s.sprints.looped {
		if s.isSprintNext() {
			s.sprint()
			s.pause()
			continue
		}
		size := batchSize
		if len(s.nodes) < smallSearch || s.bytes/len(s.nodes) > largeKey {
			size = 1
		}
		batch = batch[:0]
		for len(batch) < size && len(s.open) > 0 {
			batch = append(batch, s.next())
		}
		s.expand(batch)
		s.pause()
	}
}

// next takes turns at the newest states, which reach outcomes soon, and at the oldest,
// so that one endless path does not use up a bounded search.
func (s *search) next() int32 {
	const turn = 512
	s.taken++
	return take(&s.open, s.taken/turn%2 == 1)
}

// pause does what is done between two pieces of the search.
func (s *search) pause() {
	s.poll()
	s.catalog.Sweep()
	s.checkBounds()
	s.reportLength()
	s.reportProgress()
	s.lookForEarlyFindings()
}

func (s *search) poll() {
	if s.ctx.Err() != nil {
		panic(machine.Cancelled)
	}
}

func (s *search) work() int   { return s.workDone + s.catalog.Work() + s.opening.work }
func (s *search) memory() int { return s.bytes + s.catalog.Bytes() }

func (s *search) checkBounds() {
	if s.work() > s.Work {
		panic(machine.WorkLimit)
	}
	if s.memory() > s.Memory {
		panic(machine.MemoryLimit)
	}
}

// wantedOf drops the events that the options leave out.
func (s *search) wantedOf(events []state.Event) []state.Event {
	if !s.SkipLeaks {
		return events
	}
	wanted := events[:0]
	for _, event := range events {
		if event.Kind < machine.Leaked {
			wanted = append(wanted, event)
		}
	}
	return wanted
}

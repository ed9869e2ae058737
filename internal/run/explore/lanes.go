package explore

import (
	"slices"
	"sync"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// A large search expands its states in batches. Each is shared out among a fixed number of lanes, which only read
// the graph, and what they find is added in order. So the graph is the same however many lanes run at once.
const (
	laneCount     = 4
	statesPerLane = 64
	smallSearch   = 2048 // states; up to here it goes one by one
)

// A lane is a machine, with what it has found in the batch at hand.
type lane struct {
	*search
	machine  *machine.Machine
	batch    []int32
	arrivals []arrival
	keys     []byte
	stopped  any // the limit that cut it short, or a panic
}

// An arrival is an edge that has yet to be added.
type arrival struct {
	from, move       int32
	siblings         int32 // how many edges leave that state
	to               int32 // or -1 if its key was not in the graph
	hash             uint32
	keyStart, keyEnd int
	returned         bool
	notes            *notes // nil if there are none
}

type notes struct {
	printed  []string
	remnants []machine.Remnant
	troubles []machine.Trouble
	watched  bool
}

// batchSize keeps what a batch holds small beside the graph.
func (s *search) batchSize() int {
	const largeKey = 1 << 12
	if len(s.states) < smallSearch || s.bytes/len(s.states) > largeKey {
		return 1
	}
	return laneCount * statesPerLane
}

// walk follows some moves of each state of a batch, and returns the lanes that did.
func (s *search) walk(batch []int32, choose func(*machine.Machine) []machine.Move) []*lane {
	count := min(laneCount, 1+len(batch)/(statesPerLane/4))
	for len(s.lanes) < count {
		s.lanes = append(s.lanes, &lane{search: s, machine: s.machine.Twin()})
	}
	lanes, cores := s.lanes[:count], min(max(s.Cores, 1), count)
	share := func(core int) {
		for i := core; i < count; i += cores {
			lanes[i].walk(batch[i*len(batch)/count:(i+1)*len(batch)/count], choose)
		}
	}
	var others sync.WaitGroup
	for core := 1; core < cores; core++ {
		others.Go(func() { share(core) })
	}
	share(0)
	others.Wait()
	s.work = 0
	for _, l := range s.lanes {
		if s.work += l.machine.Work(); l.stopped != nil {
			panic(l.stopped)
		}
	}
	if s.sharedBytes = s.machine.SharedBytes(); s.work > s.Work {
		panic(machine.WorkLimit)
	}
	return lanes
}

func (l *lane) walk(batch []int32, choose func(*machine.Machine) []machine.Move) {
	defer func() { l.stopped = recover() }()
	l.batch, l.arrivals, l.keys = batch, l.arrivals[:0], l.keys[:0]
	for _, number := range batch {
		key := l.states[number].key
		l.machine.Load(key)
		moves := choose(l.machine)
		for _, move := range moves {
			l.machine.Rewind()
			l.machine.Do(move)
			l.rush(l.machine, key)
			l.arrive(arrival{from: number, move: int32(move.Index), siblings: int32(len(moves))})
		}
	}
}

// arrive completes an arrival with the machine's state.
func (l *lane) arrive(a arrival) {
	m := l.machine
	saved := m.Save()
	happened := notes{printed: m.Printed(), remnants: m.Remnants(), watched: m.Watched()}
	a.hash = l.index.hash(saved)
	if a.to = l.index.find(l.states, saved, a.hash); a.to < 0 {
		a.keyStart, a.keyEnd, a.returned = len(l.keys), len(l.keys)+len(saved), m.Returned()
		if l.keys, happened.troubles = append(l.keys, saved...), m.Troubles(); len(l.keys) > l.Memory {
			panic(machine.MemoryLimit)
		}
	}
	if len(happened.printed)+len(happened.remnants)+len(happened.troubles) > 0 || happened.watched {
		a.notes = &notes{happened.printed, slices.Clone(happened.remnants), happened.troubles, happened.watched}
	}
	l.arrivals = append(l.arrivals, a)
}

// rush makes the forced moves after one from the state with the given key. It stops now and then even so,
// to notice a loop, but seldom enough that saving a large state is a small part of the work.
func (s *search) rush(m *machine.Machine, key string) {
	if s.Unreduced {
		return
	}
	const leastSteps, stepsPerByte = 1000, 8
	for end := m.Steps() + leastSteps + stepsPerByte*len(key); m.Steps() < end; {
		moves := m.Forced()
		if len(moves) == 0 {
			return
		}
		for _, move := range moves {
			m.Do(move)
		}
	}
}

package explore

import (
	"context"
	"time"
	"unsafe"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

type search struct {
	Options
	ctx      context.Context
	machine  *machine.Machine
	states   []state
	numbers  map[string]int32 // by key
	opening  []string         // the lines printed before the first state
	open     []int32          // the states that have yet to be expanded, oldest first
	expanded int32
	bytes    int
	troubles map[machine.Trouble]int32  // the first state to have each
	remnants map[machine.Remnant][]link // the edges that leave each
	watches  []link                     // those on which a watch returns a fault
	reported time.Time
	timed    bool // the clock decides some moves, which a run, whose clock creeps, may make in another order
}

type state struct {
	key      string
	edges    []edge
	from     link  // how it was first reached
	order    int32 // when it was expanded, from 1; or 0
	returned bool  // main has
}

// An edge is one move, and the forced moves after it.
type edge struct {
	printed []string
	to      int32
	move    int32 // an index into the state's Moves
}

// A link names an edge.
type link struct{ state, edge int32 }

func (s *state) final() bool { return s.order > 0 && len(s.edges) == 0 }

const (
	stateBytes = 2*int(unsafe.Sizeof(state{})) + 64 // with its share of the tables
	edgeBytes  = int(unsafe.Sizeof(edge{}))
	linkBytes  = 2 * int(unsafe.Sizeof(link{}))
	lineBytes  = int(unsafe.Sizeof(""))
	turnBytes  = int(unsafe.Sizeof(schedule.Turn{}))

	progressInterval = 100 * time.Millisecond
)

func newSearch(ctx context.Context, p *machine.Program, options Options) *search {
	return &search{
		Options: options, ctx: ctx,
		machine: machine.New(ctx, p, machine.Limits{Work: options.Work, Memory: options.Memory}),
		numbers: map[string]int32{}, troubles: map[machine.Trouble]int32{}, reported: time.Now(),
		remnants: map[machine.Remnant][]link{},
		timed:    options.Timeouts == TimeoutsLast && p.Timed(),
	}
}

func (s *search) run() {
	s.machine.SetTimeouts(s.Timeouts)
	if !s.SkipLeaks {
		s.machine.TrackLeaks()
	}
	s.machine.Start()
	s.rush("")
	s.opening = s.machine.Printed()
	s.save(link{})
	s.label(beginning)
	for len(s.open) > 0 {
		s.expand(s.next())
	}

	// Persistent sets keep every run that ends. In a loop that never does, they may put off
	// some process for ever, and so hide a fault or what becomes of main.
	parts := s.components()
	for number := range int32(len(s.states)) {
		if !parts.of(number).ends {
			s.widen(number)
		}
	}
	for len(s.open) > 0 {
		number := s.next()
		s.expand(number)
		s.widen(number)
	}
}

// next takes turns at the newest states, which reach outcomes soon, and at the oldest,
// so that one endless path does not use up a bounded search.
func (s *search) next() int32 {
	const turn = 512
	return take(&s.open, s.expanded/turn%2 == 1)
}

// take removes the oldest or the newest number from a queue.
func take(queue *[]int32, oldest bool) (number int32) {
	if q, last := *queue, len(*queue)-1; oldest {
		number, *queue = q[0], q[1:]
	} else {
		number, *queue = q[last], q[:last]
	}
	return number
}

func (s *search) expand(number int32) {
	s.machine.Load(s.states[number].key)
	if s.Unreduced {
		s.follow(number, s.machine.Moves())
	} else {
		s.follow(number, s.machine.Persistent())
	}
	s.expanded++
	s.states[number].order = s.expanded
	if s.Progress != nil && time.Since(s.reported) > progressInterval {
		s.Progress(len(s.states))
		s.reported = time.Now()
	}
}

// widen tries the other moves of a state too, unless it can leave them to a state that is expanded later.
func (s *search) widen(number int32) {
	at := s.states[number]
	tried := map[int]bool{}
	for _, e := range at.edges {
		if order := s.states[e.to].order; order == 0 || order > at.order {
			return
		}
		tried[int(e.move)] = true
	}
	s.machine.Load(at.key)
	var others []machine.Move
	for _, move := range s.machine.Moves() {
		if !tried[move.Index] {
			others = append(others, move)
		}
	}
	s.follow(number, others)
}

// follow adds an edge for each of some moves of the state that has just been loaded.
func (s *search) follow(number int32, moves []machine.Move) {
	key := s.states[number].key
	for i, move := range moves {
		if i > 0 {
			s.machine.Load(key)
			move = s.machine.Moves()[move.Index]
		}
		s.machine.Do(move)
		s.rush(key)
		printed := s.machine.Printed()
		s.charge(edgeBytes)
		for _, line := range printed {
			s.charge(lineBytes + len(line))
		}
		by := link{number, int32(len(s.states[number].edges))}
		to := s.save(by)
		s.states[number].edges = append(s.states[number].edges, edge{printed, to, int32(move.Index)})
		s.label(by)
	}
}

// rush makes the forced moves after one from the state with the given key. It stops now and then even so,
// to notice a loop, but seldom enough that saving a large state is a small part of the work.
func (s *search) rush(key string) {
	if s.Unreduced {
		return
	}
	const leastSteps, stepsPerByte = 1000, 4
	m := s.machine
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

// save returns the number of the machine's state, adding it if it is new.
func (s *search) save(from link) int32 {
	saved := s.machine.Save()
	if number, ok := s.numbers[string(saved)]; ok {
		return number
	}
	if len(s.states) == s.MaxStates {
		panic(machine.StateLimit)
	}
	s.charge(stateBytes + len(saved))
	key, number := string(saved), int32(len(s.states))
	s.numbers[key] = number
	s.states, s.open = append(s.states, state{key: key, from: from, returned: s.machine.Returned()}), append(s.open, number)
	for _, trouble := range s.machine.Troubles() {
		if _, known := s.troubles[trouble]; !known {
			s.troubles[trouble] = number
		}
	}
	return number
}

func (s *search) charge(bytes int) {
	if s.bytes += bytes; s.bytes+s.machine.SharedBytes() > s.Memory {
		panic(machine.MemoryLimit)
	}
}

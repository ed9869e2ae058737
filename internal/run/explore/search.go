package explore

import (
	"context"
	"slices"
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
	index    index
	parts    *components // of the graph as it is, or nil
	opening  []string    // the lines printed before the first state
	open     []int32     // the states that have yet to be expanded, oldest first
	expanded int32
	lanes    []*lane
	lines    [][]string // what edges print; the first is nothing

	spareEdges         []edge
	bytes, sharedBytes int
	work, milestones   int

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
	to      int32
	move    int32 // an index into the state's Moves
	printed int32 // an index into the search's lines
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
)

func newSearch(ctx context.Context, p *machine.Program, options Options) *search {
	return &search{
		Options: options, ctx: ctx,
		machine: machine.New(ctx, p, machine.Limits{Work: options.Work, Memory: options.Memory}),
		index:   newIndex(), troubles: map[machine.Trouble]int32{}, reported: time.Now(),
		lines: make([][]string, 1), remnants: map[machine.Remnant][]link{},
		timed: options.Timeouts == TimeoutsLast && p.Timed(),
	}
}

func (s *search) run() {
	s.machine.SetTimeouts(s.Timeouts)
	if !s.SkipLeaks {
		s.machine.TrackLeaks()
	}
	s.machine.Start()
	first := &lane{search: s, machine: s.machine}
	s.lanes = []*lane{first}
	s.rush(s.machine, "")
	first.arrive(arrival{from: -1})
	s.record(first, &first.arrivals[0])
	choose := func(m *machine.Machine) []machine.Move { return m.WithoutTwins(m.Persistent()) }
	if s.Unreduced {
		choose = (*machine.Machine).Moves
	}
	for batch := []int32(nil); len(s.open) > 0; batch = batch[:0] {
		for size := s.batchSize(); len(batch) < size && len(s.open) > 0; {
			batch = append(batch, s.next())
		}
		s.expand(batch, choose)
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
		s.expand([]int32{number}, choose)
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
	s.expand([]int32{number}, func(m *machine.Machine) []machine.Move {
		return slices.DeleteFunc(m.Moves(), func(move machine.Move) bool { return tried[move.Index] })
	})
}

// expand adds an edge for each of some moves of each state.
func (s *search) expand(batch []int32, choose func(*machine.Machine) []machine.Move) {
	s.parts = nil
	for _, l := range s.walk(batch, choose) {
		for i := range l.arrivals {
			s.record(l, &l.arrivals[i])
		}
		for _, number := range l.batch {
			if s.states[number].order == 0 {
				s.expanded++
				s.states[number].order = s.expanded
			}
		}
	}
	s.reportProgress()
}

// record adds an arrival to the graph.
func (s *search) record(l *lane, a *arrival) {
	by := beginning
	if a.from >= 0 {
		by = link{a.from, int32(len(s.states[a.from].edges))}
	}
	to := a.to
	if to < 0 {
		to = s.add(l.keys[a.keyStart:a.keyEnd], a, by)
	}
	lines := int32(0)
	if a.notes != nil {
		lines = s.label(by, a.notes)
	}
	if s.charge(edgeBytes); a.from < 0 {
		s.opening = s.lines[lines]
		return
	}
	edges := &s.states[a.from].edges
	if *edges == nil {
		*edges = carve(&s.spareEdges, int(a.siblings))[:0]
	}
	*edges = append(*edges, edge{to, a.move, lines})
}

// add returns the number of a state, which may be new.
func (s *search) add(saved []byte, a *arrival, from link) int32 {
	if number := s.index.find(s.states, saved, a.hash); number >= 0 {
		return number
	}
	if len(s.states) == s.MaxStates {
		panic(machine.StateLimit)
	}
	s.charge(stateBytes + len(saved))
	key, number := string(saved), int32(len(s.states))
	s.index.add(number, a.hash)
	s.states, s.open = append(s.states, state{key: key, from: from, returned: a.returned}), append(s.open, number)
	if a.notes != nil {
		for _, trouble := range a.notes.troubles {
			if _, known := s.troubles[trouble]; !known {
				s.troubles[trouble] = number
			}
		}
	}
	return number
}

// carve cuts a small slice from a large one.
func carve[T any](spare *[]T, n int) []T {
	const chunk = 1024
	if len(*spare) < n {
		*spare = make([]T, max(n, chunk))
	}
	carved := (*spare)[:n:n]
	*spare = (*spare)[n:]
	return carved
}

func (s *search) charge(bytes int) {
	if s.bytes += bytes; s.bytes+s.sharedBytes > s.Memory {
		panic(machine.MemoryLimit)
	}
}

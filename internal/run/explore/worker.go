package explore

import (
	"sync"
	"sync/atomic"

	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/state"
)

// The workers of a batch only read the graph and the catalog. What they find is added afterwards, in the order of the
// batch, and a state for which the catalog lacks something is expanded then. So the graph is the same on any number of cores.

// A worker expands states, and holds what it has found in the batch at hand.
type worker struct {
	search   *search
	state    *state.State
	moves    []state.Move
	options  []int32
	arrivals []arrival
	keys     []byte
	printed  []string
	events   []state.Event
}

// An expansion is the edges of one state that have yet to be added.
type expansion struct {
	worker       *worker
	arrivals     []arrival
	sets         int32
	full, waited bool
	work         int
}

// An arrival is one such edge.
type arrival struct {
	process, option int32
	to              int32 // or -1 if its key was not in the graph
	hash            uint32
	main            state.MainFate
	key             []byte
	printed         []string
	events          []state.Event
	cutShort        bool // there are more forced moves
	learned         int  // how many of its transitions were new to the catalog
}

func (s *search) newWorker() *worker { return &worker{search: s, state: state.New(s.catalog)} }

func (w *worker) clear() {
	w.arrivals, w.keys = w.arrivals[:0], w.keys[:0]
	w.printed, w.events = w.printed[:0], w.events[:0]
}

// expand adds the next persistent set of each state to the graph.
func (s *search) expand(batch []int32) {
	s.parts = nil
	found := s.expandInParallel(batch)
	for i, number := range batch {
		if found == nil || found[i].worker == nil {
			s.sequential.clear()
			s.record(number, s.sequential.expand(number))
		} else {
			s.record(number, found[i])
		}
	}
}

// expandInParallel returns nil if that is not worth it. A state that has missed something gets the zero expansion.
func (s *search) expandInParallel(batch []int32) []expansion {
	const share = 16 // states that a worker takes at a time
	cores := min(s.Cores, len(batch)/(2*share))
	if cores < 2 {
		return nil
	}
	for len(s.parallel) < cores {
		w := s.newWorker()
		w.state.ReadOnly = true
		s.parallel = append(s.parallel, w)
	}
	found := make([]expansion, len(batch))
	var taken atomic.Int64
	var bug atomic.Value
	work := func(w *worker) {
		defer func() {
			if cause := recover(); cause != nil {
				bug.Store([]any{cause})
			}
		}()
		w.clear()
		for len(w.keys) < s.Memory/8 {
			end := int(taken.Add(share))
			if end-share >= len(batch) {
				return
			}
			for i := end - share; i < min(end, len(batch)); i++ {
				found[i] = w.expand(batch[i])
			}
		}
	}
	var others sync.WaitGroup
	for _, w := range s.parallel[1:cores] {
		others.Go(func() { work(w) })
	}
	work(s.parallel[0])
	others.Wait()
	if causes, ok := bug.Load().([]any); ok {
		panic(causes[0])
	}
	return found
}

// expand follows the next persistent set of a state. While each edge only leads back to the state, it goes on to the next.
func (w *worker) expand(number int32) expansion {
	n := &w.search.nodes[number]
	at := w.state
	workBefore, first := at.Work, len(w.arrivals)
	at.Load(n.key)
	for range n.sets {
		w.moves, _ = at.NextPersistent(w.moves[:0])
	}
	x := expansion{worker: w, sets: n.sets, full: n.full}
	for leaves := false; !leaves && !x.waited; at.Rewind() {
		w.chooseMoves(&x)
		for i, move := range w.moves {
			at.Rewind()
			learned := at.Learned
			at.Do(move)
			cutShort := w.search.makeForcedMoves(at)
			key := at.Encode()
			if at.Missed {
				return expansion{}
			}
			to := w.arrive(key, arrival{process: move.Process, option: w.options[i], cutShort: cutShort, learned: at.Learned - learned})
			leaves = leaves || to != number
		}
	}
	x.arrivals = w.arrivals[first:]
	x.work = at.Work - workBefore
	return x
}

// chooseMoves widens the set of moves that are tried. When all have been, what is left is to let time pass.
func (w *worker) chooseMoves(x *expansion) {
	at := w.state
	w.moves, w.options = w.moves[:0], w.options[:0]
	switch {
	case x.full:
		w.moves = append(w.moves, state.TimePasses)
		x.waited = true
	case w.search.Unreduced:
		w.moves = at.AllMoves(w.moves)
		x.full = true
	default:
		w.moves, x.full = at.NextPersistent(w.moves)
	}
	x.sets++
	timeMayPass := w.search.timed && at.HasTimer()
	x.waited = x.waited || x.full && !timeMayPass
	for _, move := range w.moves {
		w.options = append(w.options, at.Option(move))
	}
}

// arrive keeps an edge to the state that has just been encoded, and returns its number if it has one.
func (w *worker) arrive(key []byte, a arrival) int32 {
	s, at := w.search, w.state
	a.hash = hashOf(key)
	a.main = at.Main.Fate
	a.to = s.index.find(s.nodes, key, a.hash)
	if a.to < 0 {
		a.key = keep(&w.keys, key)
	}
	a.printed = keep(&w.printed, at.Printed)
	a.events = keep(&w.events, s.wantedOf(at.Events))
	w.arrivals = append(w.arrivals, a)
	if !at.ReadOnly && len(w.keys) > s.Memory {
		panic(machine.MemoryLimit)
	}
	return a.to
}

// keep copies some items to the end of a worker's memory.
func keep[T any](memory *[]T, items []T) []T {
	if len(items) == 0 {
		return nil
	}
	start := len(*memory)
	*memory = append(*memory, items...)
	return (*memory)[start:]
}

// record adds an expansion to the graph.
func (s *search) record(from int32, x expansion) {
	s.reserveEdges(from, len(x.arrivals))
	for i := range x.arrivals {
		a := &x.arrivals[i]
		by := link{from, int32(len(s.nodes[from].edges))}
		e := edge{to: a.to, process: a.process, option: a.option}
		if e.to < 0 {
			e.to = s.numberOf(a, by)
		}
		if a.printed != nil || a.events != nil {
			e.printed = s.label(by, a.printed, a.events)
		}
		s.nodes[from].edges = append(s.nodes[from].edges, e)
	}
	n := &s.nodes[from]
	n.sets = x.sets
	n.full, n.waited = x.full, x.waited
	s.workDone += x.work
	s.checkBounds()
}

// numberOf returns the number of the state at which an edge arrives, which may be new.
func (s *search) numberOf(a *arrival, by link) int32 {
	number := s.index.find(s.nodes, a.key, a.hash)
	if number >= 0 {
		return number
	}
	if len(s.nodes) == s.MaxStates {
		panic(machine.StateLimit)
	}
	if len(a.key)*loadedBytesPerKeyByte > s.Memory {
		panic(machine.MemoryLimit)
	}
	number = s.addNode(a.key, a.hash, a.main, by)
	s.openState(number, by.node, a)
	return number
}

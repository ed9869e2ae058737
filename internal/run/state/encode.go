package state

import (
	"encoding/binary"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// A key is a sequence of numbers: whether any process has faulted and what has become of main, and then each process
// that nothing before it has led to, main first. A process is the ID of its shape and the numbers of its places, which
// are given out in the order of mention. After it come the places that it is the first to mention, each with its messages.
// An actor is written where its mailbox is.

// The kinds of place in a key.
const (
	plainPlace   = iota // an unbounded channel that is open, or the mailbox of an actor that is gone
	limitedPlace        // a channel; its bound follows, and whether it is closed
	livePlace           // its actor follows
	dormantPlace
	returnedPlace
	crashedPlace // the ID of the crash follows, or 0 once it has been caught

	libraryPlace = 8 // is added to the kind
)

type encoder struct {
	key      []byte
	numbers  []int32 // by place: its number in the key from 1, or 0
	places   []int32 // by number
	written  int     // how many of those have had their contents written
	order    []int32 // the processes, as the key has them
	done     []bool  // by process
	unsorted []unsorted

	dropped  []int32
	idle     []uint8
	holders  []int32 // by place: how many processes and messages refer to it
	mentions []int32
	counted  bool // mentions is for the state that was loaded last
}

// Encode returns a key from which [State.Load] makes the state again. It is valid until the next call.
//
// States have the same key if they differ only in the names of processes and channels, in variables that will not
// be read, in buffers that nobody can take from, or in processes that can never move again. Those become Events.
func (s *State) Encode() []byte {
	if s.Missed {
		return nil
	}
	s.prune()
	for s.dropUnusedEntries() {
		s.changed()
		s.prune()
	}
	e := &s.encoder
	e.key, e.places = e.key[:0], e.places[:0]
	e.order, e.written = e.order[:0], 0
	e.numbers = resized(e.numbers, len(s.places))
	e.done = resized(e.done, len(s.processes))
	s.encodeMain()
	s.encodeOthers()
	s.Work += len(e.key)/2 + len(e.order)
	s.changed()
	return e.key
}

// Order returns the processes of the state that has just been encoded, in the order in which loading it will list them.
func (s *State) Order() []int32 { return s.encoder.order }

func (e *encoder) put(n int32) {
	if n < 0x80 {
		e.key = append(e.key, byte(n))
	} else {
		e.key = binary.AppendUvarint(e.key, uint64(n))
	}
}

func (e *encoder) putPlaces(places []int32) {
	for _, at := range places {
		if e.numbers[at] == 0 {
			e.places = append(e.places, at)
			e.numbers[at] = int32(len(e.places))
		}
		e.put(e.numbers[at] - 1)
	}
}

func (s *State) putShape(shape *machine.Shape) {
	if shape.ID == 0 && s.mayAdd() {
		s.catalog.KeepShape(shape)
	}
	s.encoder.put(shape.ID)
}

func (s *State) putMessage(message *machine.Message) {
	if message.ID == 0 && s.mayAdd() {
		s.catalog.KeepMessage(message)
	}
	s.encoder.put(message.ID)
}

// mayAdd is asked before anything is added to the catalog.
func (s *State) mayAdd() bool {
	s.Missed = s.Missed || s.ReadOnly
	return !s.ReadOnly
}

func bit(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

func (s *State) encodeMain() {
	s.encoder.put(int32(s.Main.Fate)<<1 | bit(s.Faulted))
	switch s.Main.Fate {
	case MainReturned, MainCrashed:
		s.putMessage(s.Main.Result)
	case MainStuck, MainAwaitsIdle:
		s.putShape(s.Main.Shape)
	case MainRuns:
		s.encodeRoot(0) // it comes first in a snapshot and in a key, and processes never change places
	}
}

// encodeRoot writes a process, and all that it leads to.
func (s *State) encodeRoot(index int32) {
	e := &s.encoder
	if s.program.Actors {
		e.putPlaces(s.processes[index].places[:1])
	} else {
		s.encodeProcess(index, 0)
	}
	for ; e.written < len(e.places); e.written++ {
		if s.program.Actors {
			s.encodeMailbox(e.places[e.written])
		} else {
			s.encodeChannel(e.places[e.written])
		}
	}
}

// encodeProcess leaves out so many of the first places.
func (s *State) encodeProcess(index int32, from int) {
	p := &s.processes[index]
	s.encoder.list(index)
	s.putShape(p.shape)
	s.encoder.putPlaces(p.places[from:])
}

func (e *encoder) list(index int32) {
	e.done[index] = true
	e.order = append(e.order, index)
}

func (s *State) encodeQueue(queue []machine.Held) {
	s.encoder.put(int32(len(queue)))
	for i := range queue {
		s.putMessage(queue[i].Message)
		s.encoder.putPlaces(queue[i].Places)
	}
}

func (s *State) encodeMailbox(at int32) {
	e, c := &s.encoder, &s.places[at]
	library := bit(c.library) * libraryPlace
	switch {
	case c.hasReader:
		e.put(livePlace | library)
		s.encodeProcess(c.owner, 1)
	case s.reach.uses[at].take == 0 || c.fate == undecided:
		e.put(plainPlace | library)
		return
	case c.fate == dormant:
		e.put(dormantPlace | library)
		return
	case c.fate == returned:
		e.put(returnedPlace | library)
	case c.owner == none:
		e.put(crashedPlace | library)
		e.put(0)
	default:
		e.put(crashedPlace | library)
		e.put(s.processes[c.owner].crash)
		e.list(c.owner)
	}
	s.encodeQueue(c.queue)
}

func (s *State) encodeChannel(at int32) {
	e, c := &s.encoder, &s.places[at]
	u := &s.reach.uses[at]
	if u.all() == 0 {
		e.key = append(e.key, plainPlace, 0)
		return
	}
	if c.bound == 0 && !c.closed {
		e.put(plainPlace)
	} else {
		e.put(limitedPlace)
		e.put(c.bound)
		e.put(bit(c.closed))
	}
	if u.take != 0 {
		s.encodeQueue(c.queue)
		return
	}
	// Nobody will see the values, but it may still matter how many there are.
	count := 0
	if c.bound > 0 {
		count = len(c.queue)
	} else if u.await != 0 {
		count = min(len(c.queue), 1)
	}
	e.put(int32(count))
	for range count {
		e.put(s.catalog.Unit.ID)
	}
}

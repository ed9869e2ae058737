// Package state holds one state of a search in collapsed form, makes its moves, and finds which of them need be tried.
//
// As in SPIN's collapse compression, each process and each message is stored once, in a [machine.Catalog], with slots
// where it has references. A state then says only which places fill those slots, so it is a short list of numbers.
// A move looks up how its process goes on, and rewrites the few entries that it touches.
package state

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// A State is a state of a program, with the memory in which to work on it. It is loaded again and again.
type State struct {
	contents
	saved   contents // as it was loaded
	catalog *machine.Catalog
	program *code.Program

	// ReadOnly forbids adding to the catalog, so that several states can share it. A state that would
	// have to is Missed, and is of no use until it is loaded again.
	ReadOnly, Missed bool
	// Work counts what has been done outside the catalog, in the units of [machine.Limits].
	Work int
	// Learned counts the transitions that it has added to the catalog.
	Learned int

	// What has happened since the state was loaded or rewound.
	Printed []string
	Events  []Event
	// Schedule, unless it is nil, gets the moves that are made. Observe, likewise, hears of each transition.
	Schedule *schedule.Schedule
	Observe  func(process int32, from *machine.Shape, by *machine.Transition)
	// Passing, unless it is nil, hears a number after each round of forced moves, which seldom repeats unless the state does.
	Passing func(fingerprint uint64)

	size          int // how many entries it had when it was loaded
	created       int // the number of the latest process
	numbers       arena[int32]
	messages      arena[machine.Held]
	known         []int32 // spare, for a transition's places
	tried         []bool  // by process: it is in the persistent set
	survey        survey
	reach         reach
	encoder       encoder
	workBound     int  // of the forced moves that are being made
	isLongStretch bool // they have gone on for some rounds
	growth        int  // the entries that those have added
}

// contents is what a move changes.
type contents struct {
	processes []process
	places    []place
	Main      Main
	Faulted   bool // some process has, whether or not that was caught

	// touched has a bit for each process that may have a private move. A bit stands for every 64th process.
	touched uint64

	// fingerprint is the sum of the hashes of the shapes and of the messages, so it seldom repeats unless the state does.
	fingerprint uint64
}

// A process has a shape, unless it has ended. One that has crashed stays until its fault is caught or given up.
type process struct {
	shape  *machine.Shape
	places []int32 // by slot; an actor's own mailbox is first. They are never written, only replaced
	number int32   // as in a schedule, if the state has come from a snapshot
	crash  int32   // an ID from the catalog, or 0
	isMain bool
}

// A place is a channel's buffer, or an actor's mailbox.
type place struct {
	queue     []machine.Held // or, once the actor has ended, its result or its Failed alone
	owner     int32          // the process, or none
	bound     int32          // one more than the capacity, or 0
	fate      fate
	closed    bool
	hasReader bool // its owner has not ended
	library   bool // its actor is one of the library's
}

const (
	none     = -1
	everyone = ^uint64(0)
)

// A fate is what has become of an actor that is no longer in the state, as far as a wait or a watch cares.
type fate uint8

const (
	undecided fate = iota // or it waits for ever
	dormant               // it is idle for good
	returned
	crashed
)

// Main says what has become of the main process.
type Main struct {
	Fate   MainFate
	Result *machine.Message // its value, or its Failed
	Shape  *machine.Shape   // in which it waits for ever
}

// A MainFate is a kind of [Main].
type MainFate uint8

// The fates.
const (
	MainRuns MainFate = iota // or waits, and might be woken
	MainReturned
	MainCrashed
	MainStuck      // nothing can wake it
	MainAwaitsIdle // likewise, but it waits for an idle actor, which is a deadlock only if nothing else moves
)

// An Event is a verdict that has become certain on the way to a state, which no longer has the process.
// Whether a leak counts depends on what becomes of main.
type Event struct {
	machine.Trouble
	Tag     int64 // of an unread message
	Process int32 // its number, if the state has come from a snapshot
}

// New returns a state that has yet to be loaded.
func New(catalog *machine.Catalog) *State {
	return &State{catalog: catalog, program: catalog.Program()}
}

// Restore makes it the state of a snapshot.
func (s *State) Restore(from *machine.Snapshot) {
	s.clear()
	s.created = from.Created
	s.size = len(from.Processes) + len(from.Places)
	s.Faulted = from.Faulted
	for _, at := range from.Places {
		restored := place{queue: slices.Clip(at.Messages), owner: none, bound: at.Bound, closed: at.Closed, library: at.Library}
		if at.Returned {
			restored.fate = returned
		} else if at.Crashed {
			restored.fate = crashed
		}
		s.places = append(s.places, restored)
	}
	for _, p := range from.Processes {
		restored := process{shape: p.Shape, places: p.Places, number: int32(p.Number), isMain: p.Main}
		if p.Shape == nil {
			restored.crash = s.catalog.CrashID(p.Crash)
		}
		s.admit(restored)
	}
	if from.MainCrashed {
		s.Main = Main{Fate: MainCrashed, Result: from.MainResult}
	} else if from.MainResult != nil {
		s.Main = Main{Fate: MainReturned, Result: from.MainResult}
	}
	s.Printed = append(s.Printed, from.Printed...)
	for _, span := range from.Uncaught {
		s.note(machine.Uncaught, span, none)
	}
	for _, tag := range from.Unread {
		s.noteUnread(tag)
	}
}

func (s *State) clear() {
	s.contents = contents{processes: s.processes[:0], places: s.places[:0]}
	s.numbers.reset()
	s.messages.reset()
	s.beginEdge()
}

func (s *State) beginEdge() {
	s.Missed = false
	s.Printed = s.Printed[:0]
	s.Events = s.Events[:0]
	s.changed()
}

// changed is called when what is known of the state's moves may no longer hold.
func (s *State) changed() {
	s.survey.valid = false
	s.reach.valid = false
}

// Rewind puts the state back as it was loaded.
func (s *State) Rewind() {
	s.copyFrom(&s.saved)
	s.numbers.rewind()
	s.messages.rewind()
	s.beginEdge()
}

func (c *contents) copyFrom(other *contents) {
	processes := append(c.processes[:0], other.processes...)
	places := append(c.places[:0], other.places...)
	*c = *other
	c.processes, c.places = processes, places
}

func (s *State) admit(p process) int32 {
	index := int32(len(s.processes))
	if s.program.Actors {
		mailbox := &s.places[p.places[0]]
		mailbox.owner, mailbox.hasReader = index, p.shape != nil
	}
	if p.shape != nil {
		s.fingerprint += p.shape.Hash
	}
	s.processes = append(s.processes, p)
	s.touch(index)
	s.growth++
	return index
}

func (s *State) touch(index int32) { s.touched |= 1 << (index % 64) }

func (s *State) newPlace(bound int32) int32 {
	s.places = append(s.places, place{owner: none, bound: bound})
	s.growth++
	return int32(len(s.places) - 1)
}

func (s *State) note(kind machine.Kind, span syntax.Span, process int32) {
	s.Events = append(s.Events, Event{Trouble: machine.Trouble{Span: span, Kind: kind}, Process: process})
}

func (s *State) noteUnread(tag int64) {
	unread := Event{Trouble: machine.Trouble{Kind: machine.Unread}, Tag: tag, Process: none}
	if last := len(s.Events) - 1; last < 0 || s.Events[last] != unread {
		s.Events = append(s.Events, unread)
	}
}

// Outcome returns that of a run that ends in this state, but for its Output.
func (s *State) Outcome() schedule.Outcome {
	outcome := schedule.Outcome{Finished: s.Main.Fate == MainReturned, Fault: s.Faulted}
	if outcome.Finished {
		outcome.Value = s.catalog.Show(s.Main.Result)
	}
	return outcome
}

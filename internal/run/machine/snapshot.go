package machine

import (
	"maps"
	"slices"

	"github.com/metaphor/metaphor/syntax"
)

// A Snapshot is the state of a run, in the terms of a catalog. Its places are numbered from 0.
type Snapshot struct {
	Processes []ProcessSnapshot
	Places    []PlaceSnapshot
	Created   int // the number of the latest process

	MainResult  *Message // what main has returned, or its Failed; nil if it has not ended
	MainCrashed bool
	Faulted     bool
	Uncaught    []syntax.Span
	Unread      []int64 // the tags of the messages that the user's actors have ended without reading
	Printed     []string
}

// A ProcessSnapshot is a process that has not ended, or else a crashed actor whose fault nobody has been given.
type ProcessSnapshot struct {
	Shape  *Shape  // nil if it has crashed
	Places []int32 // by slot
	Number int     // as in a schedule
	Main   bool
	Crash  syntax.Span
}

// A PlaceSnapshot is a buffer or a mailbox.
type PlaceSnapshot struct {
	Messages []Held // or, once the actor has ended, its result or its Failed alone
	Bound    int32  // one more than the capacity, or 0
	Closed   bool
	Returned bool
	Crashed  bool
	Library  bool // it is the mailbox of one of the library's actors
}

// Capture freezes the state of a machine between two turns. The run can go on as if it had not.
func (c *Catalog) Capture(m *Machine) *Snapshot {
	c.freezer.owner = m
	defer func() { c.freezer.owner = c.machine }()
	s := capture{Catalog: c, numbers: map[*place]int32{}}
	s.Created = m.created
	s.Printed = m.output
	s.addProcesses(m)
	s.addFaults(m)
	for len(s.Places) < len(s.found) {
		s.addPlace(s.found[len(s.Places)])
	}
	if m.finished {
		s.MainResult = c.message(m.result)
	}
	for _, mail := range m.lost {
		s.Unread = append(s.Unread, mail.tags...)
	}
	return &s.Snapshot
}

type capture struct {
	*Catalog
	Snapshot
	numbers map[*place]int32
	found   []*place
}

func (s *capture) numbered(places []*place) []int32 {
	numbers := make([]int32, len(places))
	for i, at := range places {
		number, known := s.numbers[at]
		if !known {
			number = int32(len(s.found))
			s.numbers[at] = number
			s.found = append(s.found, at)
		}
		numbers[i] = number
	}
	return numbers
}

func (s *capture) addProcesses(m *Machine) {
	for _, p := range m.byNumber() {
		m.spend(workPerEntry / 2)
		s.freezer.process(p)
		places := s.numbered(s.freezer.places)
		s.Processes = append(s.Processes, ProcessSnapshot{Shape: s.shape(p), Places: places, Number: p.number, Main: p == m.main})
	}
}

func (s *capture) addFaults(m *Machine) {
	s.Faulted = m.faulted
	for _, pc := range m.faultSites() {
		s.Uncaught = append(s.Uncaught, m.program.Spans[pc])
	}
	byNumber := func(a, b crash) int { return a.process.number - b.process.number }
	for _, at := range slices.SortedFunc(maps.Values(m.unwatched), byNumber) {
		mailbox := s.numbered([]*place{at.process.mailbox})
		s.Processes = append(s.Processes, ProcessSnapshot{Places: mailbox, Number: at.process.number, Crash: m.program.Spans[at.pc]})
	}
	if m.mainFailure.ref != nil {
		s.MainResult, s.MainCrashed = s.message(m.mainFailure), true
	}
}

func (s *capture) addPlace(at *place) {
	s.freezer.owner.spend(workPerEntry / 4)
	frozen := PlaceSnapshot{Bound: at.bound, Closed: at.closed, Returned: at.fate == finished, Crashed: at.fate == crashed, Library: s.machine.isLibrarys(at)}
	for _, v := range at.messages() {
		s.freezer.owner.spend(workPerEntry / 4)
		message := s.message(v)
		frozen.Messages = append(frozen.Messages, Held{message, s.numbered(s.freezer.places)})
	}
	s.Places = append(s.Places, frozen)
}

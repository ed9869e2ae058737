package state

import (
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/syntax"
)

// A Member is a process of a loaded state, or else a crashed actor whose fault may yet be caught.
type Member struct {
	Shape  *machine.Shape // nil if it has crashed
	Crash  syntax.Span
	IsMain bool
	Unread []int64 // the tags of the messages in its mailbox, unless that is the library's
}

// Members returns how many there are.
func (s *State) Members() int32 { return int32(len(s.processes)) }

// Member describes one.
func (s *State) Member(index int32) Member {
	p := &s.processes[index]
	member := Member{Shape: p.shape, IsMain: p.isMain}
	if p.crash != 0 {
		member.Crash = s.catalog.CrashSpan(p.crash)
	}
	if p.shape != nil && s.program.Actors && !s.mailboxOf(p).library {
		for _, message := range s.mailboxOf(p).queue {
			member.Unread = append(member.Unread, message.Tag)
		}
	}
	return member
}

// Backlog returns the most values that one buffer or mailbox holds.
func (s *State) Backlog() (most int) {
	for i := range s.places {
		most = max(most, len(s.places[i].queue))
	}
	return most
}

// Numbers returns the number of each member, for a state that has been loaded with them.
func (s *State) Numbers() []int32 {
	numbers := make([]int32, len(s.processes))
	for i := range s.processes {
		numbers[i] = s.processes[i].number
	}
	return numbers
}

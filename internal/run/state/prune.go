package state

import (
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// prune takes out the processes that nothing can wake, and the faults that nothing can watch, and notes a verdict on each.
func (s *State) prune() {
	s.findReach()
	e := &s.encoder
	e.dropped = e.dropped[:0]
	for i := range int32(len(s.processes)) {
		p := &s.processes[i]
		switch {
		case p.crash != 0 && s.reach.uses[p.places[0]].take == 0:
			s.note(machine.Uncaught, s.catalog.CrashSpan(p.crash), p.number)
			p.crash = 0
			s.mailboxOf(p).owner = none
		case p.shape != nil && s.reach.wakers[i] == 0:
			e.dropped = append(e.dropped, i)
		}
	}
	if len(e.dropped) == 0 {
		return
	}
	idle := s.FindIdle(func(int32) (moves, serves bool) { return false, false })
	for _, index := range e.dropped {
		s.judgeDropped(index, idle)
	}
	for _, index := range e.dropped {
		p := &s.processes[index]
		if s.program.Actors {
			mailbox := s.mailboxOf(p)
			s.loseMail(mailbox)
			mailbox.owner = none
			if idle.Is(index) {
				mailbox.fate = dormant
			}
		}
	}
	for _, index := range e.dropped {
		s.processes[index].shape = nil
	}
}

func (s *State) judgeDropped(index int32, idle Idleness) {
	p := &s.processes[index]
	switch {
	case p.isMain && idle.AwaitsIdle(index):
		s.Main = Main{Fate: MainAwaitsIdle, Shape: p.shape}
	case p.isMain:
		s.Main = Main{Fate: MainStuck, Shape: p.shape}
		s.note(machine.Deadlocked, p.shape.Span, p.number)
	case !idle.Is(index):
		s.note(machine.Leaked, p.shape.Span, p.number)
	case !p.shape.InLibrary:
		s.note(machine.Idle, p.shape.Span, p.number)
	}
}

// Idleness tells which processes are idle, among those that never move again.
type Idleness struct {
	state *State
	// conduct says whether a process keeps moving, or can still end, and if so whether it serves.
	conduct func(index int32) (moves, serves bool)
}

// FindIdle prepares to answer for the state as it is.
func (s *State) FindIdle(conduct func(index int32) (moves, serves bool)) Idleness {
	s.encoder.idle = resized(s.encoder.idle, len(s.processes))
	return Idleness{s, conduct}
}

// What is known of whether a watcher is idle.
const (
	notAsked = iota
	notIdle
	isIdle
)

// Is reports whether a process that never moves again is idle.
func (q Idleness) Is(index int32) bool {
	s, known := q.state, q.state.encoder.idle
	var watchers []int32
	answer := false
	for {
		p := &s.processes[index]
		if known[index] != notAsked {
			answer = known[index] == isIdle
			break
		}
		if p.shape.Action != machine.Watches {
			answer = s.awaitsMessage(p)
			break
		}
		known[index] = notIdle // which is the answer if they watch each other in a ring
		watchers = append(watchers, index)
		target, isSettled, isWell := q.targetOf(p)
		if isSettled {
			answer = isWell
			break
		}
		index = target
	}
	for _, watcher := range watchers {
		if answer {
			known[watcher] = isIdle
		}
	}
	return answer
}

// AwaitsIdle reports whether a process waits for, or watches, one that is idle or serves.
func (q Idleness) AwaitsIdle(index int32) bool {
	p := &q.state.processes[index]
	if p.shape.Action != machine.Waits && p.shape.Action != machine.Watches {
		return false
	}
	target, isSettled, isWell := q.targetOf(p)
	if isSettled {
		return isWell
	}
	return q.Is(target)
}

// targetOf returns the actor that p waits for or watches. If that has left the state or moves, it settles whether it is idle or serves.
func (q Idleness) targetOf(p *process) (target int32, isSettled, isWell bool) {
	mailbox := q.state.placeAt(p, p.shape.Target)
	if !mailbox.hasReader {
		return none, true, mailbox.fate == dormant
	}
	moves, serves := q.conduct(mailbox.owner)
	return mailbox.owner, moves, serves
}

// awaitsMessage reports whether p is at the head of an endless loop, where a message could still come.
func (s *State) awaitsMessage(p *process) bool {
	if !p.shape.AtHead || p.shape.Action != machine.Offers {
		return p.shape.AtHead
	}
	for _, o := range p.shape.Offers {
		if o.Role == code.Taker && !s.placeAt(p, o.Slot).closed {
			return true
		}
	}
	return false
}

package state

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// A Move is one way for a state to go on: a move of a process, a meeting of a giver and a taker, or a stretch of silent steps.
type Move struct {
	Process int32
	offer   int32 // an index into the shape's, or else timeOut
	taker   int32 // in a meeting; or none
	taken   int32 // the taker's offer
}

const timeOut = -1

// TimePasses is the move by which the clock jumps to the earliest deadline, although some process could go on.
var TimePasses = Move{Process: none, taker: none}

// A survey lists the processes that can move, and who waits on each place.
type survey struct {
	valid   bool
	movers  []int32
	isMover []bool
	first   []int32 // by list: one more than an index into waiters, or 0
	waiters []waiter

	// Spare memory.
	spare  []Move
	forced []Move
	chosen []int32
}

// A waiter is an offer that a process makes, or its wait for an actor to end.
type waiter struct {
	process, offer int32
	role           code.Role
	next           int32 // like survey.first
}

// meets reports whether values cross the channel only when a giver meets a taker.
func (c *place) meets() bool { return c.bound == 1 && !c.closed }

// ready reports whether a process in some role can go on without a partner.
func (c *place) ready(as code.Role) bool {
	switch as {
	case code.Taker:
		return len(c.queue) > 0
	case code.Giver:
		return c.bound == 0 || c.closed || len(c.queue) < int(c.bound)-1
	}
	return c.closed && len(c.queue) == 0
}

func (s *State) placeAt(p *process, slot int32) *place { return &s.places[p.places[slot]] }
func (s *State) mailboxOf(p *process) *place           { return s.placeAt(p, 0) }

// movers returns the processes that can go on. If none can, it lets time pass.
func (s *State) movers() []int32 {
	if s.survey.valid {
		return s.survey.movers
	}
	s.takeSurvey()
	if len(s.survey.movers) == 0 && s.HasTimer() {
		s.passTime()
		s.takeSurvey()
	}
	return s.survey.movers
}

func (s *State) takeSurvey() {
	v := &s.survey
	s.Work += len(s.processes)
	v.first = resized(v.first, 2*len(s.places))
	v.waiters = v.waiters[:0]
	for i := len(s.processes) - 1; i >= 0; i-- { // so that each list is in order
		p := &s.processes[i]
		if p.shape == nil {
			continue
		}
		for k := len(p.shape.Offers) - 1; k >= 0; k-- {
			o := &p.shape.Offers[k]
			v.enlist(p.places[o.Slot], waiter{process: int32(i), offer: int32(k), role: o.Role})
		}
		if p.shape.Action == machine.Waits || p.shape.Action == machine.Watches {
			v.enlist(p.places[p.shape.Target], waiter{process: int32(i)})
		}
	}
	v.movers = v.movers[:0]
	v.isMover = resized(v.isMover, len(s.processes))
	for i := range int32(len(s.processes)) {
		if s.processes[i].shape != nil && s.canMove(i) {
			v.movers = append(v.movers, i)
			v.isMover[i] = true
		}
	}
	v.valid = true
}

func (v *survey) enlist(at int32, w waiter) {
	list := listOf(at, w.role == code.Giver)
	w.next = v.first[list]
	v.waiters = append(v.waiters, w)
	v.first[list] = int32(len(v.waiters))
}

// listOf numbers the two lists of a place: that of its givers, and that of its other waiters.
func listOf(at int32, givers bool) int32 { return 2*at + bit(givers) }

// firstOpposite returns where the list starts in which the partners for an offer are.
func (s *State) firstOpposite(index int32, o *machine.Offer) int32 {
	return s.survey.first[listOf(s.processes[index].places[o.Slot], o.Role == code.Taker)]
}

func (s *State) canMove(index int32) bool {
	p := &s.processes[index]
	if p.shape.Action != machine.Offers {
		return s.canAct(p)
	}
	for i := range p.shape.Offers {
		o := &p.shape.Offers[i]
		c := s.placeAt(p, o.Slot)
		if c.ready(o.Role) || c.meets() && s.hasPartner(index, o) {
			return true
		}
	}
	return isDue(p.shape)
}

// isDue reports whether a process's "else", "after" or sleep need wait no longer.
func isDue(shape *machine.Shape) bool { return shape.HasElse || shape.Timed && shape.Remaining == 0 }

// canAct is for a process that makes no offers, and so has one move at most.
func (s *State) canAct(p *process) bool {
	switch p.shape.Action {
	case machine.Looks:
		return p.shape.Index < len(s.mailboxOf(p).queue) || isDue(p.shape)
	case machine.Receives:
		return len(s.mailboxOf(p).queue) > 0
	case machine.Sleeps:
		return isDue(p.shape)
	case machine.Waits:
		return s.placeAt(p, p.shape.Target).fate == returned
	case machine.Watches:
		return s.placeAt(p, p.shape.Target).fate >= returned
	}
	return true
}

func (s *State) hasPartner(index int32, o *machine.Offer) bool {
	v := &s.survey
	for next := s.firstOpposite(index, o); next != 0; next = v.waiters[next-1].next {
		s.Work++
		if s.mayMeet(index, o.Role, &v.waiters[next-1]) {
			return true
		}
	}
	return false
}

// mayMeet reports whether a process in some role can meet a waiter on the same channel. Two that will not wait never do.
func (s *State) mayMeet(index int32, as code.Role, w *waiter) bool {
	opposite := as != code.Closer && w.role != code.Closer && w.role != as
	return opposite && w.process != index && (!s.processes[index].shape.HasElse || !s.processes[w.process].shape.HasElse)
}

// appendMoves adds the moves of a mover. A meeting is among its giver's, and among its taker's too if bothSides is set.
func (s *State) appendMoves(moves []Move, index int32, bothSides bool) []Move {
	p := &s.processes[index]
	if p.shape.Action != machine.Offers {
		return append(moves, s.onlyMove(index))
	}
	before := len(moves)
	for i := range p.shape.Offers {
		o := &p.shape.Offers[i]
		if s.placeAt(p, o.Slot).ready(o.Role) {
			moves = append(moves, Move{Process: index, offer: int32(i), taker: none})
		}
	}
	if len(moves) == before && isDue(p.shape) { // a partner does not count as ready
		moves = append(moves, Move{Process: index, offer: timeOut, taker: none})
	}
	for i := range p.shape.Offers {
		o := &p.shape.Offers[i]
		if s.placeAt(p, o.Slot).meets() && (o.Role == code.Giver || bothSides) {
			moves = s.appendMeetings(moves, index, int32(i))
		}
	}
	return moves
}

// onlyMove is for a mover that makes no offers.
func (s *State) onlyMove(index int32) Move {
	p := &s.processes[index]
	move := Move{Process: index, taker: none}
	if p.shape.Action == machine.Looks && p.shape.Index == len(s.mailboxOf(p).queue) {
		move.offer = timeOut
	}
	return move
}

func (s *State) appendMeetings(moves []Move, index, offer int32) []Move {
	v, p := &s.survey, &s.processes[index]
	o := &p.shape.Offers[offer]
	for next := s.firstOpposite(index, o); next != 0; next = v.waiters[next-1].next {
		s.Work++
		w := &v.waiters[next-1]
		switch {
		case !s.mayMeet(index, o.Role, w):
		case o.Role == code.Giver:
			moves = append(moves, Move{index, offer, w.process, w.offer})
		default:
			moves = append(moves, Move{w.process, w.offer, index, offer})
		}
	}
	return moves
}

// soleMove returns the move of a mover that takes part in just one.
func (s *State) soleMove(index int32) (Move, bool) {
	s.survey.spare = s.appendMoves(s.survey.spare[:0], index, true)
	return s.survey.spare[0], len(s.survey.spare) == 1
}

// Option returns a number that tells a move from the others of its process, in the state as it was loaded.
func (s *State) Option(move Move) int32 {
	if move == TimePasses || s.processes[move.Process].shape.Action != machine.Offers {
		return 0
	}
	s.survey.spare = s.appendMoves(s.survey.spare[:0], move.Process, false)
	return int32(slices.Index(s.survey.spare, move))
}

// MoveOf is the inverse of [State.Option].
func (s *State) MoveOf(process, option int32) Move {
	if process == none {
		return TimePasses
	}
	s.movers()
	s.survey.spare = s.appendMoves(s.survey.spare[:0], process, false)
	return s.survey.spare[option]
}

// sideOf returns the side that a schedule gives to one of a process's offers.
func (s *State) sideOf(index, offer int32) schedule.Side {
	shape := s.processes[index].shape
	switch {
	case offer == timeOut:
		return schedule.Timeout
	case shape.Action == machine.Offers:
		return shape.Offers[offer].Side
	}
	return schedule.Either
}

// HasTimer reports whether some process waits for a deadline that has yet to come.
func (s *State) HasTimer() bool { return s.earliestDeadline() > 0 }

func (s *State) earliestDeadline() (earliest int64) {
	for i := range s.processes {
		shape := s.processes[i].shape
		if shape != nil && shape.Remaining > 0 && (earliest == 0 || shape.Remaining < earliest) {
			earliest = shape.Remaining
		}
	}
	return earliest
}

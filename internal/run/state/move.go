package state

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/machine"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// Do makes a move, and the silent steps after it.
func (s *State) Do(move Move) {
	if s.Missed {
		return
	}
	s.changed()
	if move == TimePasses {
		s.passTime()
		return
	}
	if s.Schedule != nil {
		s.record(move)
	}
	index := move.Process
	switch {
	case move.offer == timeOut:
		s.advance(index, &machine.Input{Side: schedule.Timeout}, nil)
	case move.taker != none:
		s.meet(move)
	case s.processes[index].shape.Action == machine.Offers:
		s.exchange(index, &s.processes[index].shape.Offers[move.offer])
	default:
		s.act(index)
	}
}

func (s *State) record(move Move) {
	p := &s.processes[move.Process]
	if p.shape.Action == machine.Computes || p.shape.Action == machine.Looks && move.offer != timeOut {
		return
	}
	named := schedule.Move{Process: int(p.number), Side: s.sideOf(move.Process, move.offer)}
	if move.taker != none {
		named.Meets = true
		named.Taker = int(s.processes[move.taker].number)
		named.TakerSide = s.sideOf(move.taker, move.taken)
	}
	s.Schedule.Add(named)
}

// act makes the move of a process that has no offers.
func (s *State) act(index int32) {
	p := &s.processes[index]
	shape := p.shape
	var input machine.Input
	var given *machine.Held
	switch shape.Action {
	case machine.Looks:
		given = &s.mailboxOf(p).queue[shape.Index]
	case machine.Accepts:
		removed := s.remove(s.mailboxOf(p), shape.Index)
		if removed.Notice { // or else it has all that it needs from its look
			given = &removed
		}
	case machine.Receives:
		removed := s.remove(s.mailboxOf(p), 0)
		given = &removed
	case machine.Sends:
		s.send(s.placeAt(p, shape.Target), s.placed(p, shape.Sent))
	case machine.Spawns:
		s.spawn(index)
		return
	case machine.Closes:
		c := s.placeAt(p, shape.Target)
		input.Failing = c.closed
		c.closed = true
	case machine.Waits, machine.Watches:
		target := s.placeAt(p, shape.Target)
		given = &target.queue[0]
		input.Failing = target.fate == crashed
	}
	s.advance(index, &input, given)
}

// exchange makes an offer that is ready without a partner.
func (s *State) exchange(index int32, o *machine.Offer) {
	p := &s.processes[index]
	c := s.placeAt(p, o.Slot)
	input := machine.Input{Side: o.Side}
	switch {
	case o.Role == code.Taker:
		taken := s.remove(c, 0)
		s.advance(index, &input, &taken)
		return
	case o.Role == code.Closer:
	case c.closed:
		input.Failing = true
	default:
		s.enqueue(c, s.placed(p, o.Given))
	}
	s.advance(index, &input, nil)
}

func (s *State) meet(move Move) {
	giver := &s.processes[move.Process]
	offer := &giver.shape.Offers[move.offer]
	given := s.placed(giver, offer.Given)
	s.advance(move.taker, &machine.Input{Side: s.sideOf(move.taker, move.taken)}, &given)
	s.advance(move.Process, &machine.Input{Side: offer.Side}, nil)
}

func (s *State) send(mailbox *place, message machine.Held) {
	if mailbox.hasReader {
		s.enqueue(mailbox, message)
		s.touch(mailbox.owner)
	} else if !mailbox.library {
		s.noteUnread(message.Tag)
	}
}

func (s *State) spawn(index int32) {
	parent := s.processes[index]
	shape := parent.shape
	s.known = append(s.known[:0], parent.places...)
	var reference *machine.Held
	if s.program.Actors {
		mailbox := s.newPlace(0)
		s.places[mailbox].library = shape.InLibrary
		s.known = append(s.known, mailbox)
		reference = &machine.Held{Message: s.catalog.Reference, Places: s.numbers.take(1)}
		reference.Places[0] = mailbox
	}
	s.created++
	child := s.admit(process{shape: shape.Child, places: s.renumbered(shape.Inherited, s.known), number: int32(s.created)})
	s.advance(child, &machine.Input{}, nil)
	s.advance(index, &machine.Input{}, reference)
}

// passTime jumps to the earliest deadline.
func (s *State) passTime() {
	elapsed := s.earliestDeadline()
	for i := range int32(len(s.processes)) {
		if shape := s.processes[i].shape; shape != nil && shape.Remaining > 0 {
			s.advance(i, &machine.Input{Elapsed: elapsed}, nil)
		}
	}
	s.changed()
}

// placed returns one of a process's messages with the state's places for its slots.
func (s *State) placed(p *process, message machine.Held) machine.Held {
	return machine.Held{Message: message.Message, Places: s.renumbered(message.Places, p.places)}
}

func (s *State) renumbered(slots, places []int32) []int32 {
	renumbered := s.numbers.take(len(slots))
	for i, slot := range slots {
		renumbered[i] = places[slot]
	}
	return renumbered
}

// A queue may share its memory with that of the loaded state, so nothing is written within its length.

func (s *State) enqueue(c *place, message machine.Held) {
	if len(c.queue) == cap(c.queue) {
		c.queue = append(s.messages.take(2*len(c.queue) + 2)[:0], c.queue...)
	}
	c.queue = append(c.queue, message)
	s.fingerprint += message.Hash
	s.growth++
}

func (s *State) remove(c *place, index int) machine.Held {
	message := c.queue[index]
	s.growth--
	s.fingerprint -= message.Hash
	if index == 0 {
		c.queue = c.queue[1:]
		return message
	}
	s.Work += len(c.queue) / 8
	rest := append(s.messages.take(len(c.queue))[:0], c.queue[:index]...)
	c.queue = append(rest, c.queue[index+1:]...)
	return message
}

// advance takes a process through the transition for an input. If it is given a message, that has the state's places.
func (s *State) advance(index int32, input *machine.Input, given *machine.Held) {
	if s.Missed {
		return
	}
	p := &s.processes[index]
	known := p.places
	if given != nil {
		input.Message = given.Message
		input.Places, known = s.slotsFor(given.Places, known)
	}
	t := p.shape.Known(input)
	if t == nil {
		if s.ReadOnly {
			s.Missed = true
			return
		}
		t = s.catalog.Learn(p.shape, *input)
		s.Learned++
	}
	s.Work += t.Cost
	if s.Observe != nil && input.Elapsed == 0 {
		s.Observe(index, p.shape, t)
	}
	if t.IsRemarkable {
		s.remark(p, t)
	}
	if len(t.Made) > 0 {
		known = append(s.known[:0], known...)
		for _, bound := range t.Made {
			known = append(known, s.newPlace(bound))
		}
		s.known = known
	}
	s.fingerprint -= p.shape.Hash
	if t.Next == nil {
		s.end(p, t, machine.Held{Message: t.Result, Places: s.renumbered(t.Places, known)})
		return
	}
	s.fingerprint += t.Next.Hash
	p.shape = t.Next
	s.touch(index)
	if !t.KeepsPlaces {
		p.places = s.renumbered(t.Places, known)
	}
}

// slotsFor numbers a message's places as slots of a process that has some already. It also returns the places by slot.
func (s *State) slotsFor(places, own []int32) (slots, known []int32) {
	if len(places) == 0 {
		return nil, own
	}
	s.Work += len(places) * len(own) / 16
	slots = s.numbers.take(len(places))
	known = append(s.known[:0], own...)
	for i, at := range places {
		slot := slices.Index(own, at)
		if slot < 0 {
			slot = len(known)
			known = append(known, at)
		}
		slots[i] = int32(slot)
	}
	s.known = known
	return slots, known
}

// remark takes note of what a transition prints, and of the faults that it has or catches.
func (s *State) remark(p *process, t *machine.Transition) {
	s.Printed = append(s.Printed, t.Printed...)
	s.Faulted = s.Faulted || t.Faulted
	for _, span := range t.Uncaught {
		s.note(machine.Uncaught, span, p.number)
	}
	if t.Caught == none {
		return
	}
	target := &s.places[s.caughtPlace(p, t.Caught)]
	if target.owner != none {
		s.processes[target.owner].crash = 0
		target.owner = none
	}
}

// caughtPlace looks up a slot that the process had, or that its input has just added.
func (s *State) caughtPlace(p *process, slot int32) int32 {
	if int(slot) < len(p.places) {
		return p.places[slot]
	}
	return s.known[slot]
}

func (s *State) end(p *process, t *machine.Transition, result machine.Held) {
	p.shape = nil
	if p.isMain && t.Crashed {
		s.Main = Main{Fate: MainCrashed, Result: t.Result}
	} else if p.isMain {
		s.Main = Main{Fate: MainReturned, Result: t.Result}
		result = machine.Held{Message: s.catalog.Unit}
	}
	if !s.program.Actors {
		return
	}
	s.touched = everyone // some may wait for it, or send to it
	mailbox := s.mailboxOf(p)
	s.loseMail(mailbox)
	mailbox.queue = append(s.messages.take(1)[:0], result)
	mailbox.fate = returned
	if t.Crashed {
		mailbox.fate = crashed
	}
	switch {
	case t.Unless == 0:
		mailbox.owner = none
	case p.isMain: // nothing makes up for main's value
		mailbox.owner = none
		s.note(machine.Uncaught, s.catalog.CrashSpan(t.Unless), p.number)
	default:
		p.crash = t.Unless
	}
}

// loseMail empties the mailbox of an actor that will never read it.
func (s *State) loseMail(mailbox *place) {
	for _, message := range mailbox.queue {
		s.fingerprint -= message.Hash
		if !mailbox.library {
			s.noteUnread(message.Tag)
		}
	}
	mailbox.queue, mailbox.hasReader = nil, false
}

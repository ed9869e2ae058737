package state

import (
	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// isPrivate reports whether a process can make a move that commutes with anything that anyone may do.
// Only an actor reads its own mailbox, and later messages do not change which one it picks.
func (s *State) isPrivate(index int32) bool {
	p := &s.processes[index]
	if p.shape == nil {
		return false
	}
	switch p.shape.Action {
	case machine.Computes, machine.Spawns, machine.Accepts:
		return true
	case machine.Looks:
		return p.shape.Index < len(s.mailboxOf(p).queue)
	case machine.Receives, machine.Waits, machine.Watches, machine.Sleeps:
		return s.canAct(p)
	case machine.Sends:
		if p.shape.Request == code.MayAwait {
			return !s.watchesWithAnother(p)
		}
		return !s.placeAt(p, p.shape.Target).hasReader || p.shape.Sent.Unit && !s.program.ReceivesInTime()
	case machine.Offers:
		at, given := s.gift(p)
		return at != none && given.Unit && s.program.Usages&(code.MayClose|code.MayPoll) == 0
	}
	return false
}

// watchesWithAnother reports whether two are about to watch one buffer. If a choice has it on both sides, their order picks the side.
func (s *State) watchesWithAnother(p *process) bool {
	s.Work += len(s.processes) / 4
	for i := range s.processes {
		q := &s.processes[i]
		if q != p && q.shape != nil && q.shape.Request == code.MayAwait && q.places[q.shape.Target] == p.places[p.shape.Target] {
			return true
		}
	}
	return false
}

// gift returns the place and the value of a process's next move, if that is a send or a give that can neither wait nor fault.
func (s *State) gift(p *process) (at int32, given *machine.Held) {
	shape := p.shape
	switch {
	case shape.LaterUses == nil:
		return none, nil
	case shape.Action == machine.Sends:
		return p.places[shape.Target], &shape.Sent
	}
	at = p.places[shape.Offers[0].Slot]
	if c := &s.places[at]; c.bound != 0 || c.closed {
		return none, nil
	}
	return at, &shape.Offers[0].Given
}

// conflicts returns the other movers that may make a move, now or later, which does not commute with a mover's next.
func (s *State) conflicts(rank int) moverSet {
	r := &s.reach
	p := &s.processes[s.survey.movers[rank]]
	if r.gifts[rank].at != none {
		return r.giftConflicts(&r.gifts[rank]) &^ (bitOf(rank) | inTheEnd)
	}
	var others moverSet
	switch {
	case p.shape.Action == machine.Sends:
		others = r.uses[p.places[p.shape.Target]].of(p.shape.Request)
	case p.shape.Action == machine.Prints:
		others = r.printers
	case p.shape.Action == machine.Looks && p.shape.Index == len(s.mailboxOf(p).queue):
		others = r.uses[p.places[0]].of(code.MayGive)
	case p.shape.Action == machine.Closes && !s.placeAt(p, p.shape.Target).closed:
		others = r.uses[p.places[p.shape.Target]].of(code.MayGive | code.MayClose | code.MayPoll)
	}
	for i := range p.shape.Offers {
		o := &p.shape.Offers[i]
		others |= r.uses[p.places[o.Slot]].of(s.placeAt(p, o.Slot).conflicting(o.Role))
	}
	return others &^ (bitOf(rank) | inTheEnd)
}

// giftConflicts knows that two gives of equal values commute, so that releasing a lock or signalling is no choice.
func (r *reach) giftConflicts(ours *gift) moverSet {
	u := &r.uses[ours.at]
	others := u.close | u.poll | u.expire
	if ours.value.Unit {
		return others
	}
	others |= u.give | u.giveNow&laterMovers
	for set := u.giveNow &^ others; set != 0; set &= set - 1 {
		if !ours.equals(&r.gifts[set.first()]) {
			others |= set & -set
		}
	}
	return others
}

func (g *gift) equals(other *gift) bool {
	if g.value.Message != other.value.Message {
		return false
	}
	for i, slot := range g.value.Places {
		if g.places[slot] != other.places[other.value.Places[i]] {
			return false
		}
	}
	return true
}

// conflicting returns the uses of a channel that may make an offer ready, or that do not commute with it if it is.
// A give and a take do commute whenever both are possible, unless someone polls and so sees which came first.
// On a channel with no room no offer is ready by itself, and its partners are among those that conflict.
func (c *place) conflicting(as code.Role) code.Usage {
	ready := c.ready(as)
	switch {
	case as == code.Taker && ready:
		return code.MayTake | code.MayPoll
	case c.closed && (ready || as == code.Taker):
		return 0 // and so it stays
	case as == code.Taker:
		return code.MayGive
	case as == code.Giver && ready:
		return code.MayGive | code.MayClose | code.MayPoll
	case as == code.Giver:
		return code.MayTake | code.MayClose
	case c.closed:
		return code.MayTake
	}
	return code.MayClose
}

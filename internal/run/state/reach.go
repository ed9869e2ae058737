package state

import (
	"math/bits"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/machine"
)

// A moverSet has a bit for each of the first movers, in their order.
type moverSet uint64

const (
	// candidates is how many movers have a bit of their own. A persistent set is drawn from those.
	candidates = 62
	// laterMovers stands for all the other movers.
	laterMovers moverSet = 1 << 62
	// inTheEnd stands for what cannot disturb a move, but keeps a process from being given up: a deadline that has yet
	// to come, or a close that would make its wait no longer idle.
	inTheEnd moverSet = 1 << 63
)

func bitOf(rank int) moverSet { return 1 << min(rank, candidates) }

func (set moverSet) first() int { return bits.TrailingZeros64(uint64(set)) }
func (set moverSet) size() int  { return bits.OnesCount64(uint64(set)) }

// A reach says, for each thing that may yet happen, which movers may bring it about if no others start moving:
// by themselves, or through the processes that they start or wake.
type reach struct {
	valid    bool
	wakers   []moverSet // by process
	uses     []uses     // by place
	printers moverSet

	pending   []int32          // places whose uses have grown
	isPending []bool           // or of no interest, since nothing follows from their uses
	gifts     [candidates]gift // by rank
}

// A gift is the value that a mover is about to give, with the places of its slots.
type gift struct {
	at     int32 // where it goes, or none if the mover's next move is no such give
	value  *machine.Held
	places []int32
}

// uses says who may use a place in each way.
type uses struct {
	give, take, close, await, poll, expire moverSet
	giveNow                                moverSet // by their very next move, and so a known value
}

func (u *uses) all() moverSet {
	return u.give | u.giveNow | u.take | u.close | u.await | u.poll | u.expire
}

// of returns who may do any of some things.
func (u *uses) of(usage code.Usage) (who moverSet) {
	if usage&code.MayGive != 0 {
		who |= u.give | u.giveNow
	}
	if usage&code.MayTake != 0 {
		who |= u.take
	}
	if usage&code.MayClose != 0 {
		who |= u.close
	}
	if usage&code.MayAwait != 0 {
		who |= u.await
	}
	if usage&code.MayPoll != 0 {
		who |= u.poll
	}
	return who
}

// findReach follows what each mover may do, to a fixed point, for all of them at once.
func (s *State) findReach() {
	r := &s.reach
	movers := s.movers()
	if r.valid {
		return
	}
	r.wakers = resized(r.wakers, len(s.processes))
	r.uses = resized(r.uses, len(s.places))
	r.isPending = resized(r.isPending, len(s.places))
	for at := range int32(len(s.places)) {
		r.isPending[at] = !s.passesUsesOn(at)
	}
	r.printers = 0
	for rank, index := range movers {
		s.activateMover(rank, index)
	}
	if s.program.Timed() {
		for i := range s.processes {
			if shape := s.processes[i].shape; shape != nil && shape.Timed {
				s.wake(int32(i), inTheEnd)
			}
		}
	}
	for len(r.pending) > 0 {
		last := len(r.pending) - 1
		at := r.pending[last]
		r.pending = r.pending[:last]
		r.isPending[at] = false
		s.stir(at)
	}
	r.valid = true
}

// passesUsesOn reports whether using a place can wake a process, or bring references to light.
func (s *State) passesUsesOn(at int32) bool {
	c, v := &s.places[at], &s.survey
	switch {
	case v.first[listOf(at, false)] != 0 || v.first[listOf(at, true)] != 0:
		return true
	case c.hasReader:
		return !v.isMover[c.owner]
	}
	return len(c.queue) > 1 || len(c.queue) == 1 && len(c.queue[0].Places) > 0
}

// wake notes that some movers may let a blocked process go on. A mover answers for itself.
func (s *State) wake(index int32, by moverSet) {
	if news := by &^ s.reach.wakers[index]; news != 0 && !s.survey.isMover[index] {
		s.activate(index, news, s.processes[index].shape.Uses)
	}
}

// activateMover tells a mover's next give from its later ones, since its value is known.
func (s *State) activateMover(rank int, index int32) {
	r, p := &s.reach, &s.processes[index]
	at, given := s.gift(p)
	if rank < candidates {
		r.gifts[rank] = gift{at, given, p.places}
	}
	if at == none {
		s.activate(index, bitOf(rank), p.shape.Uses)
		return
	}
	r.uses[at].giveNow |= bitOf(rank)
	r.schedule(at)
	s.activate(index, bitOf(rank), p.shape.LaterUses)
}

// activate lays all that a process may do at the door of some movers.
func (s *State) activate(index int32, by moverSet, usages []code.Usage) {
	r, p := &s.reach, &s.processes[index]
	s.Work += 1 + len(usages)/2
	r.wakers[index] |= by
	if p.shape.MayPrint {
		r.printers |= by
	}
	r.useAll(p.places, usages, by)
	if s.program.Actors {
		s.useMessages(s.mailboxOf(p), by)
		r.schedule(p.places[0]) // the actor may end
	}
}

func (s *State) useMessages(c *place, by moverSet) {
	s.Work += len(c.queue) / 2
	for i := range c.queue {
		if message := &c.queue[i]; len(message.Places) > 0 {
			s.reach.useAll(message.Places, message.Uses, by)
		}
	}
}

// useAll takes a usage for each of some places.
func (r *reach) useAll(places []int32, usages []code.Usage, by moverSet) {
	for slot, at := range places {
		usage, u := usages[slot], &r.uses[at]
		news := u.give.add(by, usage&code.MayGive) | u.take.add(by, usage&code.MayTake)
		if usage&(code.MayClose|code.MayAwait|code.MayPoll|code.MayExpire) != 0 {
			news |= u.close.add(by, usage&code.MayClose) | u.await.add(by, usage&code.MayAwait)
			news |= u.poll.add(by, usage&code.MayPoll) | u.expire.add(by, usage&code.MayExpire)
		}
		if news != 0 {
			r.schedule(at)
		}
	}
}

// add adds some movers to a set, unless the usage is none, and returns those that are new.
func (set *moverSet) add(movers moverSet, usage code.Usage) moverSet {
	movers &= moverSet(-int64(usage) >> 63) // without a branch, which could not be predicted
	news := movers &^ *set
	*set |= movers
	return news
}

func (r *reach) schedule(at int32) {
	if !r.isPending[at] {
		r.isPending[at] = true
		r.pending = append(r.pending, at)
	}
}

// stir passes the uses of a place on to its messages, and to those who wait on it.
func (s *State) stir(at int32) {
	c, u := &s.places[at], &s.reach.uses[at]
	if u.take != 0 && !c.hasReader {
		s.useMessages(c, u.take) // a buffer, or a finished actor's result
	}
	if c.hasReader {
		s.stirActor(c.owner, u)
	}
	for _, first := range s.survey.first[listOf(at, false):][:2] {
		for next := first; next != 0; next = s.survey.waiters[next-1].next {
			w := &s.survey.waiters[next-1]
			switch {
			case c.hasReader: // it waits for the actor to end
				s.wake(w.process, s.reach.wakers[c.owner])
			case !s.program.Actors:
				s.wake(w.process, s.mayReady(c, u, w))
			}
		}
	}
}

func (s *State) stirActor(owner int32, u *uses) {
	action := s.processes[owner].shape.Action
	switch {
	case action != machine.Receives && action != machine.Looks:
	case s.program.KnowsBuffers():
		s.wake(owner, u.all())
	default:
		s.wake(owner, u.give|u.giveNow)
	}
}

// mayReady returns who may make a channel ready for a waiter.
func (s *State) mayReady(c *place, u *uses, w *waiter) moverSet {
	switch {
	case w.role == code.Giver:
		return u.take | u.close
	case w.role == code.Closer && c.closed:
		return u.take | u.close
	case w.role == code.Closer:
		return u.close
	case c.closed:
		return 0
	case u.close != 0 && s.processes[w.process].shape.AtHead:
		return u.give | u.giveNow | inTheEnd
	}
	return u.give | u.giveNow
}

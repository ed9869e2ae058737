package state

import (
	"cmp"
	"slices"
)

// An unsorted process waits for its turn in a key. The turn depends on a hash of what it holds, and not on its name.
// Places count only by the numbers that they have been given so far, or else by their first messages.
type unsorted struct {
	hash  uint64
	index int32
	open  bool // it has a place without a number, other than its own mailbox
}

// encodeOthers writes the processes that main has not led to. Those that look like no other go first,
// since that numbers more places, which may tell the rest apart.
func (s *State) encodeOthers() {
	e := &s.encoder
	rest := e.unsorted[:0]
	for i := range int32(len(s.processes)) {
		if s.processes[i].shape != nil && !e.done[i] {
			rest = append(rest, unsorted{index: i})
		}
	}
	e.unsorted = rest
	for pass := 1; len(rest) > 0; pass++ {
		const mostPasses = 8
		if len(rest) > 1 {
			s.sort(rest)
		}
		rest = s.encodeDistinct(rest, pass == mostPasses)
	}
}

// encodeDistinct takes processes in order, and returns those that have to wait for another pass.
func (s *State) encodeDistinct(group []unsorted, isLastPass bool) []unsorted {
	e := &s.encoder
	numbered := len(e.places)
	waiting := group[:0]
	var previous uint64
	for i, u := range group {
		isTied := i > 0 && u.hash == previous || i+1 < len(group) && u.hash == group[i+1].hash
		previous = u.hash
		switch {
		case e.done[u.index]:
		case isTied && !isLastPass:
			waiting = append(waiting, u)
		default:
			s.encodeRoot(u.index)
		}
	}
	open := slices.IndexFunc(waiting, func(u unsorted) bool { return u.open && !e.done[u.index] })
	switch {
	case open < 0 && len(e.places) == numbered: // they lead to nothing, and nothing is left to lead to them
		for _, u := range waiting {
			if !e.done[u.index] {
				s.encodeRoot(u.index)
			}
		}
	case len(e.places) == numbered: // nothing tells them apart, so any will do
		s.encodeRoot(waiting[open].index)
	}
	return slices.DeleteFunc(waiting, func(u unsorted) bool { return e.done[u.index] })
}

func (s *State) sort(group []unsorted) {
	for i := range group {
		s.rehash(&group[i])
	}
	const few = 24
	if len(group) > few {
		slices.SortStableFunc(group, func(u, v unsorted) int { return cmp.Compare(u.hash, v.hash) })
		return
	}
	// Most are in order already, from the key that was loaded, and the calls of a general sort would show.
	for i := 1; i < len(group); i++ {
		next, at := group[i], i
		for ; at > 0 && group[at-1].hash > next.hash; at-- {
			group[at] = group[at-1]
		}
		group[at] = next
	}
}

// A hash looks at no more than so many of a process's places, and of their messages.
const mostPlaces, mostMessages = 64, 8

func (s *State) rehash(u *unsorted) {
	numbers, p := s.encoder.numbers, &s.processes[u.index]
	u.hash, u.open = p.shape.Hash, false
	for _, at := range p.places[:min(len(p.places), mostPlaces)] {
		u.mix(uint64(numbers[at]))
		if numbers[at] != 0 {
			continue
		}
		c := &s.places[at]
		u.open = u.open || c.owner != u.index
		if c.hasReader && c.owner != u.index {
			s.mixActor(u, &s.processes[c.owner])
		}
		if !c.hasReader && s.reach.uses[at].take == 0 {
			continue
		}
		for i := range c.queue[:min(len(c.queue), mostMessages)] {
			message := &c.queue[i]
			u.mix(message.Hash)
			for _, held := range message.Places[:min(len(message.Places), mostPlaces)] {
				u.mix(uint64(numbers[held]))
				u.open = u.open || numbers[held] == 0
			}
		}
	}
}

// mixActor adds what is plain to see of an actor that the process refers to.
func (s *State) mixActor(u *unsorted, actor *process) {
	u.mix(actor.shape.Hash)
	for _, at := range actor.places[:min(len(actor.places), mostPlaces)] {
		u.mix(uint64(s.encoder.numbers[at]))
	}
}

func (u *unsorted) mix(n uint64) {
	const multiplier = 0x9e3779b97f4a7c15
	u.hash = (u.hash ^ u.hash>>29 ^ n) * multiplier
}

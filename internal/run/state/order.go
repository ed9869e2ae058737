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

// encodeOthers writes the processes that main has not led to.
func (s *State) encodeOthers() {
	e := &s.encoder
	others := e.unsorted[:0]
	for i := range int32(len(s.processes)) {
		if s.processes[i].shape != nil && !e.done[i] {
			others = append(others, unsorted{index: i, open: true})
		}
	}
	e.unsorted = others
	if len(others) > 1 {
		s.sort(others)
	}
	// Writing one process numbers more places, which may tell apart others that looked alike.
	const refined = 16
	for i := range others {
		next, numbered := others[i], len(e.places)
		if !e.done[next.index] {
			s.encodeRoot(next.index)
		}
		rest := others[i+1:]
		mayHelp := len(rest) > 1 && len(rest) <= refined && len(e.places) > numbered
		if mayHelp && (rest[0].hash == rest[1].hash || rest[0].hash == next.hash) {
			s.sort(rest)
		}
	}
}

func (s *State) sort(group []unsorted) {
	changed := false
	for i := range group {
		if group[i].open {
			s.rehash(&group[i])
			changed = true
		}
	}
	if changed {
		slices.SortStableFunc(group, func(u, v unsorted) int { return cmp.Compare(u.hash, v.hash) })
	}
}

func (s *State) rehash(u *unsorted) {
	const mostPlaces, mostMessages = 64, 8
	numbers, p := s.encoder.numbers, &s.processes[u.index]
	u.hash, u.open = p.shape.Hash, false
	for _, at := range p.places[:min(len(p.places), mostPlaces)] {
		u.mix(uint64(numbers[at]))
		if numbers[at] != 0 {
			continue
		}
		c := &s.places[at]
		u.open = u.open || c.owner != u.index
		if !s.hasReader(c) && s.reach.uses[at].take == 0 {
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

func (u *unsorted) mix(n uint64) {
	const multiplier = 0x9e3779b97f4a7c15
	u.hash = (u.hash ^ u.hash>>29 ^ n) * multiplier
}

package state

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// Two processes are symmetric if swapping them, with the places that they alone refer to, leaves the state as it is.
// A move of one then leads where the same move of the other does. A loaded state has such processes next to each other.

// withoutSymmetric drops, from the moves of some processes, those that only repeat others.
func (s *State) withoutSymmetric(moves []Move, chosen []int32) []Move {
	if len(moves) < 2 {
		return moves
	}
	for i := len(chosen) - 1; i > 0; i-- {
		earlier, later := chosen[i-1], chosen[i]
		if later != earlier+1 || !s.MirrorsPrevious(later) {
			continue
		}
		moves = slices.DeleteFunc(moves, func(move Move) bool {
			return move.Process == later && move.taker != earlier || move.taker == later && move.Process != earlier
		})
	}
	return moves
}

// MirrorsPrevious reports whether a process of the loaded state is symmetric with the one before it.
func (s *State) MirrorsPrevious(index int32) bool {
	p, q := &s.processes[index-1], &s.processes[index]
	if p.shape != q.shape || p.shape == nil || p.isMain || q.isMain {
		return false
	}
	mentions := s.countMentions()
	for slot, ours := range p.places {
		theirs := q.places[slot]
		if ours == theirs {
			continue
		}
		if mentions[ours] != 1 || mentions[theirs] != 1 || !s.alike(ours, theirs, slot == 0) {
			return false
		}
	}
	return true
}

// alike compares two places that nothing but one process each refers to.
func (s *State) alike(ours, theirs int32, mayBeOwn bool) bool {
	c, d := &s.places[ours], &s.places[theirs]
	sameMessage := func(m, n machine.Held) bool { return m.Message == n.Message && slices.Equal(m.Places, n.Places) }
	unowned := c.owner == none && d.owner == none
	return (unowned || mayBeOwn) && c.bound == d.bound && c.closed == d.closed && c.fate == d.fate && c.library == d.library &&
		slices.EqualFunc(c.queue, d.queue, sameMessage)
}

// countMentions returns how many processes and messages of the loaded state refer to each place.
func (s *State) countMentions() []int32 {
	e := &s.encoder
	if e.counted {
		return e.mentions
	}
	e.mentions = resized(e.mentions, len(s.places))
	count := func(places []int32) {
		for _, at := range places {
			e.mentions[at]++
		}
	}
	for i := range s.processes {
		count(s.processes[i].places)
	}
	for i := range s.places {
		for _, message := range s.places[i].queue {
			count(message.Places)
		}
	}
	e.counted = true
	return e.mentions
}

package state

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// dropUnusedEntries takes an entry out of each process and message that has one whose key nothing else has,
// and reports whether there were any. Without that, a loop that leaves closed channels in a ledger would never repeat.
func (s *State) dropUnusedEntries() (dropped bool) {
	if s.program.EntryTag == 0 || s.Missed {
		return false
	}
	s.countHolders()
	for i := range s.processes {
		if p := &s.processes[i]; p.shape != nil && s.dropEntryOfProcess(p) {
			dropped = true
		}
	}
	for at := range int32(len(s.places)) {
		for i := range s.readableQueue(at) {
			if s.dropEntryOfMessage(&s.places[at], i) {
				dropped = true
			}
		}
	}
	return dropped
}

// countHolders does not count an actor as a holder of its own mailbox.
func (s *State) countHolders() {
	holders := resized(s.encoder.holders, len(s.places))
	for i := range s.processes {
		if p := &s.processes[i]; p.shape != nil {
			for _, at := range p.places[bit(s.program.Actors):] {
				holders[at]++
			}
		}
	}
	for at := range int32(len(s.places)) {
		for _, message := range s.readableQueue(at) {
			for _, held := range message.Places {
				holders[held]++
			}
		}
	}
	s.encoder.holders = holders
}

// readableQueue returns the messages of a place, unless nobody will see them.
func (s *State) readableQueue(at int32) []machine.Held {
	if c := &s.places[at]; c.hasReader || s.reach.uses[at].take != 0 {
		return c.queue
	}
	return nil
}

func (s *State) dropEntryOfProcess(p *process) bool {
	for _, key := range p.shape.Keys {
		if s.encoder.holders[p.places[key]] > 1 {
			continue
		}
		rest := p.shape.KnownRemainder(key)
		if rest == nil && s.mayAdd() {
			rest = s.catalog.LearnShapeWithout(p.shape, key)
		}
		if rest != nil && rest.Shape != nil {
			s.fingerprint += rest.Shape.Hash - p.shape.Hash
			p.shape = rest.Shape
			p.places = s.renumbered(rest.Places, p.places)
			return true
		}
	}
	return false
}

func (s *State) dropEntryOfMessage(c *place, index int) bool {
	message := c.queue[index]
	for _, key := range message.Keys {
		if s.encoder.holders[message.Places[key]] > 1 {
			continue
		}
		rest := message.KnownRemainder(key)
		if rest == nil && s.mayAdd() {
			rest = s.catalog.LearnMessageWithout(message.Message, key)
		}
		if rest != nil && rest.Message != nil {
			s.fingerprint += rest.Message.Hash - message.Hash
			c.queue = slices.Clone(c.queue) // the loaded state may share it
			c.queue[index] = machine.Held{Message: rest.Message, Places: s.renumbered(rest.Places, message.Places)}
			return true
		}
	}
	return false
}

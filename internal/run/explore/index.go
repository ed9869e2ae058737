package explore

import (
	"bytes"

	"github.com/zeebo/xxh3"
)

// An index finds a state by its key. Unlike a map, it lets the workers do the hashing,
// and it holds no pointers for the collector to follow.
type index struct {
	slots []slot // a power of two, at most half of them in use
}

type slot struct {
	hash   uint32
	number int32 // from 1; or 0 if the slot is free
}

func newIndex() index { return index{make([]slot, 64)} }

func hashOf(key []byte) uint32 { return uint32(xxh3.Hash(key)) }

// find returns the number of the state with a key, or -1.
func (x *index) find(nodes []node, key []byte, hash uint32) int32 {
	mask := uint32(len(x.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		at := x.slots[i]
		if at.number == 0 || at.hash == hash && bytes.Equal(nodes[at.number-1].key, key) {
			return at.number - 1
		}
	}
}

// add takes the states in the order of their numbers.
func (x *index) add(number int32, hash uint32) {
	if full := x.slots; 2*int(number) >= len(full) {
		x.slots = make([]slot, 2*len(full))
		for _, moved := range full {
			if moved.number != 0 {
				x.put(moved)
			}
		}
	}
	x.put(slot{hash, number + 1})
}

func (x *index) put(added slot) {
	mask := uint32(len(x.slots) - 1)
	i := added.hash & mask
	for x.slots[i].number != 0 {
		i = (i + 1) & mask
	}
	x.slots[i] = added
}

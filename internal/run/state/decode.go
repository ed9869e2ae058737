package state

import (
	"encoding/binary"

	"github.com/metaphor/metaphor/internal/run/machine"
)

// A decoder reads what [State.Encode] wrote, in the same order.
type decoder struct {
	*State
	key     []byte
	entries int // how many messages and references it has read
	filled  int // how many of the places have had their contents read
}

// Load makes it the state that has a key.
func (s *State) Load(key []byte) {
	s.clear()
	s.Work += len(key) / 2
	d := decoder{State: s, key: key}
	d.main()
	for len(d.key) > 0 {
		d.root()
	}
	if s.Main.Fate == MainRuns {
		s.processes[0].isMain = true
	}
	s.size = len(s.processes) + len(s.places) + d.entries
	s.touched = 0
	for i := range int32(len(s.processes)) {
		if s.isPrivate(i) {
			s.touch(i)
		}
	}
	s.encoder.counted = false
	s.tried = resized(s.tried, len(s.processes))
	s.saved.copyFrom(&s.contents)
	s.numbers.keep()
	s.messages.keep()
}

// A Numbering gives the processes of a loaded state the numbers that a schedule knows them by.
type Numbering struct {
	numbers []int32
	created int
}

// Numbering returns that of the state which has just been encoded, for when it has been loaded.
func (s *State) Numbering() Numbering {
	n := Numbering{created: s.created}
	for _, index := range s.Order() {
		n.numbers = append(n.numbers, s.processes[index].number)
	}
	return n
}

// LoadNumbered is like [State.Load], for a state whose moves are to be named.
func (s *State) LoadNumbered(key []byte, n Numbering) {
	s.Load(key)
	s.created = n.created
	for i, number := range n.numbers {
		s.processes[i].number = number
	}
}

func (d *decoder) get() int32 {
	if first := d.key[0]; first < 0x80 {
		d.key = d.key[1:]
		return int32(first)
	}
	n, length := binary.Uvarint(d.key)
	d.key = d.key[length:]
	return int32(n)
}

func (d *decoder) getPlaces(places []int32) {
	d.entries += len(places)
	for i := range places {
		places[i] = d.get()
		if int(places[i]) == len(d.places) {
			d.newPlace(0)
		}
	}
}

func (d *decoder) main() {
	header := d.get()
	d.Faulted = header&1 != 0
	d.Main.Fate = MainFate(header >> 1)
	switch d.Main.Fate {
	case MainReturned, MainCrashed:
		d.Main.Result = d.catalog.Message(d.get())
	case MainStuck, MainAwaitsIdle:
		d.Main.Shape = d.catalog.Shape(d.get())
	}
}

func (d *decoder) root() {
	if d.program.Actors {
		var mailbox [1]int32
		d.getPlaces(mailbox[:])
	} else {
		d.process(none)
	}
	for ; d.filled < len(d.places); d.filled++ {
		d.place(int32(d.filled))
	}
}

func (d *decoder) process(mailbox int32) {
	shape := d.catalog.Shape(d.get())
	places := d.numbers.take(shape.Slots())
	if mailbox == none {
		d.getPlaces(places)
	} else {
		places[0] = mailbox
		d.getPlaces(places[1:])
	}
	d.admit(process{shape: shape, places: places})
}

func (d *decoder) place(at int32) {
	header := d.get()
	d.places[at].library = header&libraryPlace != 0
	switch header &^ libraryPlace {
	case plainPlace:
		if d.program.Actors {
			return
		}
	case limitedPlace:
		d.places[at].bound = d.get()
		d.places[at].closed = d.get() != 0
	case livePlace:
		d.process(at)
	case dormantPlace:
		d.places[at].fate = dormant
		return
	case returnedPlace:
		d.places[at].fate = returned
	case crashedPlace:
		d.places[at].fate = crashed
		d.crash(at)
	}
	queue := d.queue() // which may move the places
	d.places[at].queue = queue
}

func (d *decoder) crash(mailbox int32) {
	if id := d.get(); id != 0 {
		places := d.numbers.take(1)
		places[0] = mailbox
		d.admit(process{places: places, crash: id})
	}
}

func (d *decoder) queue() []machine.Held {
	const spare = 2 // most edges add a message or two
	count := int(d.get())
	d.entries += count
	queue := d.messages.take(count + spare)[:count]
	for i := range queue {
		message := d.catalog.Message(d.get())
		queue[i] = machine.Held{Message: message, Places: d.numbers.take(message.Slots())}
		d.getPlaces(queue[i].Places)
		d.fingerprint += message.Hash
	}
	return queue
}

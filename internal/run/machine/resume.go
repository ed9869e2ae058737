package machine

import (
	"context"
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
)

// Resume is the inverse of [Catalog.Capture], for a snapshot with no crashed actor whose fault may yet be caught.
// The machine knows nothing of a main that has ended, nor of what has been printed.
func (c *Catalog) Resume(ctx context.Context, from *Snapshot, limits Limits) *Machine {
	m := New(ctx, c.machine.program, limits)
	m.analysis = c.machine.analysis
	m.loops = c.machine.loops
	m.untimed = c.machine.untimed
	m.faulted = from.Faulted
	r := resumption{Machine: m, places: make([]*place, len(from.Places))}
	r.libraryBody = int32(slices.IndexFunc(m.program.Functions, func(f *code.Function) bool { return f.InLibrary }))
	for i := range r.places {
		r.places[i] = &place{}
	}
	for i, frozen := range from.Places {
		r.fill(r.places[i], frozen)
	}
	for _, frozen := range from.Processes {
		r.addProcess(frozen)
	}
	r.findSoleUsers(from)
	m.created = from.Created
	for _, p := range m.processes {
		m.file(p)
	}
	return m
}

type resumption struct {
	*Machine
	thawer      thawer
	places      []*place
	libraryBody int32 // any function of the library, to mark its actors' mailboxes with
}

func (r *resumption) begin(frozen *Frozen, numbers []int32) {
	r.spend(workPerEntry/4 + len(frozen.key)/4)
	places := make([]*place, len(numbers))
	for slot, number := range numbers {
		places[slot] = r.places[number]
	}
	r.thawer.begin(frozen, places)
}

func (r *resumption) fill(at *place, frozen PlaceSnapshot) {
	at.bound = frozen.Bound
	at.closed = frozen.Closed
	if frozen.Returned {
		at.fate = finished
	} else if frozen.Crashed {
		at.fate = crashed
	}
	if frozen.Library {
		at.body = r.libraryBody
	}
	for _, message := range frozen.Messages {
		r.begin(&message.Frozen, message.Places)
		at.queue = append(at.queue, r.thawer.value())
	}
}

func (r *resumption) addProcess(frozen ProcessSnapshot) {
	p := &process{number: frozen.Number}
	if r.program.Actors {
		p.mailbox = r.places[frozen.Places[0]]
	}
	r.begin(&frozen.Shape.Frozen, frozen.Places)
	relayed := r.thawer.process(p, r.analysis)
	if relayed != nil {
		r.relaying[p] = relayed
	}
	if frozen.Shape.Action == Looks && frozen.Shape.Index < p.mailbox.len() {
		p.status = computing // a machine is poised only at the end of its mailbox
	}
	if frozen.Main {
		r.main = p
	}
	r.admit(p)
}

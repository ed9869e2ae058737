package machine

import (
	"cmp"
	"slices"
)

// A sketch is a hash of the first things that a process holds. Places count only by the numbers given so far.
type sketch struct {
	process *process
	hash    uint64
	room    int
	open    bool // it has a place without a number, other than its own mailbox
}

// saveOthers writes the remaining processes in an order that depends on what they hold, not on their names.
func (s *saver) saveOthers() {
	others := s.sketches[:0]
	for _, p := range s.Machine.processes {
		if p.seen == s.alive {
			others = append(others, sketch{process: p, open: true})
		}
	}
	if s.sketches = others; len(others) > 1 {
		s.order(others)
	}
	// Writing one process numbers more places, which may tell apart others that looked alike.
	const refined = 16
	for i, k := range others {
		if k.process.seen == s.alive {
			s.root(k.process)
		}
		if rest := others[i+1:]; len(rest) > 1 && len(rest) <= refined && (rest[0].hash == rest[1].hash || rest[0].hash == k.hash) {
			s.order(rest)
		}
	}
}

func (s *saver) order(group []sketch) {
	changed := false
	for i := range group {
		if group[i].open {
			s.sketch(&group[i])
			changed = true
		}
	}
	if changed {
		slices.SortStableFunc(group, func(k, l sketch) int { return cmp.Compare(k.hash, l.hash) })
	}
}

func (s *saver) sketch(k *sketch) {
	const room = 128
	p := k.process
	*k = sketch{process: p, room: room}
	for f := s.innermost(p); f.base > 0 && k.room > 0; f = s.outer(p, f) {
		k.mix(int64(f.pc))
		for _, r := range f.live[:f.count] {
			s.addTo(k, s.relative(p.stack[f.base+r.register], r.usage))
		}
	}
	if p.mailbox != nil {
		s.addTo(k, value{ref: p.mailbox})
	}
}

func (k *sketch) mix(n int64) {
	const multiplier = 0x9e3779b97f4a7c15
	k.hash = (k.hash ^ k.hash>>29 ^ uint64(n)) * multiplier
}

func (s *saver) addTo(k *sketch, v value) {
	if k.room--; k.room < 0 {
		return
	}
	k.mix(v.n)
	switch ref := v.ref.(type) {
	case *text:
		s.internText(ref)
		for _, b := range []byte(ref.flat[max(0, ref.length-shortText):]) {
			k.mix(int64(b))
		}
	case *cell:
		s.addTo(k, ref.head)
		s.addTo(k, ref.tail)
	case *place:
		if k.mix(int64(ref.number)); ref.number != 0 {
			return
		}
		if k.open = k.open || ref != k.process.mailbox; s.readable(ref) {
			for _, message := range ref.messages()[:min(ref.len(), k.room)] {
				s.addTo(k, message)
			}
		}
	}
}

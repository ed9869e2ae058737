package machine

// A reacher finds everything that some processes may come to do if no others start moving by themselves:
// the places that they may give to and take from, and the blocked processes that they may wake.
//
// A reference that is sent, returned or passed to an unknown function counts as used in every way
// by its sender. So it never matters who gets it, and the reach of a set of processes is the union
// of the reach of each.
type reacher struct {
	*analysis
	pending []reached
	woken   []*process
	effects effects
}

type reached struct {
	value
	usage
}

// reach marks the reach of some movers with the number of a new traversal, and returns their effects.
// It relies on [Machine.movers] having parked exactly the processes that cannot move.
func (m *Machine) reach(movers ...*process) effects {
	r := &m.reacher
	r.analysis, r.pending, r.woken, r.effects = m.futures(), r.pending[:0], r.woken[:0], 0
	m.traversal++
	for _, p := range movers {
		r.wake(p)
	}
	for len(r.woken) > 0 {
		r.process(pop(&r.woken))
		for len(r.pending) > 0 {
			m.spend(1)
			r.follow(pop(&r.pending))
		}
	}
	return r.effects
}

// reached returns what the latest reach may do to a place.
func (m *Machine) reached(c *place) usage {
	if c.seen != m.traversal {
		return 0
	}
	return c.usage
}

func (r *reacher) wake(p *process) {
	if p.seen != r.traversal {
		p.seen = r.traversal
		r.woken = append(r.woken, p)
	}
}

func (r *reacher) wakeParked(c *place, as role) {
	for p := range c.line(as).all {
		if p.parked {
			r.wake(p)
		}
	}
}

func (r *reacher) process(p *process) {
	var own effects
	r.frames(p, func(base, pc, limit int32) {
		own |= r.at[pc].effects
		r.live(p, base, pc, limit, func(v *value, use usage) { r.add(*v, use) })
	})
	r.effects |= own
	if p.mailbox != nil {
		if own&usesSelf != 0 {
			r.add(value{ref: p.mailbox}, escapes)
		}
		if own&timesOut != 0 {
			r.add(value{ref: p.mailbox}, expires)
		}
		r.addMessages(p.mailbox)
		r.wakeParked(p.mailbox, taker) // it may end
	}
}

func (r *reacher) add(v value, use usage) {
	r.spend(1)
	if use &= r.program.usages; use == 0 {
		return
	}
	switch ref := v.ref.(type) {
	case *cell:
		if ref.id >= 0 { // interned cells hold no references
			r.pending = append(r.pending, reached{v, use})
		}
	case *place:
		r.pending = append(r.pending, reached{v, use})
	}
}

func (r *reacher) addMessages(c *place) {
	for _, message := range c.messages() {
		r.add(message, escapes)
	}
}

// news adds use to the marks of an object, and returns the part that it did not have.
func (r *reacher) news(seen *uint32, known *usage, use usage) usage {
	if *seen != r.traversal {
		*seen, *known = r.traversal, 0
	}
	use &^= *known
	*known |= use
	return use
}

func (r *reacher) follow(next reached) {
	switch ref := next.ref.(type) {
	case *cell:
		use := r.news(&ref.seen, &ref.usage, next.usage)
		if use == 0 {
			return
		}
		if next.n >= 0 {
			r.add(ref.tail, use)
			r.add(ref.head, use)
			return
		}
		for _, use := range r.captured(int32(^next.n)) {
			r.add(ref.head, use)
			ref, _ = ref.tail.ref.(*cell)
		}
	case *place:
		use := r.news(&ref.seen, &ref.usage, next.usage)
		if use&takes != 0 && ref.owner == nil {
			r.addMessages(ref) // a buffer, or a finished actor's result
		}
		if !r.program.actors {
			r.stir(ref, use)
		} else if p := ref.owner; use&gives != 0 && p != nil && p.parked && p.receiving() {
			r.wake(p)
		}
	}
}

// stir wakes those for whom some use may make a channel ready.
func (r *reacher) stir(c *place, use usage) {
	if use&gives != 0 && !c.closed {
		r.wakeParked(c, taker)
	}
	if use&(takes|closes) != 0 {
		r.wakeParked(c, giver)
	}
	if use&closes != 0 || use&takes != 0 && c.closed {
		r.wakeParked(c, closer)
	}
}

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
	givers  []*process // the movers that have marked a place with givesNow
}

type reached struct {
	value
	usage
}

// reach marks the reach of some movers with the number of a new traversal, and returns their effects.
// It relies on [Machine.movers] having parked exactly the processes that cannot move.
func (m *Machine) reach(movers ...*process) effects {
	r := m.beginReach()
	for _, p := range movers {
		r.wake(p)
	}
	return r.finish()
}

// reachBeyond is like reach, but tells a mover's next give from its later ones, since its value is known.
func (m *Machine) reachBeyond(movers ...*process) effects {
	r := m.beginReach()
	for _, p := range movers {
		c, given := m.gift(p)
		if c == nil {
			r.wake(p)
			continue
		}
		p.seen, r.givers = r.traversal, append(r.givers, p)
		r.add(given, escapes)
		r.place(c, givesNow)
		in := &m.program.code[p.pc]
		result := p.stack[p.base+in.a]
		p.stack[p.base+in.a] = unit
		r.process(p, r.frameAt(p.base, p.pc+1))
		p.stack[p.base+in.a] = result
	}
	return r.finish()
}

func (m *Machine) beginReach() *reacher {
	r := &m.reacher
	r.analysis, r.pending, r.woken, r.givers, r.effects = m.futures(), r.pending[:0], r.woken[:0], r.givers[:0], 0
	m.traversal++
	return r
}

func (r *reacher) finish() effects {
	for {
		for len(r.pending) > 0 {
			r.spend(1)
			r.follow(pop(&r.pending))
		}
		if len(r.woken) == 0 {
			return r.effects
		}
		p := pop(&r.woken)
		r.process(p, r.innermost(p))
	}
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
	if l := c.line(as); l != nil {
		for _, e := range *l {
			if e.parked && !e.stale() {
				r.wake(e.process)
			}
		}
	}
}

func (r *reacher) process(p *process, f frame) {
	var own effects
	for ; f.base > 0; f = r.outer(p, f) {
		own |= f.effects
		for _, live := range f.live[:f.count] {
			if v := p.stack[f.base+live.register]; v.ref != nil && live.usage != read {
				if r.add(v, live.usage); live.usage&called != 0 {
					own |= r.effectsOfValue(v)
				}
			}
		}
	}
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
	if use &= r.program.usages; use == 0 {
		return
	}
	switch ref := v.ref.(type) {
	case *cell:
		if ref.id >= 0 { // interned cells hold no references
			r.pending = append(r.pending, reached{v, use})
		}
	case *place:
		if ref.seen != r.traversal || use&^ref.usage != 0 {
			r.pending = append(r.pending, reached{v, use})
		}
	}
}

func (r *reacher) addMessages(c *place) {
	r.spend(c.len())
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
		if next.n == tagEnd {
			r.add(ref.head, use&takes)
			r.add(ref.tail, use&gives)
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
		r.place(ref, next.usage)
	}
}

func (r *reacher) place(c *place, use usage) {
	if use = r.news(&c.seen, &c.usage, use); use&givesNow != 0 {
		use |= gives
	}
	if use&takes != 0 && c.owner == nil {
		r.addMessages(c) // a buffer, or a finished actor's result
	}
	if !r.program.actors {
		r.stir(c, use)
	} else if p := c.owner; (use&gives != 0 || use != 0 && r.program.requests != nil) && p != nil && p.parked && p.receiving() {
		r.wake(p)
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

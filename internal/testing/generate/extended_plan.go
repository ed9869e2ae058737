package generate

import "slices"

// An offer is an arm of a choice, other than its time-out: it sends, receives or closes,
// which is to see that the channel is closed.
type offer struct {
	verb     verb
	endpoint *endpoint
}

// planExtended plans a few messages, and then makes them less sure to arrive.
func (g *generator) planExtended(p plan) {
	for _, endpoint := range p.endpoints {
		if g.bounded && g.chance(80) {
			endpoint.bounded = true
			endpoint.capacity = pick(g, 0, 0, 0, 1, 1, 2)
		}
	}
	rounds := pick(g, 1, 2, 2)
	if g.closes && g.offers && g.chance(55) {
		g.planShutdown(p)
		rounds--
	}
	for range rounds {
		g.planMessage(p)
	}
	if g.offers && g.chance(25) {
		g.planMixedChoice(p)
	}
	for i, process := range p.processes {
		for j := range process.actions {
			g.addAlternatives(p, &process.actions[j])
		}
		g.planInterruptions(p, process)
		if g.catches && !g.actors && (i == 0 || g.chance(40)) {
			process.actions = g.recovering(process.actions)
		}
	}
	g.planExtendedEndings(p)
}

// planMessage adds a message between two processes, and now and then a rival or one too many.
func (g *generator) planMessage(p plan) {
	reader := pick(g, 0, g.random.IntN(len(p.processes)))
	target := pick(g, p.endpoints...)
	senders := slices.Delete(slices.Clone(p.processes), reader, reader+1)
	if g.actors {
		target = p.processes[reader].mailbox
		if !g.config && reader > 0 {
			senders = slices.Delete(senders, 1, reader) // only main and younger actors know its name
		}
	}
	if g.chance(8) {
		senders = p.processes[reader : reader+1]
	}
	sent := pick(g, 1, 1, 2)
	for range sent {
		hasRoom := !target.bounded || target.initial < target.capacity
		if g.config && hasRoom && !target.effect.mailbox.holds(refKind) && g.chance(50) {
			target.initial++
			continue
		}
		pick(g, senders...).add(action{verb: sends, endpoint: target, times: 1})
	}
	for range pick(g, 1, 1, sent, sent, sent, 2) {
		p.processes[reader].add(action{verb: receives, endpoint: target, times: 1})
	}
	if g.closes && g.config && g.chance(30) {
		target.closed = true
	} else if g.closes && g.chance(70) {
		pick(g, pick(g, senders...), pick(g, p.processes...)).add(action{verb: closes, endpoint: target})
	}
}

// planShutdown has a child close a channel that main reads to its end, or waits to see closed.
func (g *generator) planShutdown(p plan) {
	closer := pick(g, p.processes[1:]...)
	channel := pick(g, p.endpoints...)
	for range pick(g, 0, 1, 1, 2) {
		closer.add(action{verb: sends, endpoint: channel, times: 1})
	}
	closer.add(action{verb: closes, endpoint: channel})
	if channel.effect.mailbox.isData() && g.chance(70) {
		p.processes[0].add(action{verb: drains, endpoint: channel})
	} else {
		p.processes[0].add(action{verb: selects, offers: []offer{{closes, channel}, {receives, pick(g, p.endpoints...)}}})
	}
}

// planMixedChoice has two processes each offer both to give and to take.
func (g *generator) planMixedChoice(p plan) {
	there, back := pick(g, p.endpoints...), pick(g, p.endpoints...)
	p.processes[0].add(action{verb: selects, offers: []offer{{sends, there}, {receives, back}}})
	pick(g, p.processes[1:]...).add(action{verb: selects, offers: []offer{{sends, back}, {receives, there}}})
}

// addAlternatives gives an action other ways to end.
func (g *generator) addAlternatives(p plan, a *action) {
	switch {
	case g.actors:
		a.timesOut = a.verb == receives && g.timed && g.chance(65)
	case a.verb == receives && g.choose && g.chance(60):
		a.verb = chooses
		a.other = pick(g, p.endpoints...)
	case g.offers && (a.verb == receives && g.chance(65) || a.verb == sends && g.chance(35)):
		a.offers = []offer{{a.verb, a.endpoint}}
		if g.closes && a.verb == receives && g.chance(70) {
			a.offers = append(a.offers, offer{closes, a.endpoint})
		}
		if g.chance(35) {
			a.offers = append(a.offers, offer{pick(g, sends, receives, receives, closes), pick(g, p.endpoints...)})
		}
		a.verb = selects
		a.timesOut = g.chance(45)
	case a.verb == selects:
		a.timesOut = g.chance(25)
	}
}

// planInterruptions puts sleeps, faults and stray closes anywhere after the process has started its children.
func (g *generator) planInterruptions(p plan, process *process) {
	insert := func(percent int, a action) {
		if !g.chance(percent) {
			return
		}
		started := 0
		for started < len(process.actions) && process.actions[started].verb == starts {
			started++
		}
		process.actions = slices.Insert(process.actions, started+g.random.IntN(len(process.actions)-started+1), a)
	}
	if g.timed {
		insert(35, action{verb: sleeps})
		insert(6, action{verb: selects, timesOut: true})
	}
	if g.faults && (process != p.processes[0] || g.chance(30) || g.catches && !g.actors) {
		insert(60, action{verb: faults})
	}
	if g.closes {
		insert(10, action{verb: closes, endpoint: pick(g, p.endpoints...)})
	}
}

// recovering puts a stretch of the actions inside recover, and now and then a part of that again.
func (g *generator) recovering(actions []action) []action {
	from := g.random.IntN(max(1, len(actions)))
	to := max(from+g.random.IntN(len(actions)-from+1), pick(g, 0, len(actions)))
	inner := slices.Clone(actions[from:to])
	if g.chance(25) {
		inner = g.recovering(inner)
	}
	return slices.Replace(actions, from, to, action{verb: recovers, inner: inner})
}

// planExtendedEndings adds watches, waits, and loops that read whatever is left.
func (g *generator) planExtendedEndings(p plan) {
	main := p.processes[0]
	for i, child := range p.processes[1:] {
		source := child.mailbox
		if !g.actors {
			source = pick(g, p.endpoints...)
		}
		watching := g.actors && g.catches
		if watching && g.chance(25) {
			child.add(action{verb: watches, endpoint: pick(g, p.processes[:i+1]...).mailbox})
		}
		serving := source.effect.mailbox.isData() && g.chance(20)
		switch {
		case serving && (g.offers && g.closes || g.actors && g.timed) && g.chance(60):
			child.add(action{verb: drains, endpoint: source})
			serving = false
		case serving:
			child.add(action{verb: serves, endpoint: source})
		}
		switch {
		case serving && g.chance(85):
		case watching && g.chance(70):
			main.add(action{verb: watches, endpoint: child.mailbox})
		case g.wait && g.chance(70):
			main.add(action{verb: waits, endpoint: child.mailbox})
		}
	}
}

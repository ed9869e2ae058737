package generate

import "slices"

// An endpoint is one of the plan's channels, or the mailbox of one of its actors.
type endpoint struct {
	effect  effect
	initial int // how many values a configuration starts it with

	bounded, closed bool // a configuration may start it closed
	capacity        int
}

// A process is one of the plan's threads or actors. The first is main.
type process struct {
	mailbox *endpoint // nil in λch
	actions []action
}

type verb int

const (
	starts verb = iota
	sends
	receives
	chooses
	waits
	serves // receives for ever

	// Only extended programs have the rest.
	selects // is choose { }, or a receive with only a time-out
	closes
	sleeps
	faults
	recovers
	watches
	drains // receives until no more can come
)

// An action is one statement of a process.
type action struct {
	verb            verb
	endpoint, other *endpoint
	child           *process
	times           int
	offers          []offer
	timesOut        bool
	inner           []action // what recover is around
}

// A plan says who talks to whom. Each message is sent before it is received in one global
// order, so most programs finish, while senders and receivers are free to race.
type plan struct {
	processes []*process
	endpoints []*endpoint
}

func (g *generator) plan() plan {
	var p plan
	for range 2 + g.random.IntN(2) {
		p.processes = append(p.processes, &process{})
	}
	if g.actors {
		g.planMailboxes(&p)
	} else {
		g.planChannels(&p)
	}
	if !g.config {
		for i, child := range p.processes[1:] {
			parent := p.processes[0]
			if !g.actors {
				parent = pick(g, p.processes[:i+1]...)
			}
			parent.add(action{verb: starts, child: child})
		}
	}
	if g.extended {
		g.planExtended(p)
		return p
	}
	rounds := 1 + g.random.IntN(3)
	if g.choose {
		rounds = 1 // the protocol that stands for choose has very many interleavings
		g.planChoice(p)
	}
	for range rounds {
		g.planMessages(p)
	}
	g.planEndings(p)
	return p
}

func (g *generator) planChannels(p *plan) {
	count := 1 + g.random.IntN(3)
	if g.extended {
		count = min(count, 2) // so that processes meet
	}
	for range count {
		payload := g.payload(p, func(*typ) effect { return effect{} })
		if g.oneType && p.endpoints != nil {
			payload = p.endpoints[0].effect.mailbox
		}
		p.endpoints = append(p.endpoints, &endpoint{effect: effect{payload, unitType}})
	}
}

func (g *generator) planMailboxes(p *plan) {
	for i, owner := range p.processes {
		result := unitType
		if i > 0 {
			result = g.resultType()
		}
		mailbox := g.payload(p, func(mailbox *typ) effect { return effect{mailbox, result} })
		owner.mailbox = &endpoint{effect: effect{mailbox, result}}
		p.endpoints = append(p.endpoints, owner.mailbox)
	}
}

// payload returns a type of messages. reader gives the effect of a process that reads that type.
func (g *generator) payload(p *plan, reader func(*typ) effect) *typ {
	n := g.random.IntN(10)
	switch {
	case n < 3 || g.extended && g.chance(30):
		return intType
	case p.endpoints != nil && (n < 4 || g.extended && n < 6):
		return ref(pick(g, p.endpoints...).effect)
	case n < 7:
		return g.anyType(reader(intType), 2)
	}
	return g.variant(func(self *typ) *typ {
		n := g.random.IntN(10)
		switch {
		case n < 3 && p.endpoints != nil:
			return ref(pick(g, p.endpoints...).effect)
		case n < 4 && g.actors:
			return ref(reader(self))
		case n < 4:
			return ref(effect{self, unitType})
		case n < 6:
			return function(g.baseType(), g.baseType(), reader(self))
		}
		return g.anyType(reader(intType), 1)
	})
}

// planMessages adds one or two messages to one endpoint, and someone to receive them.
func (g *generator) planMessages(p plan) {
	reader := pick(g, 0, g.random.IntN(len(p.processes)))
	target := p.processes[reader].mailbox
	senders := p.processes
	if !g.actors {
		target = pick(g, p.endpoints...)
	} else if !g.config && reader > 0 {
		// Only main and younger actors know the reader's name.
		senders = append([]*process{p.processes[0]}, p.processes[reader+1:]...)
	}
	count := 1 + g.random.IntN(2)
	for range count {
		g.planSend(senders, target)
	}
	if g.chance(6) {
		count++ // one too many
	}
	read := action{verb: receives, endpoint: target, times: 1}
	if count == 2 && g.chance(40) {
		read.times, count = 2, 1
	}
	for range count {
		p.processes[reader].add(read)
		if !g.actors && g.chance(25) {
			reader = g.random.IntN(len(p.processes))
		}
	}
}

func (g *generator) planSend(senders []*process, target *endpoint) {
	if g.config && !target.effect.mailbox.holds(refKind) && g.chance(40) {
		target.initial++
		return
	}
	sender := pick(g, senders...)
	if idle := slices.IndexFunc(senders, func(p *process) bool { return p.actions == nil }); idle >= 0 {
		sender = senders[idle]
	}
	sender.add(action{verb: sends, endpoint: target, times: pick(g, 1, 1, 1, 1, 1, 1, 1, 2)})
}

func (g *generator) planChoice(p plan) {
	left, right := pick(g, p.endpoints...), pick(g, p.endpoints...)
	g.planSend(p.processes, left)
	if g.chance(60) {
		g.planSend(p.processes, right)
	}
	if g.chance(50) {
		left, right = right, left
	}
	chooser := pick(g, p.processes[0], pick(g, p.processes...))
	chooser.add(action{verb: chooses, endpoint: left, other: right})
}

// planEndings adds waits and servers, and now and then upsets the order of a process's messages.
func (g *generator) planEndings(p plan) {
	main := p.processes[0]
	for _, child := range p.processes[1:] {
		source := child.mailbox
		if !g.actors {
			source = pick(g, p.endpoints...)
		}
		switch {
		case g.wait && g.chance(70):
			main.add(action{verb: waits, endpoint: child.mailbox})
		case g.wait && g.chance(30):
			child.add(action{verb: waits, endpoint: main.mailbox})
		case source.effect.mailbox.isData() && g.chance(15):
			child.add(action{verb: serves, endpoint: source})
			g.planSend(p.processes[:1], source)
			continue
		}
		if g.chance(8) {
			slices.Reverse(child.actions)
		}
	}
}

func (p *process) add(a action) { p.actions = append(p.actions, a) }

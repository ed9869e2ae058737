package machine

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/syntax"
)

// A Trace is the beginning of a run, for drawing.
type Trace struct {
	Lanes   []Lane // in order of creation
	Events  []Event
	Idle    bool // main has returned, so the processes that are blocked are only left over
	Omitted int  // how many later events were left out
}

// A Lane is a process or a channel. An actor and its mailbox share one.
type Lane struct {
	Name    string // from the source, and unique in the trace: "main", "s", "reply#2"
	Runs    string // the function that a process was started on, if that is not already its name
	Channel bool
	Bound   bool // the name is that of a variable
}

// An EventKind says what a process did.
type EventKind uint8

// The kinds of event. Each comment says what the event's Other and Value are.
const (
	Spawned   EventKind = iota // the new process, and "fork" or "spawn"
	Created                    // the new channel, and "newSession" if it is one of a session's two
	Sent                       // give or send: the channel or actor, and the message
	Received                   // take, choose or receive: the channel or the actor itself, and the message
	Waited                     // wait: the finished actor, and its result
	Printed                    // the line
	Finished                   // the result
	Faulted                    // the reason
	Blocked                    // at the end of the run: the first thing it waits on, and the keyword, such as "take" or "give"
	Closed                     // close: the channel
	SawClosed                  // a "closed" arm: the channel
	TimedOut                   // "else", or "after" and its milliseconds, as in "after 10"
	Slept                      // the milliseconds
	Watched                    // watch: the actor that has ended, and its Ending
	Met                        // a giver, on a channel with no room: the taker, and the message; the channel is Via
	Caught                     // a fault that a recover returns: the reason
)

// An Event is one thing that a process did. Lanes that no event creates exist from the start.
type Event struct {
	Kind  EventKind
	Lane  int           // the process
	Other int           // a second lane, or Lane again if there is none
	Via   int           // the channel of a meeting
	Value string        // cut short if long; references appear as their lanes' names
	Span  syntax.Span   // in the file
	Calls []syntax.Span // that led there, innermost first, if the run has [Options.NameLanes]
	Leaks bool          // a process is Blocked for good after main has returned, and is not idle
}

// A recorder gathers a [Trace]. Names and values are written out only at the end,
// because a "let" names a channel or actor after the event that made it.
type recorder struct {
	limit   int
	omitted int
	events  []recorded
	parties []party
	lanes   map[any]int // by thread, or else by place

	machine   *Machine
	nameLanes func(*Trace)
}

type party struct {
	process *process // nil for a channel
	place   *place
}

type recorded struct {
	Event
	carried value
	pc      int32
}

func (p party) key() any {
	if p.place != nil {
		return p.place
	}
	return p.process
}

// lane returns the lane of a process, or if that is nil, of a place.
func (r *recorder) lane(p *process, c *place) int {
	who := party{p, c}
	if p != nil {
		who.place = p.mailbox
	}
	lane, ok := r.lanes[who.key()]
	if !ok {
		lane = len(r.parties)
		r.lanes[who.key()], r.parties = lane, append(r.parties, who)
	}
	return lane
}

func (r *recorder) move(kind EventKind, p, child *process, other *place, carried value, pc int32) {
	if len(r.events) >= r.limit {
		r.omitted++
		return
	}
	event := Event{Kind: kind, Lane: r.lane(p, nil)}
	event.Other = event.Lane
	if child != nil || other != nil {
		event.Other = r.lane(child, other)
	}
	if r.nameLanes != nil && (kind == Spawned || kind == Created || kind == Sent) {
		event.Calls = r.machine.calls(p)
	}
	r.events = append(r.events, recorded{event, carried, pc})
}

func (r *recorder) meeting(giver, taker *process, c *place, carried value) {
	before := len(r.events)
	r.move(Met, giver, taker, nil, carried, giver.pc)
	if len(r.events) > before {
		r.events[before].Via = r.lane(nil, c)
	}
}

// note records an event, if a trace is wanted.
func (m *Machine) note(kind EventKind, p *process, other *place, carried value, pc int32) {
	if m.recorder != nil {
		m.recorder.add(kind, p, other, carried, pc)
	}
}

func (r *recorder) add(kind EventKind, p *process, other *place, carried value, pc int32) {
	if p.number != bootNumber {
		r.move(kind, p, nil, other, carried, pc)
	} else if other != nil {
		r.lane(nil, other) // a configuration's channels are there from the start
	}
}

// trace writes out what was recorded. If the machine is intact, it adds who is blocked now.
func (m *Machine) trace(intact bool) *Trace {
	r := m.recorder
	t := &Trace{Omitted: r.omitted, Idle: m.finished}
	for _, who := range r.parties {
		if who.process == nil {
			t.Lanes = append(t.Lanes, Lane{Name: m.placeName(who.place), Channel: true, Bound: who.place.name > 0})
			continue
		}
		lane := Lane{Name: m.processName(who.process), Bound: who.place != nil && who.place.name > 0}
		if runs := who.process.origin.Name; lane.Bound && runs != "actor" && runs != m.program.Strings[who.place.name-1] {
			lane.Runs = runs
		}
		t.Lanes = append(t.Lanes, lane)
	}
	for _, e := range r.events {
		e.Span = m.program.Spans[e.pc]
		t.Events = append(t.Events, e.Event)
	}
	if r.nameLanes != nil {
		r.nameLanes(t)
		for i, who := range r.parties {
			m.names.given[who.key()] = t.Lanes[i].Name
		}
	}
	for i, e := range r.events {
		switch e.Kind {
		case Created:
			if m.program.Instructions[e.pc].Op == code.OpNewSession {
				e.Value = syntax.NewSession.String()
			}
		case Closed, SawClosed:
		case TimedOut:
			e.Value = syntax.Else.String()
			if e.carried != unit {
				e.Value = syntax.After.String() + " " + m.brief(e.carried)
			}
		case Spawned:
			e.Value = syntax.Fork.String()
			if m.program.Actors {
				e.Value = syntax.Spawn.String()
			}
		case Printed, Faulted, Caught:
			e.Value = shorten(e.carried.ref.(*text).prefix(briefBytes + 1))
		default:
			e.Value = m.brief(e.carried)
		}
		t.Events[i].Value = e.Value
	}
	if intact {
		t.Events = append(t.Events, m.blockedEvents()...)
	}
	return t
}

func (m *Machine) blockedEvents() (events []Event) {
	canMove := func(p *process) bool { return p.status != poised || len(m.options(p, true)) > 0 }
	over := m.finished && m.program.HasMain() && !slices.ContainsFunc(m.processes, canMove)
	for lane, who := range m.recorder.parties {
		if p := who.process; p != nil && !canMove(p) {
			event := m.blockedEvent(p, lane)
			event.Leaks = over && !m.idle(p)
			events = append(events, event)
		}
	}
	return events
}

func (m *Machine) blockedEvent(p *process, lane int) Event {
	keyword := lookUp(blockingOps, p.op)
	event := Event{Kind: Blocked, Lane: lane, Other: lane, Value: keyword.String(), Span: m.program.Spans[p.pc]}
	first := p.mailbox
	if p.awaitsActor() {
		first = m.target(p)
	} else if p.offering() {
		first = m.offers(p, new(fewOffers))[0].channel
	}
	if other, ok := m.recorder.lanes[first]; ok {
		event.Other = other
	}
	return event
}

package machine

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/metaphor/metaphor/internal/run/code"
)

// Nothing here may change what a run does next, or a replay would go another way.

const (
	mostThreads = 1000
	mostParts   = 100 // the rest are in one more part
	longestText = 200
)

// A Thread is a process that has not ended.
type Thread struct {
	Number int // as in a schedule
	Name   string
}

// A Variable is a value with a name, or a part of one.
type Variable struct {
	Name, Text string
	Parts      func() []Variable // nil if it has none; valid until the run goes on
}

// Focus makes [Debugger.Threads] list a process, however many come before it.
func (d *Debugger) Focus(number int) { d.focus = number }

// Threads returns the first processes, and the one in focus.
func (d *Debugger) Threads() []Thread {
	var threads []Thread
	for i, p := range d.m.byNumber() {
		if p.number != bootNumber && (i < mostThreads || p.number == d.focus) {
			threads = append(threads, Thread{p.number, d.m.processName(p)})
		}
	}
	return threads
}

// Mover returns the first process that can move, now or once some time has passed. There is one at a Gone moment.
func (d *Debugger) Mover() int {
	all := d.m.byNumber()
	return all[slices.IndexFunc(all, d.willMove)].number
}

// Locals returns the variables that are in scope in a frame, in the order of their binding.
// Before them comes the value that has just been returned to it, if any.
func (d *Debugger) Locals(f Frame) []Variable {
	var locals []Variable
	s, seen := d.m.program.Sites[f.pc], map[string]bool{}
	for l := s.Latest; l != nil && !f.Replaced; l = l.Outer {
		if register, ok := s.Function.Find(l); ok && !seen[l.Name] {
			locals = append(locals, d.variable(l.Name, f.process.stack[f.Depth+int(register)]))
		}
		seen[l.Name] = true
	}
	slices.Reverse(locals)
	if f.returnedTo {
		locals = slices.Insert(locals, 0, d.variable("(returned)", d.returnValue(f.process)))
	}
	return locals
}

// Surroundings returns the state of a frame's process, its mailbox, and what it is about to use or waits on.
func (d *Debugger) Surroundings(f Frame) []Variable {
	p := f.process
	all := []Variable{{Name: "state", Text: d.state(p)}}
	if p.mailbox != nil {
		all = append(all, d.reference("mailbox", p.mailbox))
	}
	if p.status == poised && p.awaitsActor() {
		all = append(all, d.reference("awaited", d.m.target(p)))
	}
	if p.status == poised {
		for _, o := range d.m.offers(p, new(fewOffers)) {
			all = append(all, d.reference(code.RoleOps[o.role].String()+" "+d.m.placeName(o.channel), o.channel))
		}
	}
	return all
}

// Waiting says what a process waits for, or returns "" if it can move.
func (d *Debugger) Waiting(number int) string { return d.waiting(d.process(number)) }

func (d *Debugger) state(p *process) string {
	if waiting := d.waiting(p); waiting != "" {
		return waiting
	}
	return "can move"
}

func (d *Debugger) waiting(p *process) string {
	if p == nil || p.status != poised || d.canMove(p) {
		return ""
	}
	register, timed := d.m.timer(p)
	if !timed {
		return d.m.waiter(p).Doing()
	}
	left := p.stack[register].n - d.m.now()
	switch p.op {
	case code.OpSleep:
		return fmt.Sprintf("sleeps for %d ms more", left)
	case code.OpPeekUntil:
		return fmt.Sprintf("%s, for %d ms more", Waiter{Passed: p.mailbox.len()}.Doing(), left)
	}
	return fmt.Sprintf("%s, for %d ms more", d.m.waiter(p).Doing(), left)
}

func (d *Debugger) willMove(p *process) bool {
	if p.status != poised {
		return true
	}
	_, timed := d.m.timer(p)
	return timed || d.canMove(p)
}

// canMove is [Machine.enabled], without its tidying of the lines.
func (d *Debugger) canMove(p *process) bool {
	if !p.offering() {
		return d.m.enabled(p)
	}
	for _, o := range d.m.offers(p, new(fewOffers)) {
		if o.channel.ready(o.role) {
			return true
		}
		for q := range o.opposite().all {
			if d.m.mayMeet(p, q) {
				return true
			}
		}
	}
	return d.m.due(p)
}

func (d *Debugger) text(v value) string {
	text := d.m.write(v, longestText, d.m.placeName)
	if len(text) > longestText {
		return strings.ToValidUTF8(text[:longestText], "") + "…"
	}
	return text
}

func (d *Debugger) variable(name string, v value) Variable {
	if c, ok := v.ref.(*place); ok {
		return d.reference(name, c)
	}
	shown := Variable{Name: name, Text: d.text(v)}
	if state := d.m.lockState(v); state != "" {
		shown.Text += ": " + state
	}
	if _, ok := v.ref.(*cell); ok {
		shown.Parts = func() []Variable { return d.parts(v) }
	}
	return shown
}

// parts is for a value that is a cell.
func (d *Debugger) parts(v value) (parts []Variable) {
	c := v.ref.(*cell)
	switch {
	case v.n < 0:
		b := d.m.program.Functions[^v.n]
		captured := make([]value, b.Captures)
		unpack(v, captured)
		for i, l := range b.Captured {
			parts = append(parts, d.variable(l.Name, captured[i]))
		}
	case v.n == code.TagEnd:
		parts = []Variable{d.reference("incoming", v.incoming()), d.reference("outgoing", v.outgoing())}
	case v.n == code.TagCons:
		parts = d.items(v, 0)
	case v.n == code.TagPair:
		for ; v.ref != nil && v.n == code.TagPair; v = v.ref.(*cell).tail {
			parts = append(parts, d.variable(strconv.Itoa(len(parts)), v.ref.(*cell).head))
		}
		parts = append(parts, d.variable(strconv.Itoa(len(parts)), v))
	case d.m.program.Fields[v.n] != nil:
		parts = d.namedFields(d.m.program.Fields[v.n], c.head)
	case c.head.ref != nil && c.head.n == code.TagPair: // a constructor's fields
		parts = d.parts(c.head)
	default:
		parts = []Variable{d.variable("0", c.head)}
	}
	return parts
}

// namedFields takes a constructor's payload apart. The last field is whole, even if it is a tuple.
func (d *Debugger) namedFields(names []string, payload value) (parts []Variable) {
	last := len(names) - 1
	for _, name := range names[:last] {
		pair := payload.ref.(*cell)
		parts = append(parts, d.variable(name, pair.head))
		payload = pair.tail
	}
	return append(parts, d.variable(names[last], payload))
}

func (d *Debugger) items(list value, first int) (parts []Variable) {
	for ; list.n == code.TagCons; list = list.ref.(*cell).tail {
		if len(parts) == mostParts {
			return append(parts, Variable{"more", d.text(list), func() []Variable { return d.items(list, first+mostParts) }})
		}
		parts = append(parts, d.variable(strconv.Itoa(first+len(parts)), list.ref.(*cell).head))
	}
	return parts
}

// reference shows a channel or an actor, with the messages in it as its parts.
func (d *Debugger) reference(name string, c *place) Variable {
	shown := Variable{Name: name, Text: d.m.placeName(c)}
	if d.m.program.Actors && c.owner == nil {
		shown.Text += " (ended)"
		if c.len() > 0 {
			shown.Parts = func() []Variable { return []Variable{d.variable("result", c.queue[0])} }
		}
		return shown
	}
	shown.Text += fmt.Sprintf(" (%d unread", c.len())
	if c.bound > 0 {
		shown.Text += fmt.Sprintf(", capacity %d", c.bound-1)
	}
	if c.closed {
		shown.Text += ", closed"
	}
	shown.Text += ")"
	if c.len() > 0 {
		shown.Parts = func() []Variable { return d.messages(c, 0) }
	}
	return shown
}

func (d *Debugger) messages(c *place, first int) (parts []Variable) {
	for i, message := range c.messages()[first:] {
		if i == mostParts {
			return append(parts, Variable{"more", strconv.Itoa(c.len() - first - i), func() []Variable { return d.messages(c, first+i) }})
		}
		parts = append(parts, d.variable(strconv.Itoa(first+i), withoutNotice(message)))
	}
	return parts
}

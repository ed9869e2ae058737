package machine

import (
	"fmt"

	"github.com/metaphor/metaphor/internal/run/schedule"
)

// awaited returns the places on which p's next move depends: none, one, or the two of a choose.
func (m *Machine) awaited(p *process) (first, second *place) {
	in, r := &m.program.code[p.pc], p.stack[p.base:]
	switch in.op {
	case opTake, opWait:
		return r[in.b].ref.(*place), nil
	case opChoose:
		return r[in.b].ref.(*place), r[in.c].ref.(*place)
	case opReceive, opPeek:
		return p.mailbox, nil
	}
	return nil, nil
}

// enabled reports whether a poised process can make its move.
func (m *Machine) enabled(p *process) bool { return p.op >= opSpawn || m.satisfied(p) }

func (m *Machine) satisfied(p *process) bool {
	if p.receiving() {
		return p.op == opReceive && p.mailbox.len() > 0
	}
	first, second := m.awaited(p)
	if p.op == opWait {
		return first.finished
	}
	return first.len() > 0 || second != nil && second.len() > 0
}

// communicate makes the move of an enabled process that stands in no line.
func (m *Machine) communicate(p *process, side schedule.Side) {
	pc := p.pc
	in, r := &m.program.code[pc], p.stack[p.base:]
	kind, other := Received, p.mailbox
	var carried value
	var child *process
	switch in.op {
	case opSpawn: // Fork, Spawn
		kind, other, carried = Spawned, nil, unit
		if m.program.actors {
			other = m.newPlace(p)
			carried = value{ref: other}
			if next := m.program.code[pc+1]; next.op == opName && next.a == in.a {
				other.rename(p, next.b) // now, in case the actor faults at once
			}
		}
		child = m.newProcess(m.program.functions[in.c], r[in.b:], other)
		r[in.a] = carried
	case opGive: // Give, Send, SendSelf
		kind, other, carried = Sent, r[in.c].ref.(*place), r[in.b]
		m.give(other, carried)
		r[in.a] = unit
	case opTake: // Take
		other = r[in.b].ref.(*place)
		carried = other.remove(0)
		r[in.a] = carried
		m.offer(other)
	case opChoose:
		left, right := m.awaited(p)
		side = m.pick(p, side, left, right)
		tag := int64(tagInl)
		if other = left; side == schedule.Right {
			tag, other = tagInr, right
		}
		r[in.a] = m.newCell(tag, other.messages()[0], value{})
		carried = other.remove(0)
		m.offer(left)
		m.offer(right)
	case opReceive: // Receive
		carried = other.remove(0)
		r[in.a] = carried
	case opAccept:
		carried = other.remove(int(r[in.a].n))
	case opWait:
		kind, other = Waited, r[in.b].ref.(*place)
		carried = other.queue[0]
		r[in.a] = carried
	case opPrint:
		kind, other, carried = Printed, nil, r[in.b]
		m.print(m.characters(carried))
		r[in.a] = unit
	default:
		panic(fmt.Sprintf("machine: opcode %d is neither computed nor a move", in.op))
	}
	if m.recording {
		m.schedule.Add(schedule.Move{Process: p.number, Side: side})
	}
	if m.recorder != nil {
		m.recorder.move(kind, p, child, other, carried, pc)
	}
	m.steps++
	m.spend(1)
	p.pc, p.status = pc+1, computing
	m.stamp(p)
	if child != nil {
		m.settle(child)
	}
}

func (m *Machine) give(c *place, message value) {
	if !m.program.actors {
		m.enqueue(c, message)
		m.offer(c)
		return
	}
	owner := c.owner
	if owner == nil {
		return // nobody will ever read it
	}
	m.enqueue(c, message)
	if owner.parked && owner.receiving() {
		if owner.op == opPeek {
			owner.status = computing
		}
		m.wake(owner)
	}
}

// receiving reports whether a poised process waits on its own mailbox.
func (p *process) receiving() bool { return p.op == opReceive || p.op == opPeek }

// pick decides a choose. Left to itself, a process alternates, so that it neglects neither channel.
func (m *Machine) pick(p *process, side schedule.Side, left, right *place) schedule.Side {
	if side == schedule.Either {
		preferRight := p.tookLeft
		if m.random != nil {
			preferRight = m.random.IntN(2) == 0
		}
		if side = schedule.Left; left.len() == 0 || right.len() > 0 && preferRight {
			side = schedule.Right
		}
	}
	p.tookLeft = side == schedule.Left
	return side
}

func (m *Machine) print(line string) {
	if m.onPrint == nil {
		const header = 16
		m.outputBytes += header + len(line)
		m.allocate(header + len(line))
		m.output = append(m.output, line)
	} else if err := m.onPrint(line); err != nil {
		panic(failure{err})
	}
}

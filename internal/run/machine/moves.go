package machine

import (
	"fmt"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
)

// decide makes a move, other than a meeting, of an enabled process that stands in no line.
func (m *Machine) decide(p *process, side schedule.Side) {
	switch {
	case m.plain(p):
		m.communicate(p)
		return
	case side == schedule.Timeout || p.op == code.OpSleep:
		m.expire(p)
	case p.op == code.OpClose:
		m.close(p, m.target(p))
	default:
		m.exchange(p, side)
	}
	m.count(Move{process: p, side: side})
}

// count keeps account of a move that has been made.
func (m *Machine) count(move Move) {
	if m.recording {
		m.schedule.Add(move.named())
	}
	m.steps++
	m.spend(1)
	m.stamp(move.process)
}

// plain reports whether a poised process's move can go only one way, and cannot fault. Most can.
func (m *Machine) plain(p *process) bool {
	if p.op > code.OpGive {
		return p.op >= code.OpReceive
	}
	c, _ := m.sole(p)
	return !c.closed && !c.meets()
}

// communicate makes a plain move. It does its own counting, as a call would show in the time of a run.
func (m *Machine) communicate(p *process) {
	var child *process
	pc := p.pc
	in, r := &m.program.Instructions[pc], p.stack[p.base:]
	kind, other := Received, p.mailbox
	var carried value
	switch in.Op {
	case code.OpSpawn: // Fork, Spawn
		kind = Spawned
		other = nil
		carried = unit
		if m.program.Actors {
			other = m.newPlace(p)
			carried = value{ref: other}
			if next := m.program.Instructions[pc+1]; next.Op == code.OpName && next.A == in.A {
				other.rename(p, next.B) // now, in case the actor faults at once
			}
		}
		child = m.newProcess(in.C, r[in.B:], other)
		r[in.A] = carried
	case code.OpSend: // Send, SendSelf
		kind = Sent
		other = r[in.C].ref.(*place)
		carried = r[in.B]
		m.sendFrom(p, other, carried)
		r[in.A] = unit
	case code.OpGive: // Give
		kind = Sent
		other = r[in.C].outgoing()
		carried = r[in.B]
		m.enqueue(other, carried)
		if other.bound > 0 {
			other.noteGiver(p, pc)
		}
		r[in.A] = unit
		m.callNext(other)
	case code.OpTake: // Take
		other = r[in.B].incoming()
		carried = other.remove(0)
		r[in.A] = carried
		if in.C != code.HoldsNothing {
			other.noteTaker(p, pc, in.C)
		}
		m.callNext(other)
	case code.OpReceive: // Receive
		carried = m.open(other.remove(0))
		r[in.A] = carried
	case code.OpAccept:
		carried = m.open(other.remove(int(r[in.A].n)))
	case code.OpWait:
		kind, other = Waited, r[in.B].ref.(*place)
		carried = other.queue[0]
		r[in.A] = carried
	case code.OpWatch:
		kind, other = Watched, r[in.B].ref.(*place)
		carried = m.ending(p, other)
		r[in.A] = carried
	case code.OpPrint:
		kind = Printed
		other = nil
		carried = r[in.B]
		m.print(m.characters(carried))
		r[in.A] = unit
	default:
		panic(fmt.Sprintf("machine: opcode %d is neither computed nor a move", in.Op))
	}
	if m.recorder != nil {
		m.recorder.move(kind, p, child, other, carried, pc)
	}
	if m.recording {
		m.schedule.Add(schedule.Move{Process: p.number})
	}
	m.steps++
	m.spend(1)
	p.pc, p.status = pc+1, computing
	m.stamp(p)
	if child != nil {
		m.settle(child)
	}
}

func (m *Machine) sendFrom(p *process, c *place, message value) {
	if len(m.relaying) > 0 {
		message = m.withNotice(p, message)
		delete(m.relaying, p)
	}
	owner := c.owner
	if owner == nil {
		if m.tracking {
			m.lose(c, message)
		}
		return
	}
	m.enqueue(c, message)
	if owner.status != poised || !owner.receiving() {
		return
	}
	if owner.op != code.OpReceive {
		owner.status = computing // it has one more message to try
	}
	if owner.parked {
		owner.unlist()
		m.ready.push(owner)
	}
}

// expire ends a sleep, or takes an "after" or an "else". A schedule may do so early, and then the clock follows.
func (m *Machine) expire(p *process) {
	kind, length := TimedOut, unit
	if register, ok := m.timer(p); ok {
		length = p.stack[register-1]
		m.jump(p.stack[register].n)
	}
	if p.op == code.OpSleep {
		kind = Slept
	}
	m.note(kind, p, nil, length, p.pc)
	m.mayYield(p)
	m.proceed(p, schedule.Timeout, unit)
}

func (m *Machine) print(line string) {
	if m.onPrint == nil {
		const header = 16
		m.outputBytes += header + len(line)
		m.allocate(header + len(line))
		m.output = append(m.output, line)
	} else if err := m.onPrint(line); err != nil {
		m.fail(err)
	}
}

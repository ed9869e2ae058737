package machine

import (
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// An Arm is one way for a process to go on at a "choose".
type Arm struct {
	Label string

	pc   int32
	side schedule.Side
}

// Arms returns the arms that a process can take, if its statement leads straight to a "choose".
// An arm whose channel has yet to be computed is among them.
func (d *Debugger) Arms(number int) []Arm {
	p := d.process(number)
	if p == nil {
		return nil
	}
	ahead, ok := d.atChoice(p)
	if !ok {
		return nil
	}
	var arms []Arm
	someReady := false
	for _, o := range d.offersAhead(ahead) {
		label := armName(o.side)
		if o.channel != nil {
			ready := o.channel.ready(o.role)
			if !ready && !d.meetsAhead(p, ahead, o) {
				continue
			}
			someReady = someReady || ready
			label += ": " + Awaited{Name: d.m.placeName(o.channel), Op: roleOps[o.role]}.want()
		}
		arms = append(arms, Arm{label, ahead.pc, o.side})
	}
	if in := d.m.program.code[ahead.pc]; in.op == opChoice && !someReady {
		if c := d.m.program.choices[in.c]; c.fallback != 0 {
			label := armName(schedule.Arm(int(c.fallbackArm))) + ": " + c.fallback.String()
			arms = append(arms, Arm{label, ahead.pc, schedule.Timeout})
		}
	}
	return arms
}

func armName(side schedule.Side) string {
	switch side {
	case schedule.Left:
		return syntax.Inl.String()
	case schedule.Right:
		return syntax.Inr.String()
	}
	return "arm " + strconv.Itoa(side.Arm()+1)
}

// atChoice returns a copy of p's innermost frame as it will be at the "choose" of its statement.
// It runs nothing: a register that is not just copied from another is left empty.
func (d *Debugger) atChoice(p *process) (ahead *process, ok bool) {
	registers := slices.Clone(p.stack[p.base:])
	for pc := p.pc; ; pc++ {
		switch in := d.m.program.code[pc]; in.op {
		case opChoose, opChoice:
			return &process{stack: registers, pc: pc, op: in.op}, true
		case opCopy:
			registers[in.a] = registers[in.b]
		case opMark:
			if pc != p.pc {
				return nil, false
			}
		case opJump, opUnless, opReturn, opTailCall, opTailApply, opFail, opPeek, opPeekUntil:
			return nil, false
		case opName:
		default:
			registers[in.a] = value{}
		}
	}
}

// offersAhead is [Machine.offers], with nil for a channel that is not known yet.
func (d *Debugger) offersAhead(ahead *process) []offer {
	channel := func(register int32) *place {
		c, _ := ahead.stack[register].ref.(*place)
		return c
	}
	in := d.m.program.code[ahead.pc]
	if in.op == opChoose {
		return []offer{{channel: channel(in.b), side: schedule.Left}, {channel: channel(in.c), side: schedule.Right}}
	}
	var offers []offer
	for _, a := range d.m.program.choices[in.c].arms {
		offers = append(offers, offer{channel: channel(in.b + a.channel), role: a.role, side: a.side})
	}
	return offers
}

// meetsAhead reports whether another process waits to meet an offer that p is about to make.
func (d *Debugger) meetsAhead(p, ahead *process, o offer) bool {
	for q := range o.opposite().all {
		if q != p && d.m.mayMeet(ahead, q) {
			return true
		}
	}
	return false
}

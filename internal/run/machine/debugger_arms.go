package machine

import (
	"slices"
	"strconv"

	"github.com/metaphor/metaphor/internal/run/code"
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
			label += ": " + Awaited{Name: d.m.placeName(o.channel), Op: code.RoleOps[o.role]}.want()
		}
		arms = append(arms, Arm{label, ahead.pc, o.side})
	}
	if in := d.m.program.Instructions[ahead.pc]; in.Op == code.OpChoice && !someReady {
		if c := d.m.program.Choices[in.C]; c.Fallback != 0 {
			label := armName(schedule.Arm(int(c.FallbackArm))) + ": " + c.Fallback.String()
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
		switch in := d.m.program.Instructions[pc]; in.Op {
		case code.OpChoose, code.OpChoice:
			return &process{stack: registers, pc: pc, op: in.Op}, true
		case code.OpCopy:
			registers[in.A] = registers[in.B]
		case code.OpMark:
			if pc != p.pc {
				return nil, false
			}
		case code.OpJump, code.OpUnless, code.OpReturn, code.OpTailCall, code.OpTailApply, code.OpFail, code.OpPeek, code.OpPeekUntil:
			return nil, false
		case code.OpName:
		default:
			registers[in.A] = value{}
		}
	}
}

// offersAhead is [Machine.offers], with nil for a channel that is not known yet.
func (d *Debugger) offersAhead(ahead *process) []offer {
	channel := func(register int32) *place {
		c, _ := ahead.stack[register].ref.(*place)
		return c
	}
	in := d.m.program.Instructions[ahead.pc]
	if in.Op == code.OpChoose {
		return []offer{{channel: channel(in.B), side: schedule.Left}, {channel: channel(in.C), side: schedule.Right}}
	}
	var offers []offer
	for _, a := range d.m.program.Choices[in.C].Arms {
		offers = append(offers, offer{channel: channel(in.B + a.Channel), role: a.Role, side: a.Side})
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

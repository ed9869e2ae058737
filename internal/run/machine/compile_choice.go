package machine

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

// A choice describes the arms of "choose { }". Its registers are counted from that of the first operand.
type choice struct {
	arms        []arm     // but for the fallback
	fallback    syntax.Op // After, Else, or 0
	fallbackArm int32
	deadline    int32
}

type arm struct {
	role    Role
	side    schedule.Side
	channel int32 // a giver's value is in the register before
}

// jumps returns how many instructions after an opChoice lead to its arms.
func (c *choice) jumps() int32 {
	if c.fallback != 0 {
		return int32(len(c.arms)) + 1
	}
	return int32(len(c.arms))
}

func keywordOf(e syntax.Node, op syntax.Op) syntax.Span {
	span := e.Pos()
	return syntax.Span{Start: span.Start, End: min(span.End, span.Start+len(op.String()))}
}

func (c *compiler) choice(e *syntax.Choice, to int32) {
	taken := c.fresh()
	first := c.top
	var described choice
	for i, o := range e.Offers {
		for _, operand := range o.Args {
			c.withoutMarks(func() { c.expr(operand, c.fresh()) })
		}
		if as := slices.Index(roleOps[:], o.Op); as >= 0 {
			described.arms = append(described.arms, arm{Role(as), schedule.Arm(i), c.top - 1 - first})
		} else {
			described.fallback, described.fallbackArm, described.deadline = o.Op, int32(i), c.fresh()-first
		}
	}
	if deadline := first + described.deadline; described.fallback == syntax.After {
		c.emit(e, opDeadline, deadline, deadline-1, 0)
	}
	at := c.emit(keywordOf(e, syntax.Choose), opChoice, taken, first, int32(len(c.program.choices)))
	c.program.choices = append(c.program.choices, described)
	for _, a := range described.arms {
		operands := e.Offers[a.side.Arm()].Args
		c.noteOperands(at, operands[len(operands)-1])
	}
	for range e.Offers {
		c.emit(e, opJump, 0, 0, 0)
	}
	c.top = first
	var done []int
	for i, o := range e.Offers {
		start := c.enter()
		c.land(at + 1 + i)
		if o.Pattern != nil {
			c.match(o.Pattern, taken, nil)
		}
		done = c.branch(o.Body, to, done)
		c.leave(start)
	}
	c.land(done...)
}

// deadline compiles a length of time, and returns the register that says when it is over.
func (c *compiler) deadline(milliseconds syntax.Expr) int32 {
	length := c.fresh()
	c.expr(milliseconds, length)
	deadline := c.fresh()
	c.emit(milliseconds, opDeadline, deadline, length, 0)
	return deadline
}

// selective compiles the paper's Sel-Recv: a loop that tries every clause on each message, oldest first.
// Guards are ordinary code, so they may call functions, fault, or be paused.
func (c *compiler) selective(e *syntax.Select, to int32) {
	index, message := c.fresh(), c.fresh()
	keyword := keywordOf(e, syntax.Receive)
	op, deadline := opPeek, int32(0)
	if e.After != nil {
		op, deadline = opPeekUntil, c.deadline(e.After.Args[0])
	}
	c.emit(e, opInt, index, 0, 0)
	peek := c.emit(keyword, op, message, index, deadline)
	if e.After != nil {
		c.emit(e, opJump, 0, 0, 0)
	}
	var done []int
	for _, arm := range e.Arms {
		start := c.enter()
		misses := c.clause(arm, message)
		c.emit(arm.Pattern, opAccept, index, 0, 0)
		done = c.branch(arm.Body, to, done)
		c.land(misses...)
		c.leave(start)
	}
	c.emit(keyword, opSkip, index, int32(peek-len(c.code)-1), 0)
	if e.After != nil {
		c.land(peek + 1)
		c.expr(e.After.Body, to)
	}
	c.land(done...)
}

package compile

import (
	"slices"

	"github.com/metaphor/metaphor/internal/run/code"
	"github.com/metaphor/metaphor/internal/run/schedule"
	"github.com/metaphor/metaphor/syntax"
)

func keywordOf(e syntax.Node, op syntax.Op) syntax.Span {
	span := e.Pos()
	return syntax.Span{Start: span.Start, End: min(span.End, span.Start+len(op.String()))}
}

func (c *compiler) choice(e *syntax.Choice, to int32) {
	taken := c.fresh()
	first := c.top
	var described code.Choice
	for i, o := range e.Offers {
		for _, operand := range o.Args {
			c.withoutMarks(func() { c.expr(operand, c.fresh()) })
		}
		if as := slices.Index(code.RoleOps[:], o.Op); as >= 0 {
			described.Arms = append(described.Arms, code.Arm{Role: code.Role(as), Side: schedule.Arm(i), Channel: c.top - 1 - first})
		} else {
			described.Fallback = o.Op
			described.FallbackArm = int32(i)
			described.Deadline = c.fresh() - first
		}
	}
	if deadline := first + described.Deadline; described.Fallback == syntax.After {
		c.emit(e, code.OpDeadline, deadline, deadline-1, 0)
	}
	at := c.emit(keywordOf(e, syntax.Choose), code.OpChoice, taken, first, int32(len(c.program.Choices)))
	c.program.Choices = append(c.program.Choices, described)
	for _, a := range described.Arms {
		operands := e.Offers[a.Side.Arm()].Args
		c.noteOperands(at, operands[len(operands)-1])
	}
	for range e.Offers {
		c.emit(e, code.OpJump, 0, 0, 0)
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
	c.emit(milliseconds, code.OpDeadline, deadline, length, 0)
	return deadline
}

// selective compiles the paper's Sel-Recv: a loop that tries every clause on each message, oldest first.
// Guards are ordinary code, so they may call functions, fault, or be paused.
func (c *compiler) selective(e *syntax.Select, to int32) {
	index, message := c.fresh(), c.fresh()
	keyword := keywordOf(e, syntax.Receive)
	op, deadline := code.OpPeek, int32(0)
	if e.After != nil {
		op, deadline = code.OpPeekUntil, c.deadline(e.After.Args[0])
	}
	c.emit(e, code.OpInt, index, 0, 0)
	peek := c.emit(keyword, op, message, index, deadline)
	if e.After != nil {
		c.emit(e, code.OpJump, 0, 0, 0)
	}
	var done []int
	for _, arm := range e.Arms {
		start := c.enter()
		misses := c.clause(arm, message)
		c.emit(arm.Pattern, code.OpAccept, index, 0, 0)
		done = c.branch(arm.Body, to, done)
		c.land(misses...)
		c.leave(start)
	}
	c.emit(keyword, code.OpSkip, index, int32(peek-len(c.instructions)-1), 0)
	if e.After != nil {
		c.land(peek + 1)
		c.expr(e.After.Body, to)
	}
	c.land(done...)
}

package code

import "fmt"

// An Instruction is an opcode and up to three operands.
type Instruction struct {
	Op      Opcode
	A, B, C int32
}

// An Opcode says what an instruction does.
type Opcode uint8

// Operands a, b and c are registers unless a comment says otherwise. A result goes to a.
const (
	OpCopy    Opcode = iota
	OpInt            // b and c are the high and low halves
	OpAtom           // tag b
	OpString         // strings[b]
	OpPair           // (b, c)
	OpCons           // b :: c
	OpWrap           // b under tag c
	OpHead           // the first half of cell b
	OpTail           // the second half
	OpClosure        // function c, capturing the registers from b on
	OpAddInt         // b plus the integer c
	OpAdd
	OpSub
	OpMul
	OpDiv
	OpRem
	OpEq
	OpNotEq
	OpLess
	OpLessEq
	OpAppend
	OpConcat
	OpNegate
	OpNot
	OpIntToString
	OpFail
	OpAssert    // b; if c is not 0, b is a comparison with that operator, of the two registers before it
	OpRecovered // wraps a, which the call before has returned; a fault in that call skips it
	OpDeadline  // the time b milliseconds from now

	OpMark      // where a debugger can stop; other programs have none
	OpJump      // b instructions ahead
	OpUnless    // likewise, unless a is the integer, or has the tag, c
	OpCall      // function b, whose frame starts after a
	OpTailCall  // the same, in place of this frame
	OpApply     // the closure in a+2 to a+1; b is its function if that is known, or 0
	OpTailApply // the same, in place of this frame
	OpConstant  // like OpCall, but only the first time
	OpRemember  // a as the value of constant b
	OpReturn    // a; b is the work that the function stands for

	OpNewCh
	OpNewChOf
	OpNewSession
	OpLimit // a configuration's buffer a has the capacity b, unless that is negative, and is closed if c is 1
	OpSelf
	OpName   // calls the reference in a, if it is a new one, strings[b]
	OpPeek   // message number b of the mailbox; blocks until there is one
	OpSkip   // adds one to a, and jumps by b, back to the OpPeek
	OpLaunch // a configuration's leaf: function c as in OpClosure, with the mailbox a
	OpStock  // a configuration's buffer or mailbox a gets the value b

	// The rest are moves: the scheduler decides when they happen.
	OpTake // from b; c says what that does to the holders of a lock
	OpGive // b to c
	OpChoose
	OpChoice    // choices[c], with operands from b on; a jump for each arm follows
	OpPeekUntil // like OpPeek, with the deadline c; the jump that follows is for the time-out
	OpSleep     // until b
	OpClose     // it never blocks

	// These moves are always plain.
	OpReceive
	OpWait
	OpWatch

	// And these never block.
	OpSpawn  // or fork: function c as in OpClosure
	OpSend   // b to c
	OpAccept // removes message number a from the mailbox
	OpPrint

	opcodeCount = iota
)

// Registers returns how many of the operands, from a on, are registers.
func (op Opcode) Registers() int {
	//exhaustive:enforce
	switch op {
	case OpJump, OpMark:
		return 0
	case OpInt, OpAtom, OpString, OpUnless, OpCall, OpTailCall, OpApply, OpTailApply, OpConstant, OpRemember,
		OpReturn, OpNewCh, OpNewSession, OpSelf, OpName, OpSkip, OpReceive, OpAccept, OpRecovered, OpLimit:
		return 1
	case OpCopy, OpWrap, OpHead, OpTail, OpClosure, OpAddInt, OpNegate, OpNot, OpIntToString,
		OpPeek, OpLaunch, OpStock, OpSpawn, OpTake, OpWait, OpPrint,
		OpFail, OpAssert, OpDeadline, OpNewChOf, OpChoice, OpSleep, OpWatch, OpClose:
		return 2
	case OpPair, OpCons, OpAdd, OpSub, OpMul, OpDiv, OpRem, OpEq, OpNotEq, OpLess, OpLessEq,
		OpAppend, OpConcat, OpGive, OpSend, OpChoose, OpPeekUntil:
		return 3
	}
	panic(fmt.Sprintf("code: the registers of opcode %d are unknown", op))
}

// successors visits the instructions of the same function that can follow the one at pc.
func (p *Program) successors(pc int32, visit func(pc int32)) {
	switch in := p.Instructions[pc]; in.Op {
	case OpReturn, OpTailCall, OpTailApply, OpFail:
	case OpJump, OpSkip:
		visit(pc + 1 + in.B)
	case OpUnless:
		visit(pc + 1)
		visit(pc + 1 + in.B)
	case OpPeekUntil:
		visit(pc + 1)
		visit(pc + 2)
	case OpChoice:
		for i := range p.Choices[in.C].jumps() {
			visit(pc + 1 + i)
		}
	default:
		visit(pc + 1)
	}
}

func (op Opcode) calls() bool       { return OpCall <= op && op <= OpTailApply }
func (op Opcode) CallsInTail() bool { return op == OpTailCall || op == OpTailApply }

// communicates leaves out a selective receive's look at its mailbox, which its OpAccept stands for.
func (op Opcode) communicates() bool {
	return op >= OpTake && op != OpPeekUntil && op != OpSleep && op != OpPrint
}

// WorkOf returns the work that one pass through so many instructions stands for.
func WorkOf(instructions int32) int32 { return 1 + instructions/64 }

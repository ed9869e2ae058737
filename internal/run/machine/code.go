// Package machine runs checked λch and λact programs.
//
// A program is compiled to register code. Each process has its own stack, so it can be paused
// between any two calls, saved and restored. [Run] follows one fair schedule, and package explore
// drives the same [Machine] through all of them.
package machine

import (
	"fmt"
	"slices"
	"sort"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A Program is compiled code. It is immutable, so runs may share it.
type Program struct {
	actors    bool
	has       [opcodeCount]bool // whether any instruction is of a kind
	usages    Usage             // all that it may do to a place
	bounded   bool              // some channel may have a capacity
	requests  []Usage           // by pc; see [Program.WithBuffers]
	choices   []choice
	code      []instruction
	spans     []syntax.Span // of each instruction, in the linked file
	sources   []check.Source
	internal  map[int32]bool          // the strings that name the library's own channels
	functions []*function             // in the order of their code; the first starts the program
	strings   []string                // literals and names
	variants  []string                // the constructors' names, from tagVariant on
	locks     map[int64]string        // the constructors of std/sync, by tag
	operands  map[int32][]syntax.Span // by pc: how a primitive that can block writes its channels, or its actor
	sites     []site                  // of each instruction, only for a debugger

	returned, failed int64 // the tags of an Ending
}

// A function's frame starts with its parameters, then the variables that it captures.
// The slot below the frame holds the caller's place, and later the result.
type function struct {
	entry, end       int32
	params, captures int32
	size             int32 // registers in a frame
	closure          bool  // its parameters are an argument and the closure itself
	inLibrary        bool
	defers           bool   // it is the library's, and has a recover: its "fail" resumes the fault, like the end of Go's "defer"
	lock             string // its name, if it is one of std/sync
	main             bool
	wrapper          bool        // it is not in the source, but stands for a def or a built-in as a value
	variables        []string    // the names of its parameters, where they are plain ones
	def              string      // the name of the def, or of the "rec", that it is
	name             string      // for the body of a process: what to call it
	span             syntax.Span // and where it starts, in the file
}

// HasMain reports whether the program has a main process, which a configuration need not.
func (p *Program) HasMain() bool {
	return slices.ContainsFunc(p.functions, func(f *function) bool { return f.main })
}

func (p *Program) functionAt(pc int32) *function { return p.functions[p.numberAt(pc)] }

func (p *Program) numberAt(pc int32) int32 {
	return int32(sort.Search(len(p.functions), func(i int) bool { return p.functions[i].end > pc }))
}

type instruction struct {
	op      opcode
	a, b, c int32
}

type opcode uint8

// Operands a, b and c are registers unless a comment says otherwise. A result goes to a.
const (
	opCopy    opcode = iota
	opInt            // b and c are the high and low halves
	opAtom           // tag b
	opString         // strings[b]
	opPair           // (b, c)
	opCons           // b :: c
	opWrap           // b under tag c
	opHead           // the first half of cell b
	opTail           // the second half
	opClosure        // function c, capturing the registers from b on
	opAddInt         // b plus the integer c
	opAdd
	opSub
	opMul
	opDiv
	opRem
	opEq
	opNotEq
	opLess
	opLessEq
	opAppend
	opConcat
	opNegate
	opNot
	opIntToString
	opFail
	opAssert    // b; if c is not 0, b is a comparison with that operator, of the two registers before it
	opRecovered // wraps a, which the call before has returned; a fault in that call skips it
	opDeadline  // the time b milliseconds from now

	opMark      // where a debugger can stop; other programs have none
	opJump      // b instructions ahead
	opUnless    // likewise, unless a is the integer, or has the tag, c
	opCall      // function b, whose frame starts after a
	opTailCall  // the same, in place of this frame
	opApply     // the closure in a+2 to a+1; b is its function if that is known, or 0
	opTailApply // the same, in place of this frame
	opConstant  // like opCall, but only the first time
	opRemember  // a as the value of constant b
	opReturn    // a; b is the work that the function stands for

	opNewCh
	opNewChOf
	opNewSession
	opLimit // a configuration's buffer a has the capacity b, unless that is negative, and is closed if c is 1
	opSelf
	opName   // calls the reference in a, if it is a new one, strings[b]
	opPeek   // message number b of the mailbox; blocks until there is one
	opSkip   // adds one to a, and jumps by b, back to the opPeek
	opLaunch // a configuration's leaf: function c as in opClosure, with the mailbox a
	opStock  // a configuration's buffer or mailbox a gets the value b

	// The rest are moves: the scheduler decides when they happen.
	opTake // from b; c says what that does to the holders of a lock
	opGive // b to c
	opChoose
	opChoice    // choices[c], with operands from b on; a jump for each arm follows
	opPeekUntil // like opPeek, with the deadline c; the jump that follows is for the time-out
	opSleep     // until b
	opClose     // it never blocks

	// These moves are always plain.
	opReceive
	opWait
	opWatch

	// And these never block.
	opSpawn  // or fork: function c as in opClosure
	opSend   // b to c
	opAccept // removes message number a from the mailbox
	opPrint

	opcodeCount = iota
)

// registers returns how many of the operands, from a on, are registers.
func (op opcode) registers() int {
	//exhaustive:enforce
	switch op {
	case opJump, opMark:
		return 0
	case opInt, opAtom, opString, opUnless, opCall, opTailCall, opApply, opTailApply, opConstant, opRemember,
		opReturn, opNewCh, opNewSession, opSelf, opName, opSkip, opReceive, opAccept, opRecovered, opLimit:
		return 1
	case opCopy, opWrap, opHead, opTail, opClosure, opAddInt, opNegate, opNot, opIntToString,
		opPeek, opLaunch, opStock, opSpawn, opTake, opWait, opPrint,
		opFail, opAssert, opDeadline, opNewChOf, opChoice, opSleep, opWatch, opClose:
		return 2
	case opPair, opCons, opAdd, opSub, opMul, opDiv, opRem, opEq, opNotEq, opLess, opLessEq,
		opAppend, opConcat, opGive, opSend, opChoose, opPeekUntil:
		return 3
	}
	panic(fmt.Sprintf("machine: the registers of opcode %d are unknown", op))
}

// successors visits the instructions of the same function that can follow the one at pc.
func (p *Program) successors(pc int32, visit func(pc int32)) {
	switch in := p.code[pc]; in.op {
	case opReturn, opTailCall, opTailApply, opFail:
	case opJump, opSkip:
		visit(pc + 1 + in.b)
	case opUnless:
		visit(pc + 1)
		visit(pc + 1 + in.b)
	case opPeekUntil:
		visit(pc + 1)
		visit(pc + 2)
	case opChoice:
		for i := range p.choices[in.c].jumps() {
			visit(pc + 1 + i)
		}
	default:
		visit(pc + 1)
	}
}

// HasActors reports whether the program is in λact.
func (p *Program) HasActors() bool { return p.actors }

// Uses returns all that the program may ever do to a place.
func (p *Program) Uses() Usage { return p.usages }

// ReceivesInTime reports whether some receive has an "after".
func (p *Program) ReceivesInTime() bool { return p.has[opPeekUntil] }

// KeepsResults reports whether anything asks how an actor has ended.
func (p *Program) KeepsResults() bool { return p.has[opWait] || p.has[opWatch] }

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

	"github.com/metaphor/metaphor/syntax"
)

// A Program is compiled code. It is immutable, so runs may share it.
type Program struct {
	actors    bool
	waits     bool // someone may ask for a finished actor's result
	code      []instruction
	spans     []syntax.Span // of each instruction, in the file
	functions []*function   // in the order of their code; the first starts the program
	strings   []string      // literals and names
	variants  []string      // the constructors' names, from tagVariant on
}

// A function's frame starts with its parameters, then the variables that it captures.
// The slot below the frame holds the caller's place, and later the result.
type function struct {
	entry, end       int32
	params, captures int32
	size             int32 // registers in a frame
	closure          bool  // its parameters are an argument and the closure itself
	main             bool
	name             string      // for the body of a process: what to call it
	span             syntax.Span // and where it starts, in the file
}

// HasMain reports whether the program has a main process, which a configuration need not.
func (p *Program) HasMain() bool {
	return slices.ContainsFunc(p.functions, func(f *function) bool { return f.main })
}

func (p *Program) functionAt(pc int32) *function {
	return p.functions[sort.Search(len(p.functions), func(i int) bool { return p.functions[i].end > pc })]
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

	opJump      // b instructions ahead
	opUnless    // likewise, unless a is the integer, or has the tag, c
	opCall      // function b, whose frame starts after a
	opTailCall  // the same, in place of this frame
	opApply     // the closure in a+2 to a+1
	opTailApply // the same, in place of this frame
	opConstant  // like opCall, but only the first time
	opRemember  // a as the value of constant b
	opReturn    // a; b is the work that the function stands for

	opNewCh
	opSelf
	opName   // calls the reference in a, if it is a new one, strings[b]
	opPeek   // message number b of the mailbox; blocks until there is one
	opSkip   // adds one to a, and jumps by b, back to the opPeek
	opLaunch // a configuration's leaf: function c as in opClosure, with the mailbox a
	opStock  // a configuration's buffer or mailbox a gets the value b

	// The rest are moves: the scheduler decides when they happen.
	opTake
	opChoose
	opReceive
	opWait

	// These moves never block.
	opSpawn  // or fork: function c as in opClosure
	opGive   // or send: b to c
	opAccept // removes message number a from the mailbox
	opPrint
)

// registers returns how many of the operands, from a on, are registers.
func (op opcode) registers() int {
	//exhaustive:enforce
	switch op {
	case opJump:
		return 0
	case opInt, opAtom, opString, opUnless, opCall, opTailCall, opApply, opTailApply, opConstant, opRemember,
		opReturn, opNewCh, opSelf, opName, opSkip, opReceive, opAccept:
		return 1
	case opCopy, opWrap, opHead, opTail, opClosure, opAddInt, opNegate, opNot, opIntToString,
		opPeek, opLaunch, opStock, opSpawn, opTake, opWait, opPrint:
		return 2
	case opPair, opCons, opAdd, opSub, opMul, opDiv, opRem, opEq, opNotEq, opLess, opLessEq,
		opAppend, opConcat, opGive, opChoose:
		return 3
	}
	panic(fmt.Sprintf("machine: the registers of opcode %d are unknown", op))
}

// Package code is the register code that the machine runs, and what can be told about it before a run:
// which variables are live, what each may yet do to a channel, and which functions are loops.
package code

import (
	"slices"
	"sort"

	"github.com/metaphor/metaphor/check"
	"github.com/metaphor/metaphor/syntax"
)

// A Program is compiled code. It is immutable, so runs may share it.
type Program struct {
	Actors       bool
	Has          [opcodeCount]bool // whether any instruction is of a kind
	Usages       Usage             // all that it may do to a place
	Bounded      bool              // some channel may have a capacity
	requests     []Usage           // by pc; see [Program.WithBuffers]
	EntryTag     int64             // see [Program.WithEntries]; or 0
	Choices      []Choice
	Instructions []Instruction
	Spans        []syntax.Span           // of each instruction, in the linked file
	Sources      []check.Source          // the files that its spans are in
	Internal     map[int32]bool          // the strings that name the library's own channels
	Functions    []*Function             // in the order of their code; the first starts the program
	Strings      []string                // literals and names
	Variants     []string                // the constructors' names, from TagVariant on
	Fields       map[int64][]string      // the names of a constructor's fields, by its tag, if they have any
	Locks        map[int64]string        // the constructors of std/sync, by tag
	Operands     map[int32][]syntax.Span // by pc: how a primitive that can block writes its channels, or its actor
	Sites        []Site                  // of each instruction, only for a debugger

	Returned, Failed int64 // the tags of an Ending
}

// A Function is the code of a def, a closure or a process.
// Its frame starts with its parameters, then the variables that it captures.
// The slot below the frame holds the caller's place, and later the result.
type Function struct {
	Entry, End       int32
	Params, Captures int32
	Size             int32 // registers in a frame
	Closure          bool  // its parameters are an argument and the closure itself
	InLibrary        bool
	Defers           bool   // it is the library's, and has a recover: its "fail" resumes the fault, like the end of Go's "defer"
	Lock             string // its name, if it is one of std/sync
	Main             bool
	Wrapper          bool // it is not in the source, but stands for a def or a built-in as a value
	Captured         []*Variable
	Variables        []string    // the names of its parameters, where they are plain ones
	Def              string      // the name of the def, or of the "rec", that it is
	Name             string      // for the body of a process: what to call it
	Span             syntax.Span // and where it starts, in the file
}

// HasMain reports whether the program has a main process, which a configuration need not.
func (p *Program) HasMain() bool {
	return slices.ContainsFunc(p.Functions, func(f *Function) bool { return f.Main })
}

// FunctionAt returns the function that an instruction is in.
func (p *Program) FunctionAt(pc int32) *Function { return p.Functions[p.NumberAt(pc)] }

// NumberAt returns the number of that function.
func (p *Program) NumberAt(pc int32) int32 {
	return int32(sort.Search(len(p.Functions), func(i int) bool { return p.Functions[i].End > pc }))
}

// ReceivesInTime reports whether some receive has an "after".
func (p *Program) ReceivesInTime() bool { return p.Has[OpPeekUntil] }

// KeepsResults reports whether anything asks how an actor has ended.
func (p *Program) KeepsResults() bool { return p.Has[OpWait] || p.Has[OpWatch] }

// Timed reports whether the program ever sleeps or has an "after".
func (p *Program) Timed() bool { return p.Has[OpDeadline] }

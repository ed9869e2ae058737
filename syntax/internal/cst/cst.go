// Package cst is the boundary with tree-sitter: it holds the generated parser, and hands out
// its concrete syntax trees and its parse table as plain Go data.
//
// This file has that data, and needs no C. The rest gives [Parse] and [Reparser] for the trees,
// and [Names], [TokenCount] and [Lookup] for the table. It does so through cgo, or, in a browser,
// through a second WebAssembly module (browser.go).
package cst

// A Node is one entry of a concrete tree laid out in preorder. It mirrors FlatNode in flatten.h.
type Node struct {
	Start, End uint32
	Size       uint32 // this node and all below it
	Symbol     Symbol
}

// A Symbol numbers a token or a rule of the grammar.
type Symbol uint16

// A State numbers a state of the grammar's LR(1) automaton.
type State uint16

const (
	End   Symbol = 0 // the end of the input
	Start State  = 1
)

// An Action is an entry of the parse table. It mirrors Action in table.h.
type Action struct {
	Kind   ActionKind
	Count  uint8  // how many symbols a Reduce takes off the stack
	Target uint16 // the State after a Shift, or the Symbol that a Reduce makes
}

// An ActionKind says what the automaton does with a symbol. A rule's "goto" is a Shift.
type ActionKind uint8

const (
	Reject ActionKind = iota
	Shift
	Reduce
	Accept
)

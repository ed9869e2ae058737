package ast

import (
	"fmt"
	"iter"
	"slices"
)

// A Primitive is a row of the one table of keywords, operators and built-in functions.
type Primitive struct {
	Op       Op
	Spelling string // in ASCII
	Notation Notation
	Effects  Effect
	Operands []Operand
	Result   string // its type
	Rule     string // the name of its typing rule, if it is a keyword
	Help     string

	only       []Calculus // nil if both have it
	precedence int        // of an operator
}

// An Operand is what a primitive works on.
type Operand struct{ Role, Type string }

// A Notation is the way that a primitive is written.
type Notation uint8

const (
	Keyword  Notation = iota + 1 // a reserved word before its operands
	Operator                     // between its operands
	Function                     // a name, which a declaration may hide
	ArmHead                      // a word that starts an arm of "choose" or "receive"
	Value                        // a name without operands, which a declaration may hide
)

// An Effect is a set of things that a primitive may do. One with none only builds a value.
type Effect uint16

const (
	Computes     Effect = 1 << iota // it takes a step
	Faults                          // it may stop its process
	Prints                          // it writes a line
	Communicates                    // it involves a channel, a mailbox or another process
	Waits                           // it may block
	Creates                         // it returns a new channel or actor
	Starts                          // its operand runs in a new process
	Sleeps                          // it lets time pass
	Calls                           // it calls its operand, and so does whatever that does
)

// Primitive returns op's row of the table, which the caller must not change.
func (op Op) Primitive() *Primitive {
	if p := primitiveOf[op]; p != nil {
		return p
	}
	return &Primitive{Op: op, Spelling: fmt.Sprintf("Op(%d)", op)}
}

// Does reports whether op has any of some effects.
func (op Op) Does(effects Effect) bool { return op.Primitive().Effects&effects != 0 }

// In reports whether a calculus has op.
func (op Op) In(c Calculus) bool {
	only := op.Primitive().only
	return only == nil || only[0] == c
}

// Primitives returns the rows that have a notation, in order.
func Primitives(notation Notation) iter.Seq[*Primitive] {
	return func(yield func(*Primitive) bool) {
		for i := range primitives {
			if primitives[i].Notation == notation && !yield(&primitives[i]) {
				return
			}
		}
	}
}

// Spelt returns the primitive of a notation that has a spelling.
func Spelt(notation Notation, spelling string) (Op, bool) {
	if p := primitiveSpelt[spelling]; p != nil && p.Notation == notation {
		return p.Op, true
	}
	return 0, false
}

var primitiveOf, primitiveSpelt = indexPrimitives()

func indexPrimitives() (byOp [256]*Primitive, bySpelling map[string]*Primitive) {
	bySpelling = map[string]*Primitive{}
	for i, p := range slices.Backward(primitives) { // of two with one spelling, the first counts
		byOp[p.Op] = &primitives[i]
		bySpelling[p.Spelling] = &primitives[i]
	}
	return byOp, bySpelling
}
